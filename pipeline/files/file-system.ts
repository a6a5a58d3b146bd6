/** The little that finding sources asks of the file system. */

import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, join } from "node:path";
import { compareText } from "../../graph/uri.ts";
import type { ImporterManifest } from "../../importers/importer.ts";
import { UsageError } from "../options.ts";
import { asUtf8, bytesSource } from "./source-bytes.ts";

export const COMPRESSIONS = ["", ".gz", ".xz"];

export function uncompressedName(path: string): string {
  return basename(path).replace(/\.(gz|xz)$/i, "");
}

export function hasExtension(path: string, { extension, furtherExtensions }: ImporterManifest): boolean {
  return [extension, ...(furtherExtensions?.inputs ?? [])].some((each) => uncompressedName(path).toLowerCase().endsWith(each));
}

export function visibleIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith(".") && name !== "node_modules");
    return names.sort(compareText).map((name) => join(folder, name));
  } catch (error) {
    throw new UsageError(`${folder} cannot be listed: ${(error as Error).message}`);
  }
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** A file that a user has written and that is read whole, such as a configuration. */
export function readUserText(path: string, limit: number): string {
  try {
    if (statSync(path).size > limit) throw new Error(`it is larger than the limit of ${limit / 2 ** 20} MiB`);
    const source = asUtf8(bytesSource(readFileSync(path)));
    const chunks: Buffer[] = [];
    for (let count = -1; count !== 0; ) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      count = source(chunk, 0);
      chunks.push(chunk.subarray(0, count));
    }
    const bytes = Buffer.concat(chunks);
    if (!isUtf8(bytes)) throw new Error("it is not valid UTF-8; save it as UTF-8");
    return bytes.toString().replace(/\r(?!\n)/g, "\n");
  } catch (error) {
    throw new UsageError(`${path} cannot be read: ${(error as Error).message}`);
  }
}

export function readText(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}

export function isXz(path: string): boolean {
  return path.endsWith(".xz");
}
