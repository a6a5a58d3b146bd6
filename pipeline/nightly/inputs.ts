/** The source files of a package: what its paths and globs name, and the traces of its Coq libraries. */

import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { compareText } from "../../graph/uri.ts";
import { hashOf, type Store } from "../../stores/store.ts";
import { statOf } from "../files/file-system.ts";
import { UsageError } from "../options.ts";
import { TRACE_IMPORTER } from "../registry.ts";
import { buildHash } from "../work/build.ts";
import type { Config, Package } from "./config.ts";
import { statesOf } from "./watching.ts";

const TRACE = TRACE_IMPORTER.extension;

/** Where a package's traces are kept. Packages that use only installed libraries share one folder. */
export function traceFolder(config: Config, own: Package): string {
  const bindings = bindingsOf(config, own);
  return join(config.store, bindings.length === 0 ? "traces" : `traces-${hashOf(JSON.stringify(bindings)).slice(0, 8)}`);
}

/** A package, and then all that it needs, directly or not. */
function withNeeds(config: Config, own: Package): Package[] {
  const found = new Set([own]);
  for (const { needs } of found) for (const other of config.packages) if (needs.includes(other.name)) found.add(other);
  return [...found];
}

function bindingsOf(config: Config, own: Package): { name: string; folder: string }[] {
  return withNeeds(config, own).flatMap(({ bindings }) =>
    Object.entries(bindings).map(([name, folder]) => ({ name, folder: resolve(config.at(folder)) })),
  );
}

function expand(config: Config, pattern: string): string[] {
  if (statOf(config.at(pattern)) !== undefined) return [config.at(pattern)];
  const found = globSync(pattern, { cwd: config.at("."), onlyFiles: false, expandDirectories: false, absolute: true }).map(
    config.at,
  );
  const isOurs = (path: string): boolean =>
    [config.out, config.reports, config.store].some((folder) => `${path}/`.startsWith(`${folder}/`));
  return found.filter((path) => !isOurs(path)).sort(compareText);
}

export function inputsOf(config: Config, own: Package): { inputs: string[]; include: string[] } {
  const paths = own.paths.flatMap((pattern) => {
    const found = expand(config, pattern);
    if (found.length === 0) throw new UsageError(`${config.at(pattern)}: no file or folder has this name, or matches it`);
    return found;
  });
  const folder = traceFolder(config, own);
  const isOwn = (file: string): boolean =>
    file.endsWith(TRACE) && own.coq.some((prefix) => file.startsWith(`${prefix.replace(/\.$/, "")}.`));
  const traces = own.coq.length === 0 || statOf(folder) === undefined ? [] : readdirSync(folder).filter(isOwn).sort(compareText);
  const needed = withNeeds(config, own)
    .slice(1)
    .flatMap((other) => other.paths.flatMap((pattern) => expand(config, pattern)));
  const include = [
    ...(own.options.include ?? []).map(config.at),
    ...needed.map((path) => (statOf(path)?.isDirectory() ? path : dirname(path))),
  ];
  return { inputs: [...paths, ...traces.map((file) => join(folder, file))], include: [...new Set(include)] };
}

/**
 * Brings a package's traces up to date, unless `dry`. Coq is started only if a compiled file has changed since the last time. The
 * result says whether one has, and which libraries could not be traced.
 */
export async function trace(
  config: Config,
  own: Package,
  store: Store,
  jobs: number,
  dry = false,
): Promise<{ isStale: boolean; failures: string[] }> {
  const { insistOnCoq, libraryFolders } = await import("../tools/coq/coq-installation.ts");
  await insistOnCoq();
  const bindings = bindingsOf(config, own);
  const out = traceFolder(config, own);
  const states = statesOf({ trees: (await libraryFolders(bindings)).map(({ folder }) => resolve(folder)), folders: [] });
  const key = hashOf(JSON.stringify(Object.entries(states).filter(([path]) => /\.(vo|glob)$/.test(path))));
  const name = `traces ${out} ${own.coq}`;
  const last = store.record<{ key: string; files: string[] }>(name);
  const isStale = last?.key !== key + buildHash() || last.files.some((file) => statOf(join(out, file)) === undefined);
  if (!isStale || dry) return { isStale, failures: [] };
  const { traceCoq } = await import("../tools/coq/trace-coq.ts");
  const { failures } = await traceCoq({ libraries: own.coq, out, bindings, jobs, prune: true });
  const files = readdirSync(out).filter((file) => file.endsWith(TRACE));
  if (failures.length === 0) await store.putRecords(new Map([[name, { value: { key: key + buildHash(), files }, blobs: [] }]]));
  return { isStale, failures: failures.map(({ library, message }) => `${library} cannot be traced: ${message}`) };
}
