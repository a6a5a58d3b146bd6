/**
 * The folder in which the checkers of a linked night work. It has the layout of the output, and hard links to the output's files,
 * so that the tools leave nothing in the output and a large one is not kept twice.
 */

import { linkSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { statOf } from "../files/file-system.ts";
import { type OutputFile, writeOne } from "../files/output.ts";

export interface Mirror {
  readonly folder: string;
  /** The top of the output, if the files have just been written there. */
  readonly out: string | undefined;
}

const stemOf = (name: string): string => name.replace(/^\.|\..*$/g, "");

/** Brings the folders of `files` up to date. What a tool has made of a file stays for as long as a file of that name does. */
export async function fillMirror({ folder, out }: Mirror, files: readonly OutputFile[]): Promise<void> {
  const stems = new Map<string, Set<string>>();
  for (const { path } of files)
    stems.set(dirname(path), (stems.get(dirname(path)) ?? new Set<string>()).add(stemOf(basename(path))));
  for (const [inner, current] of stems) {
    mkdirSync(join(folder, inner), { recursive: true });
    for (const name of readdirSync(join(folder, inner)))
      if (!current.has(stemOf(name))) rmSync(join(folder, inner, name), { recursive: true, force: true });
  }
  for (const file of files)
    if (out === undefined || !link(join(out, file.path), join(folder, file.path))) await writeOne(folder, file);
}

/** Says whether `path` now is the same file as `original`. It cannot be on another file system. */
function link(original: string, path: string): boolean {
  const wanted = statOf(original);
  const present = statOf(path);
  if (wanted === undefined || wanted.dev !== statOf(dirname(path))?.dev) return false;
  if (present?.ino === wanted.ino) return true;
  try {
    rmSync(path, { force: true });
    linkSync(original, path);
    return true;
  } catch {
    return false;
  }
}
