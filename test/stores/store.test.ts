import { readFileSync, rmSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { EXAMPLE, workspace } from "../support/workspace.ts";

function filled() {
  const space = workspace();
  space.run("import", EXAMPLE);
  return space;
}

/** LMDB's table of readers is no part of the store's content. */
const contentOf = (space) => ({ ...space.snapshot(".proofmill"), "lock.mdb": undefined });

function overwrite(space, change) {
  const bytes = readFileSync(space.path(".proofmill/data.mdb"));
  change(bytes);
  space.write(".proofmill/data.mdb", bytes);
}

test("info and verify describe a sound store", () => {
  const space = filled();
  expect(JSON.parse(space.command("store", "info", "--json").stdout)).toMatchObject({ version: 1, modules: 3, units: 6 });
  expect(space.command("store", "verify")).toMatchObject({ status: 0, stdout: "the store .proofmill is sound\n" });
});

test("a store that is not there is not made by looking at it", () => {
  const space = workspace();
  expect(space.command("store", "info")).toMatchObject({ status: 2, stderr: expect.stringContaining("there is no store") });
  expect(space.snapshot(".")).toEqual({});
});

test("a store of a newer version is refused and left untouched", () => {
  const space = filled();
  space.write(".proofmill/format.json", '{"version":99}');
  const before = space.snapshot(".proofmill");
  expect(space.command("import", EXAMPLE)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/version 99.*newer.*Upgrade/),
  });
  expect(space.snapshot(".proofmill")).toEqual(before);
});

test.each([
  ["garbage for data", (space) => space.write(".proofmill/data.mdb", "garbage".repeat(9999))],
  ["no version", (space) => rmSync(space.path(".proofmill/format.json"))],
  ["half of its data", (space) => truncateSync(space.path(".proofmill/data.mdb"), 12_288)],
  ["only a header", (space) => truncateSync(space.path(".proofmill/data.mdb"), 100)],
  ["zeros for pages", (space) => overwrite(space, (bytes) => bytes.fill(0, 8192))],
  ["ones for pages", (space) => overwrite(space, (bytes) => bytes.fill(255, 8192))],
  [
    "a changed record",
    (space) =>
      overwrite(space, (bytes) => Buffer.from(bytes.toString("latin1").replaceAll("requires", "requirez"), "latin1").copy(bytes)),
  ],
  [
    "a changed blob",
    (space) =>
      overwrite(space, (bytes) =>
        Buffer.from(bytes.toString("latin1").replaceAll("plus_succ", "plus_sucx"), "latin1").copy(bytes),
      ),
  ],
])("a store with %s is refused as damaged and left untouched", (_, damage) => {
  const space = filled();
  damage(space);
  const before = contentOf(space);
  expect(space.command("store", "verify")).toMatchObject({ status: 1, stderr: expect.stringContaining("damaged") });
  expect(space.command("convert", EXAMPLE, "--to", "dedukti", "--out", "out")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("damaged"),
  });
  expect(contentOf(space)).toEqual(before);
});
