/** A part of a bundle may be compressed with XZ or Zstandard. Its first bytes tell. */
import { InputError } from "../../graph/problem.ts";

const LARGEST_PART = 2 ** 31;

export async function unpacked(name: string, bytes: Buffer): Promise<Buffer> {
  const start = bytes.toString("hex", 0, 6);
  const format = start === "fd377a585a00" ? "XZ" : start.startsWith("28b52ffd") ? "Zstandard" : undefined;
  if (format === undefined) return bytes;
  const chunks: Uint8Array[] = [];
  let size = 0;
  const take = (chunk: Uint8Array): void => {
    size += chunk.length;
    if (size > LARGEST_PART) throw new Error(`it is larger than the limit of ${LARGEST_PART / 2 ** 30} GiB`);
    chunks.push(chunk);
  };
  try {
    if (format === "Zstandard") new (await import("fzstd")).Decompress(take).push(bytes, true);
    else
      for await (const chunk of (await import("lzma-native")).default.createDecompressor({ synchronous: true }).end(bytes))
        take(chunk as Buffer);
  } catch (error) {
    throw new InputError(`${name} cannot be unpacked as ${format}: ${(error as Error).message}`);
  }
  return Buffer.concat(chunks);
}
