/** What Coq's `-Q` and `-R` make of the folders that they name: the logical name of each folder, and the libraries in it. */

import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { compareText } from "../../../graph/uri.ts";
import { statOf } from "../../files/file-system.ts";
import { OWNERSHIP_FILE } from "../../files/output.ts";
import { UsageError } from "../../options.ts";
import type { Binding } from "./coq-installation.ts";

/** A library with the absolute paths of its `.v` and its `.vo`. Either file may be missing. */
export interface LibraryFiles {
  readonly library: string;
  readonly source: string;
  readonly compiled: string;
}

export interface BoundFolder {
  readonly path: string;
  /** The logical name, which may be empty. */
  readonly name: string;
  /** The binding that gives it that name. */
  readonly binding: Binding;
  /** The names of its files. */
  readonly files: ReadonlySet<string>;
}

/** What dune and opam keep inside a project. They hold copies of its sources, and other people's. */
export const TOOL_FOLDERS: readonly string[] = ["_build", "_opam", "node_modules"];
/** Coq passes over these folders of old version control systems. */
const SKIPPED_BY_COQ = ["CVS", "_darcs"];

export const isIdentifier = (text: string): boolean => /^[\p{L}_][\p{L}\p{N}_']*$/u.test(text);
export const isLogicalName = (text: string): boolean => text.split(".").every(isIdentifier);
export const qualified = (prefix: string, step: string): string => (prefix === "" ? step : `${prefix}.${step}`);

/** Whether `prefix` is the library's name, or its first steps. */
export const isUnder = (library: string, prefix: string): boolean => `${library}.`.startsWith(`${prefix.replace(/\.$/, "")}.`);

/** Whether `path` is the folder or lies below it. Both are absolute. */
export const liesIn = (path: string, folder: string): boolean => (path + sep).startsWith(join(folder, sep));

/** A path as the user would write it, from the working folder. */
export const shown = (path: string): string => relative("", path) || ".";

export const isFile = (path: string): boolean => statOf(path)?.isFile() === true;
export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() === true;

/**
 * Each bound folder, by its real path. As in Coq, a later binding renames the folders that an earlier one has covered. Below the
 * folder of a binding, it passes over `TOOL_FOLDERS`, our own output, and the folders `ignored`.
 */
export function boundFolders(bindings: readonly Binding[], ignored: readonly string[] = []): Map<string, BoundFolder> {
  const isEntered = (name: string, path: string): boolean =>
    isIdentifier(name) &&
    ![...TOOL_FOLDERS, ...SKIPPED_BY_COQ].includes(name) &&
    !ignored.includes(path) &&
    !isFile(join(path, OWNERSHIP_FILE));
  const bound = new Map<string, BoundFolder>();
  for (const binding of bindings)
    for (const { path, identity, steps, files } of foldersBelow(binding.folder, isEntered))
      bound.set(identity, { path, name: steps.reduce(qualified, binding.name), binding, files });
  return bound;
}

export interface WalkedFolder {
  readonly path: string;
  /** Its real path. */
  readonly identity: string;
  /** The names that lead to it from the start of the walk. */
  readonly steps: readonly string[];
  readonly files: ReadonlySet<string>;
}

/**
 * A folder and those below it, each before its subfolders and only once. Symbolic links are followed last, so that a folder is
 * known by its own name where it has one. The caller may use what it has learnt from a folder to say which subfolders to enter.
 */
export function* foldersBelow(root: string, isEntered: (name: string, path: string) => boolean): Generator<WalkedFolder> {
  const visited = new Set<string>();
  const plain: string[][] = isFolder(root) ? [[]] : [];
  const linked: string[][] = [];
  for (let steps = plain.pop(); steps !== undefined; steps = plain.pop() ?? linked.shift()) {
    const path = join(root, ...steps);
    const identity = realpathSync.native(path);
    if (visited.has(identity)) continue;
    visited.add(identity);
    const entries = entriesOf(path);
    const subfolders = entries.filter((entry) =>
      entry.isSymbolicLink() ? isFolder(join(path, entry.name)) : entry.isDirectory(),
    );
    const files = new Set(entries.map(({ name }) => name));
    for (const { name } of subfolders) files.delete(name);
    yield { path, identity, steps, files };
    for (const entry of subfolders.reverse())
      if (isEntered(entry.name, join(path, entry.name))) (entry.isSymbolicLink() ? linked : plain).push([...steps, entry.name]);
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((left, right) => compareText(left.name, right.name));
  } catch (error) {
    throw new UsageError(`${shown(folder)} cannot be listed: ${(error as Error).message}`);
  }
}

/** The names, without the extension, of those files that can be libraries. */
export function stemsOf(files: Iterable<string>, extension: ".v" | ".vo"): string[] {
  return [...files].flatMap((file) => (file.endsWith(extension) ? [file.slice(0, -extension.length)] : [])).filter(isIdentifier);
}

export function libraryIn({ path, name }: Pick<BoundFolder, "path" | "name">, stem: string): LibraryFiles {
  return { library: qualified(name, stem), source: join(path, `${stem}.v`), compiled: join(path, `${stem}.vo`) };
}

/** The libraries that have a file with this extension. */
export function librariesWith(extension: ".v" | ".vo", folders: Iterable<BoundFolder>): LibraryFiles[] {
  return [...folders].flatMap((folder) => stemsOf(folder.files, extension).map((stem) => libraryIn(folder, stem)));
}

/** The compiled files whose source is gone. A binding without any source is a library that was shipped so, and has none of these. */
export function orphansIn(folders: readonly BoundFolder[]): LibraryFiles[] {
  const withSources = new Set(folders.filter(({ files }) => stemsOf(files, ".v").length > 0).map(({ binding }) => binding));
  const searched = folders.filter(({ binding }) => withSources.has(binding));
  return librariesWith(".vo", searched).filter(({ source }) => !isFile(source));
}
