/** Collects what an exporter writes, compressed as it comes, so that neither memory nor the store holds it at full size. */

import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import type { Output } from "../../exporters/exporter.ts";
import { ByteWriter } from "../../graph/bytes.ts";
import { InputError } from "../../graph/problem.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { isXz } from "../files/file-system.ts";
import type { PackedFile } from "./tasks.ts";

/** The most that one theory may come to in one file, before compression. */
const MAXIMUM_OUTPUT = 2 ** 33;
const MEMBER_SIZE = 1 << 20;

class PackedWriter {
  readonly writer = new ByteWriter((chunk) => this.add(chunk));
  /** Gzip members. Joined, they are one gzip file. */
  private readonly members: Buffer[] = [];
  private chunks: Buffer[] = [];
  private pending = 0;
  private size = 0;
  private readonly onChunk: (chunk: Buffer) => void;

  constructor(onChunk: (chunk: Buffer) => void) {
    this.onChunk = onChunk;
  }

  finish(): Buffer[] {
    const last = this.writer.finish();
    this.onChunk(last);
    this.chunks.push(last);
    this.pack();
    return this.members;
  }

  private add(chunk: Buffer): void {
    this.size += chunk.length;
    if (this.size > MAXIMUM_OUTPUT)
      throw new InputError(`its output is larger than the limit of ${MAXIMUM_OUTPUT / 2 ** 30} GiB`);
    this.onChunk(chunk);
    this.chunks.push(chunk);
    this.pending += chunk.length;
    if (this.pending >= MEMBER_SIZE) this.pack();
  }

  private pack(): void {
    this.members.push(gzipSync(Buffer.concat(this.chunks), { level: 1, chunkSize: 1 << 17 }));
    this.chunks = [];
    this.pending = 0;
  }
}

export class Packer implements Output {
  private readonly files = new Map<string, PackedWriter>();
  private readonly onChunk: ((path: string, chunk: Buffer) => void) | undefined;

  /** `onChunk` sees all the bytes of each file, in order, before they are compressed. */
  constructor(onChunk?: (path: string, chunk: Buffer) => void) {
    this.onChunk = onChunk;
  }

  file(path: string): ByteWriter {
    if (!this.files.has(path)) this.files.set(path, new PackedWriter((chunk) => this.onChunk?.(path, chunk)));
    return this.files.get(path)!.writer;
  }

  async finish(): Promise<{ files: PackedFile[]; blobs: Map<Hash, Uint8Array> }> {
    const files: PackedFile[] = [];
    const blobs = new Map<Hash, Uint8Array>();
    for (const [path, writer] of this.files) {
      const members = writer.finish();
      const bytes = isXz(path) ? await asXz(members) : Buffer.concat(members);
      const blob = hashOf(bytes);
      blobs.set(blob, bytes);
      files.push({ path, blob });
    }
    return { files, blobs };
  }
}

async function asXz(members: readonly Buffer[]): Promise<Buffer> {
  const { default: lzma } = await import("lzma-native");
  function* chunks(): Generator<Buffer> {
    for (const member of members) yield gunzipSync(member);
  }
  // Working in the calling thread keeps `--jobs` true. Higher presets take ten times as long.
  return buffer(Readable.from(chunks()).pipe(lzma.createCompressor({ preset: 1, synchronous: true })));
}
