/** Puts a package on disk. Each file appears whole or not at all, and one that has not changed keeps its time stamp. */

import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, realpath, rename, rm, rmdir, writeFile } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import pLimit from "p-limit";
import { compareText } from "../../graph/uri.ts";
import type { Hash } from "../../stores/store.ts";
import { isRunning } from "../../stores/users.ts";
import { UsageError } from "../options.ts";
import { hashFile } from "./file-hash.ts";
import { isXz } from "./file-system.ts";

/** Lists the files that we wrote, so that the next run can remove those that are stale and leave all others alone. */
export const OWNERSHIP_FILE = ".proofmill-files";

/** Both kinds of content are made when their turn comes: packed blobs, or the plain bytes. */
export type OutputFile = { readonly path: string } & (
  | { readonly pieces: readonly (() => Uint8Array)[] }
  | { readonly content: () => Uint8Array | string }
);

export interface Writing {
  /** The absolute paths of the inputs, which must not be overwritten. */
  readonly sources?: ReadonlySet<string>;
  /** Where files are prepared, if it is on the same file system. Then not even a killed run leaves part of one in the output. */
  readonly scratch?: string;
}

/** It gives the hash of each file. With none, it removes the package. */
export function writePackage(
  folder: string,
  files: readonly OutputFile[],
  { sources, scratch }: Writing = {},
): Promise<Map<string, Hash>> {
  return reporting(folder, async () => {
    await mkdir(folder, { recursive: true });
    const root = await realpath(folder);
    const paths = new Set(files.map(({ path }) => path));
    const listed = await readFile(join(root, OWNERSHIP_FILE), "utf8").catch(() => "");
    const stale = listed.split("\n").filter((path) => path !== "" && !paths.has(path) && join(root, path).startsWith(root + sep));
    const endangered = [...paths, ...stale].find((path) => sources?.has(join(root, path)));
    if (endangered !== undefined)
      throw new UsageError(`the output would replace the input ${join(folder, endangered)}; choose another --out`);
    for (const name of await readdir(root)) {
      const pid = /^\.proofmill-(\d+)-/.exec(name)?.[1];
      if (pid !== undefined && !isRunning(Number(pid))) await rm(join(root, name), { force: true });
    }
    const list = (owned: readonly string[]): OutputFile => ({
      path: OWNERSHIP_FILE,
      content: () =>
        owned
          .toSorted(compareText)
          .map((path) => `${path}\n`)
          .join(""),
    });
    // The list comes first, so that a run that is killed leaves no file of ours unlisted.
    await place(root, list([...paths, ...stale]), scratch);
    const limit = pLimit(4);
    const hashes = await Promise.all(
      files.map((file) => limit(async () => [file.path, await place(root, file, scratch)] as const)),
    );
    for (const path of stale) {
      await rm(join(root, path), { force: true });
      for (let parent = dirname(join(root, path)); parent !== root && (await removeIfEmpty(parent)); ) parent = dirname(parent);
    }
    if (stale.length > 0) await place(root, list([...paths]), scratch);
    if (files.length === 0) await rm(join(root, OWNERSHIP_FILE));
    if (files.length === 0) await removeIfEmpty(root);
    return new Map(hashes);
  });
}

/** One file that belongs to no package, such as a report. */
export function writeWhole(path: string, content: Uint8Array | string, scratch?: string): Promise<Hash> {
  return reporting(path, () =>
    place(dirname(path), { path: path.slice(path.lastIndexOf(sep) + 1), content: () => content }, scratch),
  );
}

/** One file of a package, which is not entered in the list of ours. */
export function writeOne(folder: string, file: OutputFile): Promise<Hash> {
  return reporting(folder, () => place(folder, file, undefined));
}

export function removeIfEmpty(folder: string): Promise<boolean> {
  return rmdir(folder).then(
    () => true,
    () => false,
  );
}

export async function hashOutput(file: OutputFile): Promise<Hash> {
  const hash = createHash("sha256");
  for await (const chunk of contentOf(file)) hash.update(chunk);
  return hash.digest("hex");
}

async function reporting<Result>(place: string, write: () => Promise<Result>): Promise<Result> {
  try {
    return await write();
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall === undefined ? error : new UsageError(`the output cannot be written to ${place}: ${message}`);
  }
}

async function* contentOf(file: OutputFile): AsyncGenerator<Uint8Array | string> {
  if ("content" in file) yield file.content();
  for (const piece of "pieces" in file ? file.pieces : []) {
    if (isXz(file.path)) yield piece();
    else yield* Readable.from([Buffer.from(piece())]).pipe(createGunzip({ chunkSize: 1 << 20 }));
  }
}

async function place(root: string, given: OutputFile, scratch: string | undefined): Promise<Hash> {
  const path = join(root, given.path);
  const bytes = "content" in given ? given.content() : undefined;
  const file = bytes === undefined ? given : { path: given.path, content: () => bytes };
  const existing = await hashFile(path).catch(() => undefined);
  if (existing !== undefined && existing === (await hashOutput(file))) return existing;
  await mkdir(dirname(path), { recursive: true });
  const temporary = join(scratch ?? root, `.proofmill-${process.pid}-${randomUUID()}`);
  const hash = createHash("sha256");
  async function* hashed(): AsyncGenerator<Uint8Array | string> {
    for await (const chunk of contentOf(file)) {
      hash.update(chunk);
      yield chunk;
    }
  }
  try {
    await writeFile(temporary, hashed());
    await rename(temporary, path);
    return hash.digest("hex");
  } catch (error) {
    await rm(temporary, { force: true });
    if (scratch !== undefined && (error as NodeJS.ErrnoException).code === "EXDEV") return place(root, file, undefined);
    throw error;
  }
}
