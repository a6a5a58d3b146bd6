import fc from "fast-check";
import { expect, test } from "vitest";
import { solve } from "../../translators/universes/levels.ts";
import { numberLevels } from "../../translators/universes/rivals.ts";
import { sort, traceOf } from "../support/constructions.ts";
import { outcomes, workspace } from "../support/workspace.ts";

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

test("of rival constraints, those that are kept are met, and none is dropped that could have been kept", () => {
  const withSet = fc.constantFrom(..."abcde", "Set");
  const stated = fc.array(fc.tuple(withSet, fc.constantFrom("<", "<=", "<=", "="), withSet), { maxLength: 12 });
  fc.assert(
    fc.property(stated, (given) => {
      const uriOf = (index) => `coq:/P?F${String(index).padStart(2, "0")}`;
      const claims = new Map(given.map((each, index) => [uriOf(index), { constraints: [each], requires: [], size: 1 }]));
      const { levels, clashes } = numberLevels(claims);
      const kept = [];
      for (const [index, constraint] of given.entries()) {
        const closesCycle = solve([...kept, [constraint, "file"]]).cycles.length > 0;
        expect(clashes.has(uriOf(index))).toBe(closesCycle);
        if (!closesCycle) kept.push([constraint, "file"]);
      }
      expect(Object.fromEntries(levels)).toEqual(Object.fromEntries(solve(kept).levels));
    }),
    { numRuns: 500 },
  );
});

/** `One` puts the universe `Left` in `Right`, and `Two` the other way round. */
function rivals(further = {}) {
  const rival = (file, lower, upper) =>
    traceOf(
      [
        [`needs${file}`, sort(upper), sort(lower)],
        [`free${file}`, sort(2), sort(0)],
      ],
      { file, requires: ["P.Base"], constraints: [[lower, "<", upper]] },
    );
  return workspace({
    "in/P.Base.trace.jsonl": traceOf([], { file: "Base" }),
    "in/P.One.trace.jsonl": rival("One", "P.Base.left", "P.Base.right"),
    "in/P.Two.trace.jsonl": rival("Two", "P.Base.right", "P.Base.left"),
    ...further,
  });
}

test("of two libraries that cannot be numbered together, one loses only what needs its constraint, and both are named", () => {
  const space = rivals();
  expect(space.run("check", "in").problems).toEqual([]);
  const report = space.run(...CONVERT);
  expect(report.status).toBe(1);
  expect(report.declarations).toMatchObject({ total: 4, ok: 3 });
  expect(outcomes(report)).toMatchObject({ needsTwo: "axiomatised" });
  expect(report.problems[0]).toMatchObject({
    file: "in/P.Two.trace.jsonl",
    message: expect.stringContaining("P.Two needs P.Base.right < P.Base.left, and P.One needs P.Base.left < P.Base.right"),
  });
  expect(report.problems[0].message).toContain("convert P.Two in a package without P.One");
});

test("the rival that more declarations depend on keeps its constraints", () => {
  const third = traceOf([["user", sort("P.Base.left"), "needsTwo@Two"]], { file: "Three", requires: ["P.Two"] });
  const report = rivals({ "in/P.Three.trace.jsonl": third }).run(...CONVERT);
  expect(report.declarations).toMatchObject({ total: 5, ok: 4 });
  expect(outcomes(report)).toMatchObject({ needsOne: "axiomatised" });
});

test("a cycle within what a library requires is given without a rival", () => {
  const claims = new Map([
    ["coq:/P?G", { constraints: [["v", "<=", "u"]], requires: ["coq:/P?F"], size: 100 }],
    ["coq:/P?F", { constraints: [["u", "<", "v"]], requires: [], size: 1 }],
  ]);
  const { clashes } = numberLevels(claims);
  expect([...clashes.keys()]).toEqual(["coq:/P?G"]);
  expect(clashes.get("coq:/P?G").reason).toMatch(/P\.G needs v <= u, which gives v <= u < v$/);
});
