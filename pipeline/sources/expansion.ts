/** Turns an input, as the user has named it, into the sources that it stands for. */

import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { ImporterManifest } from "../../importers/importer.ts";
import { hasExtension, statOf, uncompressedName, visibleIn } from "../files/file-system.ts";
import { OWNERSHIP_FILE } from "../files/output.ts";
import { isBundle } from "../files/shelves.ts";
import { UsageError } from "../options.ts";
import { adviceFor, isIsabelleTheory } from "./prover-sources.ts";
import { holdsBundles, type SearchScope, type Source } from "./source.ts";

const isPacked = (path: string): boolean => /\.(tar|tgz|zip|mar)$/i.test(uncompressedName(path));

/** With `formatGiven` there is one importer, and it is given a file whatever the file's extension. */
export function expand(
  input: string,
  { table, importers }: Pick<SearchScope, "table" | "importers">,
  formatGiven: boolean,
): Source[] {
  const stats = statOf(input);
  if (stats === undefined) throw new UsageError(`${input}: there is no such file or folder`);
  const format = formatGiven ? importers[0]!.name : undefined;
  const extensions = importers.map(({ extension }) => extension).join(" or ");
  const importersFor = (path: string): ImporterManifest[] =>
    importers.filter((importer) => (importer.bundles ? holdsBundles(path, importer) : hasExtension(path, importer)));
  const sourcesAt = (path: string, importer: ImporterManifest): Source[] =>
    importer.bundles === undefined ? [table.file(path, importer)] : table.bundlesAt(path, importer);

  if (stats.isDirectory()) {
    const paths = pathsBelow(input, importers);
    const readable = paths.filter((path) => !isIsabelleTheory(path));
    const found = readable.flatMap((path) => importersFor(path).flatMap((importer) => sourcesAt(path, importer)));
    if (found.length > 0) return found;
    const advice = adviceFor(input, paths, format);
    if (advice !== undefined) throw new UsageError(advice);
    const packed = paths.find(isPacked);
    throw new UsageError(`${input} holds no ${extensions} file${packed ? `; unpack ${packed} first` : ""}`);
  }
  if (!stats.isFile()) throw new UsageError(`${input} is neither a file nor a folder`);
  if (isPacked(input)) throw new UsageError(`${input} is an archive; unpack it first`);
  const advice = adviceFor(input, [input], format);
  if (advice !== undefined) throw new UsageError(advice);
  const [importer] = formatGiven ? importers : importersFor(input);
  if (importer === undefined) throw new UsageError(`${input} does not end in ${extensions}; name its format with --from`);
  return sourcesAt(input, importer);
}

export function isBundleOfAny(folder: string, importers: readonly ImporterManifest[]): boolean {
  return importers.some(({ bundles }) => bundles !== undefined && isBundle(folder, bundles));
}

/** The files and the bundles below a folder, at any depth. It passes over what is hidden, and over our own output. */
export function pathsBelow(folder: string, importers: readonly ImporterManifest[], visited = new Set<string>()): string[] {
  const identity = realpathSync(folder);
  if (isBundleOfAny(folder, importers)) return [folder];
  if (visited.has(identity) || (visited.size > 0 && existsSync(join(folder, OWNERSHIP_FILE)))) return [];
  visited.add(identity);
  return visibleIn(folder).flatMap((path) => {
    const stats = statOf(path);
    if (stats?.isDirectory()) return pathsBelow(path, importers, visited);
    // A dangling link is kept, to be reported as a file that cannot be read.
    return stats === undefined || stats.isFile() ? [path] : [];
  });
}
