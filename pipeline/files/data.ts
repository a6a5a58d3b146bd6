/** The files that are shipped beside the code. */
import { fileURLToPath } from "node:url";

/** The absolute path of a file of the package's `data/`. This code runs from `dist/pipeline/files/`. */
export function dataPath(path: string): string {
  return fileURLToPath(new URL(`../../../data/${path}`, import.meta.url));
}
