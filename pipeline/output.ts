/** Puts a package on disk. Each file appears whole or not at all, and one that has not changed keeps its time stamp. */
import { createHash } from "node:crypto";
import { mkdir, readFile, realpath, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { Readable } from "node:stream";
import { createGunzip, gzipSync } from "node:zlib";
import pLimit from "p-limit";
import { compareText } from "../graph/uri.ts";
import { hashFile } from "./file-hash.ts";
import { UsageError } from "./options.ts";
import { isXz } from "./work/packing.ts";

/** Lists the files that we wrote, so that the next run can remove those that are stale and leave all others alone. */
export const OWNERSHIP_FILE = ".proofmill-files";

export interface OutputFile {
  readonly path: string;
  /** Packed blobs, read when their turn comes. */
  readonly pieces: readonly (() => Uint8Array)[];
}

/** `sources` are the absolute paths of the inputs, which must not be overwritten. */
export async function writePackage(folder: string, files: readonly OutputFile[], sources: ReadonlySet<string>): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    const root = await realpath(folder);
    const paths = new Set(files.map(({ path }) => path));
    const listed = await readFile(join(root, OWNERSHIP_FILE), "utf8").catch(() => "");
    const stale = listed.split("\n").filter((path) => path !== "" && !paths.has(path) && join(root, path).startsWith(root + sep));
    const endangered = [...paths, ...stale].find((path) => sources.has(join(root, path)));
    if (endangered !== undefined)
      throw new UsageError(`the output would replace the input ${join(folder, endangered)}; choose another --out`);
    const list = (owned: readonly string[]): OutputFile => ({
      path: OWNERSHIP_FILE,
      pieces: [
        () =>
          gzipSync(
            owned
              .toSorted(compareText)
              .map((path) => `${path}\n`)
              .join(""),
          ),
      ],
    });
    // The list comes first, so that a run that is killed leaves no file of ours unlisted.
    await place(root, list([...paths, ...stale]));
    const limit = pLimit(4);
    await Promise.all(files.map((file) => limit(() => place(root, file))));
    for (const path of stale) await rm(join(root, path), { force: true });
    if (stale.length > 0) await place(root, list([...paths]));
  } catch (error) {
    const { syscall, message } = error as NodeJS.ErrnoException;
    throw syscall === undefined ? error : new UsageError(`the output cannot be written to ${folder}: ${message}`);
  }
}

async function* contentOf({ path, pieces }: OutputFile): AsyncGenerator<Uint8Array> {
  for (const piece of pieces) {
    if (isXz(path)) yield piece();
    else yield* Readable.from([Buffer.from(piece())]).pipe(createGunzip({ chunkSize: 1 << 20 }));
  }
}

async function digest(chunks: AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex");
}

async function place(root: string, file: OutputFile): Promise<void> {
  const path = join(root, file.path);
  const existing = await hashFile(path).catch(() => undefined);
  if (existing !== undefined && existing === (await digest(contentOf(file)))) return;
  await mkdir(dirname(path), { recursive: true });
  const temporary = join(
    dirname(path),
    `.proofmill-${process.pid}-${createHash("sha256").update(path).digest("hex").slice(0, 16)}`,
  );
  try {
    await writeFile(temporary, contentOf(file));
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
