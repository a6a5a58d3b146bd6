/** Chooses between programs that do the same job. */

import { accessSync, constants } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { isFile } from "./folders.ts";

/** The one of `names` that comes first on the PATH. Within one folder, the earlier name wins. */
export function firstOnPath(names: readonly string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.flatMap((folder) => names.filter((name) => isProgram(join(folder, name))))[0];
}

/** The file that the PATH leads to for a name. */
export function programAt(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => resolve(folder, name)).find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return isFile(path);
  } catch {
    return false;
  }
}
