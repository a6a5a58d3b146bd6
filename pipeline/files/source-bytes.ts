/** The one place that reads source files. Whatever their compression and their encoding, importers get UTF-8. */
import { createHash } from "node:crypto";
import { closeSync, createReadStream, openSync, readSync, writeSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { InputError } from "../../graph/problem.ts";
import type { ByteSource } from "../../importers/importer.ts";
import type { Hash } from "../../stores/store.ts";

/** The most that a compressed file may unpack to. */
const MAXIMUM_UNPACKED = 2 ** 33;
const CHUNK = 1 << 16;

/** Runs `read` on the text of a file, and makes sure that the file still had the content that the unit's key was made from. */
export async function withSource<Result>(path: string, content: Hash, read: (source: ByteSource) => Result): Promise<Result> {
  const hash = createHash("sha256");
  const readFile = (file: string, hashed: boolean): Result => {
    const descriptor = openSync(file, "r");
    try {
      return read(
        asUtf8((buffer, offset) => {
          const count = readSync(descriptor, buffer, offset, buffer.length - offset, null);
          if (hashed) hash.update(buffer.subarray(offset, offset + count));
          return count;
        }),
      );
    } finally {
      closeSync(descriptor);
    }
  };
  let result: Result;
  if (/\.(gz|xz)$/i.test(path)) {
    // Parsers pull their input and decompressors push it. A scratch file between them keeps memory small.
    const scratch = await mkdtemp(join(tmpdir(), "proofmill-"));
    try {
      await unpack(path, join(scratch, "source"), (chunk) => hash.update(chunk));
      result = readFile(join(scratch, "source"), false);
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  } else result = readFile(path, true);
  if (hash.digest("hex") !== content) throw new InputError("the file changed while it was being read; run again");
  return result;
}

async function unpack(path: string, target: string, observe: (chunk: Buffer) => void): Promise<void> {
  const format = /\.gz$/i.test(path) ? "gzip" : "xz";
  const decompressor =
    format === "gzip" ? createGunzip({ chunkSize: 1 << 18 }) : (await import("lzma-native")).default.createDecompressor();
  const descriptor = openSync(target, "w");
  let size = 0;
  const sink = new Writable({
    write(chunk: Buffer, _encoding, done) {
      size += chunk.length;
      try {
        if (size > MAXIMUM_UNPACKED)
          throw new InputError(`the file unpacks to more than the limit of ${MAXIMUM_UNPACKED / 2 ** 30} GiB`);
        for (let written = 0; written < chunk.length; ) written += writeSync(descriptor, chunk, written);
        done();
      } catch (error) {
        done(error as Error);
      }
    },
  });
  try {
    await pipeline(
      createReadStream(path).on("data", (chunk) => observe(chunk as Buffer)),
      decompressor,
      sink,
    );
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`the file cannot be unpacked as ${format}: ${(error as Error).message}`);
  } finally {
    closeSync(descriptor);
  }
}

/** UTF-16 is told by its byte-order mark, or else by the zero half of its first character. */
function encodingOf(start: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  const hex = start.toString("hex", 0, 6);
  if (/^(1f8b|fd377a585a00)/.test(hex))
    throw new InputError(`the file is compressed; add ".${hex.startsWith("1f") ? "gz" : "xz"}" to its name`);
  if (/^(fffe0000|0000feff)/.test(hex)) throw new InputError("the file is in UTF-32; save it as UTF-8");
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(hex)) return "utf-16le";
  if (/^(feff|00(?!00)..00(?!00)..)/.test(hex)) return "utf-16be";
  if (start.includes(0)) throw new InputError("the file holds binary data, not text");
  return "utf-8";
}

export function bytesSource(bytes: Buffer): ByteSource {
  let rest = bytes;
  return (buffer, offset) => {
    const count = rest.copy(buffer, offset);
    rest = rest.subarray(count);
    return count;
  };
}

export function asUtf8(raw: ByteSource): ByteSource {
  const chunk = (): Buffer => {
    const buffer = Buffer.allocUnsafe(CHUNK);
    return buffer.subarray(0, raw(buffer, 0));
  };
  let pending = chunk();
  const encoding = encodingOf(pending);
  const decoder = encoding === "utf-8" ? undefined : new TextDecoder(encoding, { fatal: true });
  const transcoded = (bytes: Buffer): Buffer => {
    try {
      return Buffer.from(decoder!.decode(bytes, { stream: bytes.length > 0 }));
    } catch {
      throw new InputError("the file starts as UTF-16 but is not valid UTF-16; save it as UTF-8");
    }
  };
  if (decoder !== undefined) pending = transcoded(pending);
  else if (pending.toString("hex", 0, 3) === "efbbbf") pending = pending.subarray(3);
  return (buffer, offset) => {
    while (pending.length === 0) {
      if (decoder === undefined) return raw(buffer, offset);
      const bytes = chunk();
      pending = transcoded(bytes);
      if (bytes.length === 0) return 0;
    }
    const count = pending.copy(buffer, offset);
    pending = pending.subarray(count);
    return count;
  };
}
