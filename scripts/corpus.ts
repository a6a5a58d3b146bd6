/** The real libraries under `$PROOFMILL_CORPUS`, and their manifests. docs/development.md gives the layout. */
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const CORPUS = process.env.PROOFMILL_CORPUS ? resolve(process.env.PROOFMILL_CORPUS) : undefined;

export interface Row {
  readonly file: string;
  readonly verdict: string;
  /** The flags that `dk` was given. */
  readonly flags: readonly string[];
}

/** The rows of a Dedukti set's manifest, which are in dependency order. */
export function manifest(set: string): Row[] {
  const lines = readFileSync(join(CORPUS!, "dedukti", set, "MANIFEST.tsv"), "utf8")
    .trimEnd()
    .split("\n")
    .slice(1);
  return lines
    .map((line) => line.split("\t"))
    .map(([file, verdict, flags]) => ({ file: file!, verdict: verdict!, flags: flags!.split(" ").filter(Boolean) }));
}

/** Puts a set into `scratch`, where it may be written to, and returns its folder. */
export function unpack(set: string, scratch: string, format = "dedukti"): string {
  const [source, folder] = [join(CORPUS!, format, set), join(scratch, set)];
  mkdirSync(scratch, { recursive: true });
  if (existsSync(join(source, `${set}.tar.xz`))) execFileSync("tar", ["-xf", join(source, `${set}.tar.xz`), "-C", scratch]);
  else cpSync(source, folder, { recursive: true });
  execFileSync("chmod", ["-R", "u+w", folder]);
  return folder;
}

/** Whether a file of the Matita set is one that spends its time computing. */
export function isComputation(file: string): boolean {
  return file.includes("bertrand256") || file.startsWith("slow/");
}
