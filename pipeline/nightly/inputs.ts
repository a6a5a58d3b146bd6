/** The source files of a package: what its paths and globs name, and its traces. */

import { dirname } from "node:path";
import { globSync } from "tinyglobby";
import { compareText } from "../../graph/uri.ts";
import { statOf } from "../files/file-system.ts";
import { UsageError } from "../options.ts";
import { type Config, ownFolders, type Package, withNeeds } from "./config.ts";
import { traceFolder } from "./traces.ts";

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
