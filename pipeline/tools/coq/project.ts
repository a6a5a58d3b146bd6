/** A Coq project, whichever tool builds it. */

import { shown } from "../../files/folders.ts";
import { UsageError } from "../../options.ts";
import type { Binding } from "./coq-installation.ts";
import type { LibraryFiles } from "./load-path.ts";

/** The files that `coq_makefile` and `rocq makefile` read. If a folder has both, the first counts. */
export const PROJECT_FILES: readonly string[] = ["_RocqProject", "_CoqProject"];

export const LARGEST_PROJECT_FILE = 1 << 24;

/** Its paths are absolute. */
export interface Project {
  /** The project file, or for dune the folder with the theories. */
  readonly path: string;
  readonly builder: "make" | "dune build";
  /** In the order in which Coq is to be given them. */
  readonly bindings: readonly Binding[];
  readonly pluginFolders: readonly string[];
  /** The libraries that the project builds. */
  readonly members: readonly LibraryFiles[];
  /** The other sources in the folders that it binds, such as those of a dependency. */
  readonly borrowed: readonly LibraryFiles[];
  /** The compiled files in its own folders whose source is gone. */
  readonly orphans: readonly LibraryFiles[];
  readonly warnings: readonly string[];
}

export const faultAt = (file: string, line: number, message: string): UsageError =>
  new UsageError(`${shown(file)}:${line}: ${message}`);

const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u2000-\u200a\u202f\u3000]/, "a no-break or wide space, where a plain one is needed"],
  [/[\u2018\u2019\u201c\u201d]/, 'a typographic quote, where a plain " is needed'],
  [/[\u2010-\u2015\u2212]/, "a dash, where a plain - is needed"],
  [/[\u200b-\u200d\u2060\ufeff]/, "an invisible character"],
];

/** A word of the user's for a message. A word processor may have put a character in it that looks like the right one. */
export function quoted(word: string): string {
  const alike = LOOK_ALIKES.find(([pattern]) => pattern.test(word));
  return (
    JSON.stringify(word.length > 200 ? `${word.slice(0, 200)}…` : word) + (alike === undefined ? "" : ` (it has ${alike[1]})`)
  );
}
