/** The project that a `_CoqProject` or `_RocqProject` describes. Its compiled files lie beside its sources. */

import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { readUserText } from "../../files/file-system.ts";
import { isFile, isFolder, liesIn, shown } from "../../files/folders.ts";
import type { Binding } from "./coq-installation.ts";
import {
  type BoundFolder,
  boundFolders,
  isIdentifier,
  type LibraryFiles,
  librariesWith,
  libraryIn,
  orphansIn,
} from "./load-path.ts";
import { faultAt, LARGEST_PROJECT_FILE, PROJECT_FILES, type Project, quoted } from "./project.ts";
import { type ProjectFile, parseProjectFile, type Word } from "./project-file.ts";
import { compiledName } from "./staleness.ts";

/** `file` is absolute. `ignored` are folders of ours that hold no sources. */
export function readMakeProject(file: string, ignored: readonly string[]): Project {
  const home = dirname(file);
  const parsed = parseProjectFile(file, readUserText(shown(file), LARGEST_PROJECT_FILE));
  const warnings: string[] = [];
  const folderOf = (word: Word): string[] => {
    const folder = resolve(home, expanded(file, word, parsed));
    if (!isFolder(folder)) warnings.push(`${shown(file)}:${word.line}: there is no folder ${quoted(word.text)}`);
    return isFolder(folder) ? [folder] : [];
  };
  const stated = parsed.bindings.flatMap(({ folder, ...rest }) => folderOf(folder).map((path) => ({ ...rest, folder: path })));
  const pluginFolders = parsed.pluginFolders.flatMap(folderOf);

  const statedFolders = boundFolders(stated, ignored);
  const sources =
    parsed.listed.length > 0
      ? parsed.listed.flatMap((word) => listedSources(file, word, ignored))
      : unlistedSources(home, [...statedFolders.values()], warnings);
  const unbound = sources.filter((source) => isFolder(dirname(source)) && !statedFolders.has(realpathSync(dirname(source))));
  const bindings = withImplied(stated, unbound, home, pluginFolders.includes(home));
  const folders = unbound.length === 0 ? statedFolders : boundFolders(bindings, ignored);

  const members = new Map(sources.map((source) => memberAt(source, folders, bindings)).map((each) => [each.library, each]));
  const isOther = ({ library }: LibraryFiles): boolean => !members.has(library);
  const ownBindings = new Set(
    [...folders.values()]
      .filter((folder) => librariesWith(".v", [folder]).some((each) => !isOther(each)))
      .map(({ binding }) => binding),
  );
  return {
    path: file,
    builder: "make",
    bindings,
    pluginFolders,
    members: [...members.values()],
    borrowed: librariesWith(".v", folders.values()).filter(isOther),
    orphans: orphansIn([...folders.values()].filter(({ binding }) => ownBindings.has(binding))).filter(isOther),
    warnings,
  };
}

/** The makefile expands `$(NAME)` in a folder's path, from the project's variables or else the environment. */
function expanded(file: string, { text, line }: Word, { variables }: ProjectFile): string {
  return text.replace(/\$[({](\w+)[)}]/g, (_, name: string) => {
    const value = variables.get(name) ?? (Object.hasOwn(process.env, name) ? process.env[name] : undefined);
    if (value === undefined) throw faultAt(file, line, `the variable ${name} is set neither in this file nor in the environment`);
    return value;
  });
}

const sourcesBelow = (folder: string, ignored: readonly string[]): string[] =>
  librariesWith(".v", boundFolders([{ folder, name: "" }], ignored).values()).map(({ source }) => source);

function listedSources(file: string, { text, line }: Word, ignored: readonly string[]): string[] {
  const path = resolve(dirname(file), text);
  if (isFolder(path)) return sourcesBelow(path, ignored);
  if (!text.endsWith(".v")) throw faultAt(file, line, `${quoted(text)} is neither an option, a source file nor a folder`);
  if (!isIdentifier(basename(path, ".v")))
    throw faultAt(file, line, `${quoted(text)} cannot be a library, as Coq takes only an identifier for the name of one`);
  return [path];
}

