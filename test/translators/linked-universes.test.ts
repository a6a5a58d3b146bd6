import fc from "fast-check";
import { expect, test } from "vitest";
import { link } from "../../translators/universes/plan.ts";

const uriOf = (name) => `coq:/P?${name}`;
const group = (name, more = {}) => ({
  names: [name],
  levels: 1,
  constraints: [],
  privateLevels: [],
  uses: [],
  isTransparent: false,
  ...more,
});

/** Each package has one module of its name. A use is `[module, name, level]`. */
function linked(packages) {
  const surveys = new Map();
  const below = new Map();
  for (const [name, { needs = [], uses = [], groups = [], constraints = [] }] of Object.entries(packages)) {
    below.set(name, [...new Set(needs.flatMap((other) => [other, ...below.get(other)]))]);
    const mentioned = [...uses.map(([, , level]) => level), ...constraints.flatMap(([left, , right]) => [left, right])];
    const own = uses.map(([module, constant, ...levels]) => [uriOf(module), constant, levels]);
    surveys.set(uriOf(name), {
      constraints,
      requires: needs.map(uriOf),
      size: 1,
      eliminations: [],
      mentioned,
      uses: own,
      groups,
    });
  }
  const names = Object.keys(packages);
  return link(surveys, {
    packages: names.map((name) => ({ name, needs: below.get(name) })),
    homes: new Map(names.map((name) => [uriOf(name), name])),
  });
}

/** The numerals of the copies in each theory that has any. */
const copiesIn = ({ shares }) =>
  Object.fromEntries(
    [...shares]
      .map(([uri, { groups }]) => [uri, groups.flatMap(({ copies }) => copies.map(({ values }) => values[0][1]))])
      .filter(([, copies]) => copies.length > 0),
  );

const base = { groups: [group("id")] };
const user = { needs: ["base"], uses: [["base", "id", "u"]] };

test("a copy that a later package needs is in that package, and the earlier one stays as it is", () => {
  const both = linked({ base, leaf: user });
  expect(copiesIn(both)).toEqual({ "coq:/P?base": [1], "coq:/P/copies-leaf?base": [2] });
  expect([...both.homes]).toEqual([["coq:/P/copies-leaf?base", "leaf"]]);
  expect(both.shares.get(uriOf("leaf")).moved).toEqual([["coq:/P?base id 2", "coq:/P/copies-leaf?base"]]);
  expect(both.shares.get(uriOf("base"))).toEqual(linked({ base }).shares.get(uriOf("base")));
});

test("two packages have a copy each, until a third needs both of them", () => {
  expect([...linked({ base, one: user, two: user }).homes.values()]).toEqual(["one", "two"]);
  const diamond = linked({ base, one: user, two: user, top: { needs: ["one", "two"] } });
  expect([...diamond.homes.values()]).toEqual(["one"]);
  expect(diamond.shares.get(uriOf("two")).moved).toEqual([["coq:/P?base id 2", "coq:/P/copies-one?base"]]);
});

test("a leaf changes no earlier share, unless it raises a level, and then it is named as the cause", () => {
  const level = fc.constantFrom(..."abcd");
  const constraints = fc.array(fc.tuple(level, fc.constantFrom("<", "<="), level), { maxLength: 3 });
  const own = fc.record({
    constraints,
    uses: fc.array(
      level.map((each) => ["base", "id", each]),
      { maxLength: 2 },
    ),
  });
  fc.assert(
    fc.property(own, own, (first, second) => {
      const earlier = { base, middle: { ...first, needs: ["base"] } };
      const before = linked(earlier);
      const after = linked({ ...earlier, leaf: { ...second, needs: ["middle"] } });
      const risen = [...after.numbers.raised].filter(([name, [value]]) => value > (before.numbers.raised.get(name)?.[0] ?? 2));
      for (const [, [, by]] of risen) expect(by).toBe(uriOf("leaf"));
      if (risen.length === 0) for (const [uri, share] of before.shares) expect(after.shares.get(uri)).toEqual(share);
    }),
    { numRuns: 300 },
  );
});

test("a package whose constraints clash with an earlier one's is set apart, and both constraints are named", () => {
  const { apart } = linked({
    base,
    one: { needs: ["base"], constraints: [["a", "<", "b"]] },
    two: { needs: ["base"], constraints: [["b", "<", "a"]] },
    three: { needs: ["base"], constraints: [["a", "<=", "b"]] },
  });
  expect([...apart]).toEqual([["two", expect.stringContaining("P.two needs b < a, and P.one needs a < b")]]);
});

test("a proof's private level gets room between the levels of its user, also through another declaration", () => {
  const constraints = [
    ["Var(0)", "<", "Var(1)"],
    ["Var(0)", "<", "p"],
    ["p", "<", "Var(1)"],
  ];
  const inner = group("inner", { levels: 2, constraints, privateLevels: ["p"] });
  const outer = group("outer", {
    levels: 2,
    constraints: constraints.slice(0, 1),
    uses: [[uriOf("base"), "inner", ["Var(0)", "Var(1)"]]],
  });
  const { numbers } = linked({
    base: { groups: [inner, outer] },
    leaf: { needs: ["base"], constraints: [["a", "<", "b"]], uses: [["base", "outer", "a", "b"]] },
  });
  expect([...numbers.raised]).toEqual([["b", [4, uriOf("leaf")]]]);
});
