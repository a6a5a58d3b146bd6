/** Finds the files that are to be traced, and the file of each module that they require, as Lambdapi would. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { manifest } from "../../../importers/lambdapi/manifest.ts";
import { readUserText, statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import { pathsBelow } from "../../sources/expansion.ts";
import { commandsOf, modulesNamedBy } from "./commands.ts";
import type { TraceLambdapiOptions } from "./options.ts";
import { spellPath, stepsOf } from "./tokens.ts";

/** A folder that holds the modules whose paths start with `root`. The library root is the one with the empty path. */
export interface Mount {
  readonly root: readonly string[];
  readonly folder: string;
}

export interface SourceFile {
  /** As a message names it. */
  readonly file: string;
  /** The path of its module. The first `rootLength` steps are those of its package. */
  readonly path: readonly string[];
  readonly rootLength: number;
}

export interface Layout {
  /** The files of the user's folder. */
  readonly own: readonly SourceFile[];
  readonly mounts: readonly Mount[];
  readonly warnings: readonly string[];
}

export const LARGEST_SOURCE = 2 ** 28;
/** What dune and opam keep inside a project. */
const BUILD_FOLDERS = ["_build", "_opam"];

export function layoutOf(options: TraceLambdapiOptions): Layout {
  const { folder } = options;
  const given = [...(options.mapDir ?? []).map(mountOfFlag), libraryRoot(options.libRoot)];
  const packages = new Map<string, Mount>();
  const mountOf = new Map<string, Mount | undefined>();
  for (const file of filesIn(folder))
    mountOf.set(file, packageAbove(dirname(file), packages) ?? given.find((mount) => liesIn(file, mount.folder)));

  const loose = [...mountOf.keys()].filter((file) => mountOf.get(file) === undefined);
  const guessed = loose.length === 0 ? [] : [guessedMount(folder, loose, [...packages.values(), ...given])];
  const own = [...mountOf].map(([file, mount = guessed[0]!]) => {
    const steps = stepsBelow(mount.folder, file);
    return { file, path: [...mount.root, ...steps], rootLength: mount.root.length || 1 };
  });
  refuseHomonyms(own);
  const warnings = guessed.map(
    ({ root }) =>
      `no lambdapi.pkg says where ${loose[0]} belongs, so ${folder} is taken for the package ${spellPath(root)}; --map-dir names another`,
  );
  return { own, mounts: [...packages.values(), ...guessed, ...given], warnings };
}

/** Where a module must lie: under the mount with the longest root that its path starts with. The file need not exist. */
export function fileOfModule(path: readonly string[], mounts: readonly Mount[]): SourceFile {
  const fitting = mounts.filter(({ root }) => root.length < path.length && root.every((step, index) => step === path[index]));
  const { root, folder } = fitting.toSorted((left, right) => right.root.length - left.root.length)[0]!;
  return { file: join(folder, ...path.slice(root.length)) + manifest.extension, path, rootLength: root.length || 1 };
}

export function liesIn(path: string, folder: string): boolean {
  return relative(realPathOf(folder), realPathOf(path)).split(sep)[0] !== "..";
}

/** A file that is a link stays where the link is, and so does a path that does not exist yet. */
function realPathOf(path: string): string {
  const absolute = resolve(path);
  return statOf(absolute)?.isDirectory() ? realpathSync(absolute) : join(realPathOf(dirname(absolute)), basename(absolute));
}

function stepsBelow(folder: string, file: string): string[] {
  const asNamed = relative(folder, file);
  const below = asNamed.split(sep)[0] === ".." ? relative(realPathOf(folder), realPathOf(file)) : asNamed;
  return below.slice(0, -manifest.extension.length).split(sep);
}

function filesIn(folder: string): string[] {
  const stats = statOf(folder);
  if (stats === undefined) throw new UsageError(`${folder}: there is no such folder`);
  if (!stats.isDirectory()) throw new UsageError(`${folder} is a file; name the folder of its package, ${dirname(folder)}`);
  const isBuilt = (file: string): boolean =>
    relative(folder, file)
      .split(sep)
      .some((step) => BUILD_FOLDERS.includes(step));
  const files = pathsBelow(folder, []).filter((file) => file.endsWith(manifest.extension) && !isBuilt(file));
  if (files.length === 0) throw new UsageError(`${folder} holds no ${manifest.extension} file`);
  return files;
}

/** The package of the nearest `lambdapi.pkg`. `known` has those that were read before, by their files. */
function packageAbove(start: string, known: Map<string, Mount>): Mount | undefined {
  for (let folder = start; ; folder = join(folder, "..")) {
    const file = join(folder, manifest.packages.manifest);
    if (statOf(file)?.isFile()) {
      const root = known.get(file)?.root ?? stepsOf(manifest.packages.rootOf(readUserText(file, LARGEST_SOURCE)) ?? "");
      if (root.length === 0) throw new UsageError(`${file} names no module path as its root; add a line "root_path = Name"`);
      return known.set(file, { root, folder }).get(file);
    }
    if (resolve(folder) === resolve(folder, "..")) return undefined;
  }
}

function mountOfFlag(text: string): Mount {
  const [, path = "", folder = ""] = /^((?:\{\|.*?\|\}|[^:])*):(.*)$/s.exec(text) ?? [];
  const root = stepsOf(path);
  if (root.length === 0) throw new UsageError(`--map-dir ${text}: give a module path and a folder, as in Stdlib:../stdlib`);
  if (!statOf(folder)?.isDirectory()) throw new UsageError(`--map-dir ${text}: there is no folder ${folder}`);
  return { root, folder };
}

function libraryRoot(given: string | undefined): Mount {
  if (given !== undefined && !statOf(given)?.isDirectory()) throw new UsageError(`--lib-root ${given}: there is no such folder`);
  const prefix = process.env.LAMBDAPI_LIB_ROOT ?? process.env.OPAM_SWITCH_PREFIX ?? "/usr/local";
  return { root: [], folder: given ?? join(prefix, "lib", "lambdapi", "lib_root") };
}

/** For files outside any package: the root under which one of them requires another, or else the name of the folder. */
function guessedMount(folder: string, files: readonly string[], others: readonly Mount[]): Mount {
  for (const file of files) {
    for (const path of requiredBy(file).filter((each) => statOf(fileOfModule(each, others).file) === undefined)) {
      for (let length = 1; length < path.length; length++) {
        const candidate = join(folder, ...path.slice(length)) + manifest.extension;
        if (candidate !== file && files.includes(candidate)) return { root: path.slice(0, length), folder };
      }
    }
  }
  return { root: [basename(resolve(folder)).replace(/[^\p{L}\p{N}_-]/gu, "_") || "main"], folder };
}

/** A file that cannot be read requires nothing here, and is reported when its turn comes. */
function requiredBy(file: string): string[][] {
  try {
    const tokens = commandsOf(readUserText(file, LARGEST_SOURCE)).flatMap(modulesNamedBy);
    return tokens.map(({ text }) => stepsOf(text));
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

function refuseHomonyms(files: readonly SourceFile[]): void {
  const seen = new Map<string, string>();
  for (const { file, path } of files) {
    const name = spellPath(path);
    if (seen.has(name))
      throw new UsageError(`${seen.get(name)} and ${file} are both the module ${name}; trace their packages one at a time`);
    seen.set(name, file);
  }
}