/**
 * The sources of a project that lists none, and leaves it to its Makefile to find them: those in the bound folders that lie in
 * the project's folder, and not in another project's. The other bound folders hold its dependencies.
 */
function unlistedSources(home: string, folders: readonly BoundFolder[], warnings: string[]): string[] {
  const sourcesOf = (chosen: readonly BoundFolder[]): string[] => librariesWith(".v", chosen).map(({ source }) => source);
  const inside = folders.filter(({ path }) => liesIn(path, home) && !liesIn(path, join(home, "_opam")));
  const projectAround = innerProjectFinder(home);
  const innerProjects = new Map(inside.map((folder) => [folder, projectAround(folder.path)]));
  const own = sourcesOf(inside.filter((folder) => innerProjects.get(folder) === undefined));
  if (own.length > 0) {
    const unasked = [...innerProjects].flatMap(([{ binding }, inner]) =>
      inner && !liesIn(binding.folder, inner) ? [inner] : [],
    );
    for (const inner of new Set(unasked))
      warnings.push(`${shown(inner)} has a project file of its own, so its libraries are traced only where they are needed`);
    return own;
  }
  const beside = sourcesBelow(home, []).filter((source) => dirname(source) === home);
  return [beside, sourcesOf(inside), sourcesOf(folders)].find((sources) => sources.length > 0) ?? [];
}

/** For a folder below `home`, it gives the nearest one with a project file, from there up to but without `home`. */
function innerProjectFinder(home: string): (folder: string) => string | undefined {
  const known = new Map<string, string | undefined>([[home, undefined]]);
  const find = (folder: string): string | undefined => {
    if (!known.has(folder))
      known.set(folder, PROJECT_FILES.some((name) => isFile(join(folder, name))) ? folder : find(dirname(folder)));
    return known.get(folder);
  };
  return find;
}

/**
 * Adds bindings for the sources that none covers. Coq gives such a file its bare name. But `coq_makefile` puts `-R . Top` before
 * the other `-R` if one lies in the project's own folder, unless that is a folder of plugins. Users also run Coq by hand, so where
 * the file has been compiled, its `.glob` decides.
 */
function withImplied(stated: readonly Binding[], unbound: readonly string[], home: string, hasPlugins: boolean): Binding[] {
  const atTop = unbound.filter((source) => dirname(source) === home);
  const names = atTop.flatMap((source) => compiledName(`${source}o`) ?? []);
  const isTop = atTop.length > 0 && (names.length === 0 ? !hasPlugins : names.some((name) => name.startsWith("Top.")));
  const isCovered = (folder: string): boolean =>
    isTop && (folder === home || (dirname(folder) === home && isIdentifier(basename(folder))));
  const bare = [...new Set(unbound.map((source) => dirname(source)))].filter((folder) => !isCovered(folder)).sort();
  const bindings: Binding[] = [...bare.map((folder) => ({ folder, name: "" })), ...stated];
  const firstRecursive = bindings.findIndex(({ recursive }) => recursive);
  if (isTop)
    bindings.splice(firstRecursive < 0 ? bindings.length : firstRecursive, 0, { folder: home, name: "Top", recursive: true });
  return bindings;
}

/** A source that is listed may be gone with its whole folder. It then gets the name that it would have had. */
function memberAt(source: string, folders: ReadonlyMap<string, BoundFolder>, bindings: readonly Binding[]): LibraryFiles {
  const path = dirname(source);
  const bound = isFolder(path) ? folders.get(realpathSync(path)) : undefined;
  const above = bindings.findLast(({ folder }) => liesIn(path, folder));
  const steps = above === undefined ? [] : [above.name, ...path.slice(above.folder.length).split("/")].filter(Boolean);
  return libraryIn({ path, name: bound?.name ?? steps.join(".") }, basename(source, ".v"));
}
