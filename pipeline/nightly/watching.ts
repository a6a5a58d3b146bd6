/**
 * Tells without reading them that files have not changed, so that an unchanged package costs next to nothing. A file's state has the time
 * of its last change, which no program can set back.
 */
import { readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { OWNERSHIP_FILE } from "../files/output.ts";

/** Absolute paths. */
export interface Watch {
  /** Files, or folders with all that is below them. */
  readonly trees: readonly string[];
  /** Folders with only their own files. */
  readonly folders: readonly string[];
}

/** By absolute path: size, number and time of change. */
export type States = Readonly<Record<string, string>>;

/** Hidden names, our own packages and the folders `ignored` are passed over, unless they are watched themselves. */
export function statesOf({ trees, folders }: Watch, ignored: readonly string[] = []): States {
  const states: Record<string, string> = {};
  const visited = new Set<string>();
  const visit = (path: string, depth: number, isRoot: boolean): void => {
    try {
      const stats = statSync(path);
      if (!stats.isDirectory()) states[path] = `${stats.size} ${stats.ino} ${stats.ctimeMs}`;
      if (!stats.isDirectory() || depth === 0 || visited.has(realpathSync(path))) return;
      const names = readdirSync(path).sort();
      if (!isRoot && (names.includes(OWNERSHIP_FILE) || ignored.some((other) => resolve(other) === path))) return;
      if (depth > 1) visited.add(realpathSync(path));
      for (const name of names) if (!name.startsWith(".") && name !== "node_modules") visit(join(path, name), depth - 1, false);
    } catch {
      states[path] = "unreadable";
    }
  };
  for (const tree of trees) visit(tree, Number.POSITIVE_INFINITY, true);
  for (const folder of folders) visit(folder, 1, true);
  return states;
}

export function differing(before: States, after: States): string[] {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].filter((path) => before[path] !== after[path]);
}

/** Clocks of file systems are coarse: a file that changed shortly before `time` may have changed again, unseen. */
export const COARSE_MILLISECONDS = 25;

export function settledBefore(states: States, time: number): boolean {
  return Object.values(states).every((state) => !(Number(state.split(" ")[2]) > time - COARSE_MILLISECONDS));
}

/** The bytes of all the files together. */
export function sizeIn(states: States): number {
  return Object.values(states).reduce((sum, state) => sum + (Number.parseInt(state, 10) || 0), 0);
}
