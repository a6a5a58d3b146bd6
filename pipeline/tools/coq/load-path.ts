/** What Coq's `-Q` and `-R` make of the folders that they name: the logical name of each folder, and the libraries in it. */

import { join } from "node:path";
import { foldersBelow, isFile, TOOL_FOLDERS } from "../../files/folders.ts";
import { OWNERSHIP_FILE } from "../../files/output.ts";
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

/** Coq passes over these folders of old version control systems. */
const SKIPPED_BY_COQ = ["CVS", "_darcs"];

export const isIdentifier = (text: string): boolean => /^[\p{L}_][\p{L}\p{N}_']*$/u.test(text);
export const isLogicalName = (text: string): boolean => text.split(".").every(isIdentifier);
export const qualified = (prefix: string, step: string): string => (prefix === "" ? step : `${prefix}.${step}`);

/** Whether `prefix` is the library's name, or its first steps. */
export const isUnder = (library: string, prefix: string): boolean => `${library}.`.startsWith(`${prefix.replace(/\.$/, "")}.`);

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
