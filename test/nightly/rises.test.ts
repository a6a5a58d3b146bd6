import { expect, test } from "vitest";
import { risesSince, riseText } from "../../pipeline/nightly/rises.ts";

const raised = (name, to, input) => ({ name, to, module: "cic:/Leaf?Big", package: "leaf", input });
const NUMBERS = new Map([
  ["base", { least: 1, raised: [raised("u", 3, "a"), raised("v", 2, "a"), raised("same", 4, "a"), raised("new", 2, "b")] }],
]);
const LAST_NIGHT = { linked: true, packages: { base: { inputs: { a: "" } } }, numbers: { base: { u: 2, same: 4 } } };

test("a universe has risen if the night before had it, and had it lower", () => {
  expect(risesSince(LAST_NIGHT, NUMBERS).map(riseText)).toEqual([
    "the universe u has risen from 2 to 3, because of the module Big of leaf",
    "the universe v has risen from 1 to 2, because of the module Big of leaf",
  ]);
});

test("none has in the first linked night", () => {
  expect([risesSince(undefined, NUMBERS), risesSince({ ...LAST_NIGHT, linked: undefined }, NUMBERS)]).toEqual([[], []]);
});
