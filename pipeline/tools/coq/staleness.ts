/**
 * Whether a compiled file is of its source as that is now. A `.vo` does not say. But when Coq starts to compile a file, it writes
 * the source's MD5 digest into the `.glob` and the hidden `.aux` file beside the `.vo`, and it ends the `.aux` once it has succeeded.
 */

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { partOf } from "../../files/file-part.ts";
import { statOf } from "../../files/file-system.ts";
import { isFile, shown } from "../../files/folders.ts";
import { UsageError } from "../../options.ts";
import type { LibraryFiles } from "./load-path.ts";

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
