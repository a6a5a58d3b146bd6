/** A part of a bundle may be compressed with XZ or Zstandard. Its first bytes tell. */
import { InputError } from "../../graph/problem.ts";

const LARGEST_PART = 2 ** 30;
/** Zstandard's code for a result that does not fit the room that it was given. */
const TOO_LITTLE_ROOM = /code -70$/;

const tooLarge = (): Error => new Error(`it is larger than the limit of ${LARGEST_PART / 2 ** 30} GiB`);

export async function unpacked(name: string, bytes: Buffer): Promise<Buffer> {
  const start = bytes.toString("hex", 0, 6);
  const format = start === "fd377a585a00" ? "XZ" : start.startsWith("28b52ffd") ? "Zstandard" : undefined;
  if (format === undefined) return bytes;
  try {
    return await (format === "XZ" ? fromXz(bytes) : fromZstandard(bytes));
  } catch (error) {
    throw new InputError(`${name} cannot be unpacked as ${format}: ${(error as Error).message}`);
  }
}

async function fromXz(bytes: Buffer): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of (await import("lzma-native")).default.createDecompressor({ synchronous: true }).end(bytes)) {
    size += (chunk as Buffer).length;
    if (size > LARGEST_PART) throw tooLarge();
    chunks.push(chunk as Buffer);
  }
  return Buffer.concat(chunks);
}

type Zstandard = typeof import("@bokuweb/zstd-wasm");
let loaded: Promise<Zstandard> | undefined;

/** A frame that was written as a stream does not tell its size. So it is unpacked into ample room, and into more if that fails. */
async function fromZstandard(bytes: Buffer): Promise<Buffer> {
  loaded ??= import("@bokuweb/zstd-wasm").then((library) => library.init().then(() => library));
  const { decompress } = await loaded;
  for (let room = 2 ** 20 + 64 * bytes.length; ; room *= 4) {
    try {
      const result = decompress(bytes, { defaultHeapSize: Math.min(room, LARGEST_PART) });
      return Buffer.from(result.buffer, result.byteOffset, result.length);
    } catch (error) {
      if (!TOO_LITTLE_ROOM.test((error as Error).message)) throw new Error("it is damaged or cut short");
      if (room >= LARGEST_PART) throw tooLarge();
    }
  }
}
