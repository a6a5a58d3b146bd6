/** Finds the file of a module that another one knows by its name alone. */

import { basename, dirname, join, sep } from "node:path";
import type { ImporterManifest } from "../../importers/importer.ts";
import { visibleIn } from "../files/file-system.ts";
import { packageAt } from "./packages.ts";
import { filesAt, type SearchScope, type Source, type SourceTable } from "./source.ts";

/** The source that holds the module which `user` needs, or else a message that says why there is none. */
export function findByName(scope: SearchScope, user: Source, module: string): Source | string {
  return user.importer.pathsOf === undefined ? findByFileName(scope, user, module) : findByPaths(scope, user, module);
}

/** Looks beside the user's file or in its package, then among the inputs, then in the `-I` folders. */
function findByFileName(scope: SearchScope, user: Source, module: string): Source | string {
  const { importer } = user;
  const inputs = scope.inputsNamed(module, importer);
  let found = lookIn(scope.table, user.package?.folder ?? dirname(user.path), importer, module);
  if (inputs.length === 1) found ??= inputs[0];
  for (const folder of scope.includeFolders) found ??= lookIn(scope.table, folder, importer, module);
  if (found !== undefined) return found;
  if (inputs.length > 1)
    return `module ${module} is ambiguous between ${inputs.map(({ path }) => path).join(" and ")}; choose a folder with -I`;
  if (importer.packages !== undefined)
    return `module ${module} is missing: give its package as an input, or name the package's folder with -I`;
  return `module ${module} is missing: put ${module}${importer.extension} beside this file, or name its folder with -I`;
}

/**
 * For a format that says where its modules may lie. It looks in the user's folder, the format's home, the other subfolders of the
 * folder above the user's, the inputs, and the `-I` folders.
 */
function findByPaths(scope: SearchScope, { importer, path }: Source, module: string): Source | string {
  const names = importer.pathsOf!(module, () => []);
  if (leadsOut(names[0]!)) return `${names[0]} is not sought, as its path leads out of its folder; shorten it, and use -I`;
  const inFolder = (folder: string, isAllowed: (path: string) => boolean = () => true): Source | undefined => {
    const paths = importer.pathsOf!(module, () => visibleIn(folder).map((each) => basename(each)));
    const [file] = paths.filter((each) => isAllowed(each) && !leadsOut(each)).flatMap((each) => filesAt(folder, each));
    return file === undefined ? undefined : scope.table.file(file, importer);
  };
  const { homeVariable } = importer;
  const home = homeVariable === undefined ? undefined : process.env[homeVariable];
  let found = inFolder(dirname(path));
  if (home) found ??= inFolder(home);
  found ??= inFolder(join(dirname(path), ".."), (each) => each.includes("/"));
  found ??= names.flatMap((name) => scope.inputsNamed(name, importer))[0];
  for (const folder of scope.includeFolders) found ??= inFolder(folder);
  const root = homeVariable === undefined ? "its folder or its repository with -I" : `its root with -I or $${homeVariable}`;
  return found ?? `${names[0]} is missing: put it beside this file, or name ${root}`;
}

const leadsOut = (path: string): boolean => path.split("/").includes("..");

/** The file that is named after a module, in a folder or in the package that this folder is. */
export function lookIn(table: SourceTable, folder: string, importer: ImporterManifest, module: string): Source | undefined {
  if (/[/\\\0]/.test(module)) return undefined;
  let stem = module;
  if (importer.packages !== undefined) {
    const root = packageAt(folder, importer)?.root;
    if (root !== undefined && !module.startsWith(`${root}.`)) return undefined;
    // Without a manifest, the first step of a module's path is taken for the root.
    stem = module.slice(root === undefined ? module.indexOf(".") + 1 : root.length + 1).replaceAll(".", sep);
  }
  const [path] = filesAt(folder, stem + importer.extension);
  return path === undefined ? undefined : table.file(path, importer);
}
