import { expect, test } from "vitest";
import { receive } from "../../pipeline/queue/protocol.ts";
import { hashOf } from "../../stores/store.ts";

const arriving =
  (...chunks) =>
  async () =>
    chunks.length === 0 ? null : Buffer.from(chunks.shift());

test("a blob is accepted only as it was sent", async () => {
  expect(`${await receive(hashOf("abcd"), arriving("ab", "cd", "", "next"))}`).toBe("abcd");
  for (const chunks of [["ab", "cx", ""], ["ab"]])
    await expect(receive(hashOf("abcd"), arriving(...chunks))).rejects.toThrow("has not arrived as it was sent");
});
