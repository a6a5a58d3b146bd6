/**
 * Whether a compiled file is of its source as that is now. A `.vo` does not say. But when Coq starts to compile a file, it writes
 * the source's MD5 digest into the `.glob` and the hidden `.aux` file beside the `.vo`, and it ends the `.aux` once it has succeeded.
 */

import { createHash } from "node:crypto";
import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import { isFile, type LibraryFiles, shown } from "./load-path.ts";

export type Staleness =
  | "no source"
  | "not compiled"
  /** The source has another digest than when it was compiled. */
  | "changed"
  /** Coq has since been run on this source, and has written no `.vo`: it has failed, or was only asked to check. */
  | "unfinished"
  /** No digest is at hand, and the source has the later time. */
  | "newer";

/** Coq writes the `.vo` and ends the `.aux` within this time of each other. */
const SAME_COMPILATION_MILLISECONDS = 2000;

export function stalenessOf({ source, compiled }: LibraryFiles): Staleness | undefined {
  if (!isFile(source)) return "no source";
  if (!isFile(compiled)) return "not compiled";
  const compiledAt = statOf(compiled)!.mtimeMs;
  const isSourceNewer = statOf(source)!.mtimeMs > compiledAt;
  const auxiliaryFile = join(dirname(compiled), `.${basename(compiled, ".vo")}.aux`);
  const auxiliary = digestIn(auxiliaryFile, /^COQAUX1 ([0-9a-f]{32})/);
  const glob = digestIn(globOf(compiled), /^DIGEST ([0-9a-f]{32})/);
  // One of the two may be left from an earlier compilation, as after -noglob.
  const latest = auxiliary === undefined || (glob !== undefined && glob.time > auxiliary.time) ? glob : auxiliary;
  if (latest === undefined) return isSourceNewer ? "newer" : undefined;
  if (latest.digest !== digestOf(source)) return "changed";
  if (auxiliary?.digest !== latest.digest) return undefined;
  const hasSucceeded = partOf(auxiliaryFile, -256).includes("vo_compile_time");
  const hasLeftCompiled = isSourceNewer && auxiliary.time > compiledAt + SAME_COMPILATION_MILLISECONDS;
  return hasSucceeded && !hasLeftCompiled ? undefined : "unfinished";
}

/** The logical name under which a file has been compiled, if its `.glob` is there to tell. */
export function compiledName(compiled: string): string | undefined {
  return /^F(\S+)$/m.exec(partOf(globOf(compiled), 4096))?.[1];
}

const globOf = (compiled: string): string => compiled.replace(/\.vo$/, ".glob");

function digestIn(file: string, pattern: RegExp): { readonly digest: string; readonly time: number } | undefined {
  const digest = pattern.exec(partOf(file, 64))?.[1];
  return digest === undefined ? undefined : { digest, time: statOf(file)!.mtimeMs };
}

function digestOf(source: string): string {
  try {
    return createHash("md5").update(readFileSync(source)).digest("hex");
  } catch (error) {
    throw new UsageError(`${shown(source)} cannot be read: ${(error as Error).message}`);
  }
}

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
