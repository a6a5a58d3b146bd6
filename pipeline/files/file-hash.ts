/** Hashes files. A stream would allocate a buffer for every chunk, and keep the garbage collector busier than the hash. */
import { createHash } from "node:crypto";
import { open } from "node:fs/promises";
import type { Hash } from "../../stores/store.ts";

const spareBuffers: Buffer[] = [];

export async function hashFile(path: string): Promise<Hash> {
  const file = await open(path);
  const buffer = spareBuffers.pop() ?? Buffer.allocUnsafe(1 << 20);
  try {
    const hash = createHash("sha256");
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length);
      if (bytesRead === 0) return hash.digest("hex");
      hash.update(buffer.subarray(0, bytesRead));
    }
  } finally {
    spareBuffers.push(buffer);
    await file.close();
  }
}
