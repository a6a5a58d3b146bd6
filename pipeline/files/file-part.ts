/** Reads the start or the end of a file that may be large. */

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { isFile } from "./folders.ts";

/** The first bytes of a file, or with a negative `length` its last ones. A file that cannot be read has none. */
export function bytesOf(file: string, length: number): Buffer {
  if (!isFile(file)) return Buffer.alloc(0);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const { size } = fstatSync(descriptor);
    const bytes = Buffer.alloc(Math.min(Math.abs(length), size));
    return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, length < 0 ? size - bytes.length : 0));
  } catch {
    return Buffer.alloc(0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The same as text, of a file that a program has written in UTF-8. */
export const partOf = (file: string, length: number): string => bytesOf(file, length).toString("utf8");

/** Enough of a file that a person has saved to tell its kind: in UTF-8 or, behind a byte-order mark, UTF-16. */
export function firstText(file: string): string {
  const bytes = bytesOf(file, 1 << 18);
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}
