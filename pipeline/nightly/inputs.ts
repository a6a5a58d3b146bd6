/** The source files of a package: what its paths and globs name, and its traces; and how a night keeps track of them. */

import { dirname, relative, resolve, sep } from "node:path";
import { globSync } from "tinyglobby";
import { compareText } from "../../graph/uri.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { hashFile } from "../files/file-hash.ts";
import { statOf } from "../files/file-system.ts";
import { UsageError } from "../options.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import { type Config, ownFolders, type Package, withNeeds } from "./config.ts";
import { traceFolder } from "./traces.ts";
import type { Watch } from "./watching.ts";

/** Why a package that has no inputs cannot run. */
export const UNTRACED = "nothing of it has been traced";

function expand(config: Config, pattern: string): string[] {
  if (statOf(config.at(pattern)) !== undefined) return [config.at(pattern)];
  const found = globSync(pattern, { cwd: config.at("."), onlyFiles: false, expandDirectories: false, absolute: true }).map(
    config.at,
  );
  const isOurs = (path: string): boolean => ownFolders(config).some((folder) => `${path}/`.startsWith(`${folder}/`));
  return found.filter((path) => !isOurs(path)).sort(compareText);
}

/** `traces` are the files and folders that the package's prover has written. */
export function inputsOf(config: Config, own: Package, traces: readonly string[]): { inputs: string[]; include: string[] } {
  const paths = own.paths.flatMap((pattern) => {
    const found = expand(config, pattern);
    if (found.length === 0) throw new UsageError(`${config.at(pattern)}: no file or folder has this name, or matches it`);
    return found;
  });
  const others = withNeeds(config, own).slice(1);
  const needed = others.flatMap((other) => other.paths.flatMap((pattern) => expand(config, pattern)));
  // A package's traces hold all that they need, but its plain files may need the traces of another package.
  const neededTraces = (paths.length === 0 ? [] : others)
    .filter(({ project, isabelle, lambdapi }) => (project ?? isabelle ?? lambdapi) !== undefined)
    .map((other) => traceFolder(config, other))
    .filter((folder) => statOf(folder) !== undefined);
  const include = [
    ...(own.options.include ?? []).map(config.at),
    ...needed.map((path) => (statOf(path)?.isDirectory() ? path : dirname(path))),
    ...neededTraces,
  ];
  return { inputs: [...paths, ...traces], include: [...new Set(include)] };
}

/** The files that a package's options name, as paths from the working folder. */
export function filesOf(config: Config, { options: { map, parameters } }: Package): { map?: string; parameters?: string } {
  return { ...(map && { map: config.at(map) }), ...(parameters && { parameters: config.at(parameters) }) };
}

/** As the manifest and the baseline spell a source file. */
export function inputName(config: Config, file: string): string {
  const inStore = relative(config.store, file);
  const name = inStore.startsWith("traces") ? `(${inStore.replace(/^traces[^/]*/, "traces)")}` : relative(config.at("."), file);
  return name.replaceAll(sep, "/");
}

/** The hash of each source, by its name in the manifest. `further` are the files that options name. */
export async function inputHashes(
  config: Config,
  records: readonly ModuleRecord[],
  further: readonly string[],
): Promise<Map<string, Hash>> {
  const hashes = new Map<string, Hash>();
  for (const { file, content } of records) {
    const name = inputName(config, file);
    if ("fault" in content) {
      hashes.set(name, await hashFile(file).catch(() => ""));
      continue;
    }
    const { bundle, module, tree, content: hash } = content.source;
    const isInDatabase = bundle !== undefined && !file.endsWith(module);
    hashes.set(isInDatabase ? `${name}/${module}` : name, tree === undefined ? hash : hashOf(hash + tree.content));
  }
  for (const file of further) hashes.set(inputName(config, file), await hashFile(file));
  return hashes;
}

/** Some `paths`, all the files that were read, and the folders in which a new file could be found in place of one of those. */
export function watchOf(config: Config, paths: readonly string[], identities: readonly string[]): Watch {
  const trees = [...paths, ...identities].map((path) => resolve(path));
  const isInStore = (path: string): boolean => `${path}${sep}`.startsWith(resolve(config.store) + sep);
  const folders = identities.map((identity) => dirname(identity)).filter((path) => !isInStore(path));
  return { trees: [...new Set(trees)], folders: [...new Set(folders)] };
}

export function sortedTable(entries: Iterable<[string, Hash]>): Record<string, Hash> {
  return Object.fromEntries([...entries].sort(([left], [right]) => compareText(left, right)));
}
