import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../translators/universes/levels.ts";
import { sort, traceOf } from "../support/constructions.ts";
import { workspace } from "../support/workspace.ts";

const level = fc.constantFrom(..."abcdef");
const constraints = fc.array(fc.tuple(level, fc.constantFrom("<", "<=", "<=", "="), level), { maxLength: 9 });

/** Raises levels until nothing changes. It gives up where that does not end. */
function byIteration(given) {
  const levels = Object.fromEntries(given.flatMap(([left, , right]) => [left, right]).map((name) => [name, 2]));
  for (let round = 0; round < 50; round++) {
    const before = JSON.stringify(levels);
    for (const [left, relation, right] of given) {
      levels[right] = Math.max(levels[right], levels[left] + Number(relation === "<"));
      if (relation === "=") levels[left] = levels[right];
    }
    if (JSON.stringify(levels) === before) return levels;
  }
}

test("the solution is the least one, and there is a cycle exactly if there is none", () => {
  fc.assert(
    fc.property(constraints, (given) => {
      const [{ levels, cycles }, expected] = [solve(given.map((constraint) => [constraint, "file"])), byIteration(given)];
      expect(cycles.length > 0).toBe(expected === undefined);
      if (expected !== undefined) expect(Object.fromEntries(levels)).toEqual({ Set: 1, ...expected });
    }),
    { numRuns: 300 },
  );
});

const CONVERT = ["convert", "in", "--to", "dedukti", "--out", "out"];
const first = traceOf([["A", sort("P.F.u")]], { constraints: [["P.F.u", "<", "P.F.v"]] });

test("a later library that raises a level has the earlier one written again", () => {
  const space = workspace({ "in/P.F.trace.jsonl": first });
  space.run(...CONVERT);
  expect(space.read("out/dedukti/F.dk")).toContain("A : codes.U codes.s2.");
  space.write("in/P.G.trace.jsonl", traceOf([], { file: "G", requires: ["P.F"], constraints: [["P.G.w", "<", "P.F.u"]] }));
  space.run(...CONVERT);
  expect(space.read("out/dedukti/F.dk")).toContain("A : codes.U codes.s3.");
});

test("two libraries that cannot be used together are reported with the cycle", () => {
  const second = traceOf([], { file: "G", constraints: [["P.F.v", "<=", "P.F.u"]] });
  const { status, problems } = workspace({ "in/P.F.trace.jsonl": first, "in/P.G.trace.jsonl": second }).run(...CONVERT);
  expect(status).toBe(1);
  expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining("P.F.u < P.F.v <= P.F.u")]);
});
