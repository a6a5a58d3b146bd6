/** Reads the start of a file, to tell what kind of file it is. */

import { closeSync, openSync, readSync } from "node:fs";

/** The first bytes of a file; none if it cannot be read. */
export function startOf(file: string, length: number): Buffer {
  try {
    const descriptor = openSync(file, "r");
    try {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(descriptor, bytes));
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return Buffer.alloc(0);
  }
}

/** The same as text, in UTF-8 or, behind a byte-order mark, UTF-16. */
export function firstText(file: string): string {
  const bytes = startOf(file, 1 << 18);
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}
