/** Reads the start or the end of a file that may be large. */

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { isFile } from "./folders.ts";

/** The first bytes of a file, or with a negative `length` its last ones. A file that cannot be read has none. */
export function partOf(file: string, length: number): string {
  if (!isFile(file)) return "";
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const { size } = fstatSync(descriptor);
    const bytes = Buffer.alloc(Math.min(Math.abs(length), size));
    return bytes.toString("utf8", 0, readSync(descriptor, bytes, 0, bytes.length, length < 0 ? size - bytes.length : 0));
  } catch {
    return "";
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
