import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../graph/problem.ts";
import { unpacked } from "../../pipeline/files/unpacking.ts";
import { streamedFrame } from "../../scripts/isabelle-database.ts";

test("a Zstandard frame without a size gives back its bytes", async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 300 }), fc.nat(2000), async (piece, times) => {
      const bytes = Buffer.concat(Array(times).fill(piece));
      expect((await unpacked("part", await streamedFrame(bytes))).equals(bytes)).toBe(true);
    }),
  );
});

test("a frame may unpack to thousands of times its size", async () => {
  const bytes = Buffer.alloc(20_000_000, "proof ");
  const frame = await streamedFrame(bytes);
  expect(frame.length).toBeLessThan(bytes.length / 5000);
  expect((await unpacked("part", frame)).equals(bytes)).toBe(true);
});

test("a frame that is cut short is refused by name, and one that is damaged does no worse", async () => {
  const frame = await streamedFrame(Buffer.from(Array.from({ length: 3000 }, (_, index) => `box ${index * index}`).join()));
  await expect(unpacked("proofs/7", frame.subarray(0, -9))).rejects.toThrow(
    "proofs/7 cannot be unpacked as Zstandard: it is damaged or cut short",
  );
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 4, max: frame.length - 1 }), fc.nat(255), async (at, byte) => {
      const result = await unpacked("part", Buffer.from(frame).fill(byte, at, at + 1)).catch((error) => error);
      expect(result instanceof InputError || Buffer.isBuffer(result)).toBe(true);
    }),
  );
});
