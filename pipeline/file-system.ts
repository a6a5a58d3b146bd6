/** The little that finding sources asks of the file system. */
import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, join } from "node:path";
import { compareText } from "../graph/uri.ts";
import type { Importer } from "../importers/importer.ts";
import { UsageError } from "./options.ts";

export const COMPRESSIONS = ["", ".gz", ".xz"];

export function uncompressedName(path: string): string {
  return basename(path).replace(/\.(gz|xz)$/i, "");
}

export function hasExtension(path: string, { extension, furtherExtensions }: Importer): boolean {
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

export function readText(path: string): string {
  const bytes = readFileSync(path);
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8").decode(bytes);
}
