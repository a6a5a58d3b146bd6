/** Paths, and the walk through the folders of a user's project. */

import { type Dirent, readdirSync, realpathSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { compareText } from "../../graph/uri.ts";
import { UsageError } from "../options.ts";
import { statOf } from "./file-system.ts";

/** What dune, opam and npm keep inside a project. They hold copies of its sources, and other people's. */
export const TOOL_FOLDERS: readonly string[] = ["_build", "_opam", "node_modules"];

/** Whether `path` is the folder or lies below it. Both are absolute. */
export const liesIn = (path: string, folder: string): boolean => (path + sep).startsWith(join(folder, sep));

/** A path as the user would write it, from the working folder. */
export const shown = (path: string): string => relative("", path) || ".";

export const isFile = (path: string): boolean => statOf(path)?.isFile() === true;
export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() === true;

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
  const plain: Omit<WalkedFolder, "files">[] = isFolder(root) ? [{ path: root, identity: realpathSync(root), steps: [] }] : [];
  const linked: typeof plain = [];
  for (let next = plain.pop(); next !== undefined; next = plain.pop() ?? linked.shift()) {
    const { path, identity, steps } = next;
    if (visited.has(identity)) continue;
    visited.add(identity);
    const entries = entriesOf(path);
    const subfolders = entries.filter((entry) =>
      entry.isSymbolicLink() ? isFolder(join(path, entry.name)) : entry.isDirectory(),
    );
    const files = new Set(entries.map(({ name }) => name));
    for (const { name } of subfolders) files.delete(name);
    yield { path, identity, steps, files };
    for (const entry of subfolders.reverse()) {
      const below = { path: join(path, entry.name), steps: [...steps, entry.name] };
      if (!isEntered(entry.name, below.path)) continue;
      if (entry.isSymbolicLink()) linked.push({ ...below, identity: realpathSync(below.path) });
      else plain.push({ ...below, identity: join(identity, entry.name) });
    }
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((left, right) => compareText(left.name, right.name));
  } catch (error) {
    throw new UsageError(`${shown(folder)} cannot be listed: ${(error as Error).message}`);
  }
}
