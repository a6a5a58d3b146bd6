/** Properties of the parts of the kernel for Coq, and the kernel on traces that need no Coq. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { PersistentArray } from "../../logics/cic/kernel/persistent-array.ts";
import { refusalOf, Steps } from "../../logics/cic/kernel/refusal.ts";
import { parseSort, SET } from "../../logics/cic/kernel/sorts.ts";
import { Substitution } from "../../logics/cic/kernel/substitution.ts";
import { MASKED, Terms } from "../../logics/cic/kernel/terms.ts";
import { Universes } from "../../logics/cic/kernel/universes.ts";
import { app, arrow, forall, fun, libraries, sort, traceOf } from "../support/constructions.ts";
import { refusals } from "../support/coq.ts";
import { workspace } from "../support/workspace.ts";

describe("the graph of universes", () => {
  const GLOBALS = ["a", "b", "c"];
  const LEVELS = ["Set", ...GLOBALS, "Var(0)"];
  const constraintOver = (levels) =>
    fc.tuple(fc.constantFrom(...levels), fc.constantFrom("<", "<=", "<=", "="), fc.constantFrom(...levels));
  const satisfies = (values, [left, relation, right]) =>
    ({ "<": values[left] < values[right], "<=": values[left] <= values[right], "=": values[left] === values[right] })[relation];
  /** Every way to give the levels small numbers, with Set at 0 and the global ones above it. */
  const VALUATIONS = LEVELS.slice(1).reduce(
    (all, level) =>
      all.flatMap((values) => [0, 1, 2, 3, 4].slice(Number(GLOBALS.includes(level))).map((n) => ({ ...values, [level]: n }))),
    [{ Set: 0 }],
  );

  test("is consistent exactly if it has a model, and derives exactly what holds in all models", () => {
    const graphs = fc.tuple(
      fc.array(constraintOver(LEVELS.slice(0, -1)), { maxLength: 3 }),
      fc.array(constraintOver(LEVELS), { maxLength: 2 }),
    );
    fc.assert(
      fc.property(graphs, constraintOver(LEVELS), ([global, own], question) => {
        const file = new Universes(new Steps(1e6), global);
        const universes = file.extended(own, 1);
        const refusal = refusalOf(() => file.insistOnConsistency()) ?? refusalOf(() => universes.insistOnConsistency());
        const models = VALUATIONS.filter((values) => [...global, ...own].every((each) => satisfies(values, each)));
        expect(refusal === undefined).toBe(models.length > 0);
        if (models.length > 0) expect(universes.holds(question)).toBe(models.every((values) => satisfies(values, question)));
      }),
      { numRuns: 2000 },
    );
  });

  test.each(["", "a b", "max(a", "a+", "Var(01)", "Fresh(a)", "max(SProp, a)"])("%j is no sort", (text) => {
    expect(refusalOf(() => parseSort(text))?.rule).toBe("unreadable");
  });
});

describe("terms", () => {
  const { tree } = fc.letrec((self) => ({
    tree: fc.oneof(
      { maxDepth: 5 },
      fc.nat(3),
      fc.nat(MASKED + 3),
      fc.record({ bound: self("tree") }),
      fc.tuple(self("tree"), self("tree")),
    ),
  }));
  const built = (terms, shape) => {
    if (typeof shape === "number") return terms.variable(shape);
    if (Array.isArray(shape)) return terms.apply(built(terms, shape[0]), [built(terms, shape[1])]);
    return terms.binding("product", "x", terms.sort(SET), built(terms, shape.bound));
  };
  const loose = (shape) =>
    typeof shape === "number"
      ? [shape]
      : Array.isArray(shape)
        ? shape.flatMap(loose)
        : loose(shape.bound)
            .map((n) => n - 1)
            .filter((n) => n >= 0);

  test("know their variables, and a substitution undoes a shift", () => {
    const terms = new Terms(new Steps(1e9), false);
    const substitution = new Substitution(terms);
    fc.assert(
      fc.property(tree, tree, (shape, other) => {
        const term = built(terms, shape);
        const value = built(terms, other);
        expect(term.range).toBe(Math.max(-1, ...loose(shape)) + 1);
        for (const index of loose(shape)) expect(index >= MASKED || (term.mask >> index) & 1).toBeTruthy();
        expect(substitution.mentions(term, 1, 2)).toBe(loose(shape).some((index) => index === 1 || index === 2));
        expect(substitution.instantiate(substitution.shift(term, 1), [value])).toBe(term);
        expect(substitution.isInstance(substitution.instantiate(term, [value]), term, [value], 0, 1)).toBe(true);
        expect(substitution.isInstance(value, term, [value], 0, 1)).toBe(substitution.instantiate(term, [value]) === value);
      }),
    );
  });
});

test("a persistent array keeps each of its versions", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 600 }), fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 8 }), (length, writes) => {
      const versions = [[new PersistentArray(length, -1), new Array(length).fill(-1)]];
      for (const [index, item] of writes) {
        const [array, model] = versions.at(-1);
        versions.push([array.set(index % length, item), model.with(index % length, item)]);
      }
      for (const [array, model] of versions) expect(model.map((_, index) => array.get(index))).toEqual(model);
    }),
  );
});

describe("the kernel", () => {
  const check = (declarations, ...more) => workspace({ "P.F.trace.jsonl": traceOf(declarations) }).run("check", ".", ...more);

  test("accepts random terms of the calculus of constructions", () => {
    const files = fc
      .sample(libraries, { numRuns: 40, seed: 17 })
      .map((each, at) => [`P.F${at}.trace.jsonl`, traceOf(each, { file: `F${at}` })]);
    const { problems, declarations } = workspace(Object.fromEntries(files)).run("check", ".");
    expect([problems, declarations.ok]).toEqual([[], 40 * 16]);
  });

  test("is covariant in the codomain of a product, and invariant in its domain", () => {
    const report = check([
      ["family", arrow(sort(2), sort(2))],
      ["raised", arrow(sort(2), sort(3)), "family"],
      ["narrowed", arrow(sort(1), sort(2)), "family"],
      ["lowered", arrow(sort(2), sort(1)), "family"],
    ]);
    expect(Object.keys(refusals(report))).toEqual(["narrowed", "lowered"]);
  });

  test("keeps the statement of a proof that it refuses, and skips what needs a statement that it refuses", () => {
    const identity = forall("P", sort(0), arrow("P", "P"));
    const { problems } = check([
      ["wrong", identity, fun("P", sort(0), fun("p", "P", "P")), "proof"],
      ["user", identity, "wrong", "proof"],
      ["nonsense", app(sort(0), sort(0))],
      ["needy", sort(0), "nonsense"],
    ]);
    const outcomes = problems
      .filter(({ outcome }) => outcome)
      .map(({ declaration, outcome }) => `${declaration.split("?").at(-1)} ${outcome}`);
    expect(outcomes).toEqual(["wrong failed", "nonsense failed", "needy skipped"]);
  });

  test("stops at its budget, and goes on with the next declaration", () => {
    const numeral = forall("A", sort(0), arrow(arrow("A", "A"), arrow("A", "A")));
    const over = (body) => fun("A", sort(0), fun("f", arrow("A", "A"), body));
    const squares = Array.from({ length: 7 }, (_, at) => [
      `n${at + 1}`,
      numeral,
      over(app(`n${at}`, "A", app(`n${at}`, "A", "f"))),
    ]);
    const report = check(
      [
        ["truth", sort(0)],
        ["holds", arrow("truth", sort(0))],
        ["proof", "truth"],
        ["fact", app("holds", "proof")],
        ["n0", numeral, over(fun("x", "A", app("f", app("f", "x"))))],
        ...squares,
        ["slow", app("holds", app("n7", "truth", fun("x", "truth", "x"), "proof")), "fact", "proof"],
        ["quick", app("holds", app("n2", "truth", fun("x", "truth", "x"), "proof")), "fact", "proof"],
      ],
      "--budget",
      "5000",
    );
    expect(refusals(report)).toEqual({ slow: "slow: checking it takes more than the budget of 5000 steps" });
  });
});

describe("a seal over False", () => {
  const [ABSURD, SEALED, HIDDEN, GIVEN, PROMISED] = [2, 3, 4, 5, 6];
  const nodes = [
    ["sort", "Prop"],
    ["rel", 1],
    ["forall", "P", 0, 1],
    ...[["S"], ["S.impl"], ["S.impl", "X"], ["T"]].map((path) => ["name", ["P.F", ...path], "p"]),
  ];
  const nested = (label, role, inner, more) => [{ begin: label, role }, ...inner, { end: label, ...more }];
  const field = (constant, more) => ({ constant, type: ABSURD, ...more });
  const sealed = (more) => nested("S", "module", [field(SEALED)], more);
  const promise = { module: ["P.F", "T"] };

  test.for([
    [
      "a body that comes later and uses it",
      [...sealed(), ...nested("S.impl", "implementation", [field(HIDDEN, { proof: SEALED })])],
    ],
    [
      "a body that has a parameter",
      [
        ...nested("S.impl", "implementation", [...nested("X", "parameter", [field(GIVEN)]), field(HIDDEN, { proof: GIVEN })]),
        ...sealed(),
      ],
    ],
    [
      "a module type for its body",
      [...nested("T", "module type", [field(PROMISED)]), ...sealed({ type: promise, definition: promise })],
    ],
  ])("with %s is not clean", ([, lines]) => {
    const header = [{ format: "proofmill coq trace", version: 1, library: "P.F" }, { requires: [], constraints: [] }, { nodes }];
    const text = [...header, ...lines, { complete: true }].map((line) => `${JSON.stringify(line)}\n`).join("");
    const space = workspace({ "P.F.trace.jsonl": text });
    expect(space.run("check", ".").status).toBe(1);
    expect(space.command("query", "axioms", "coq:/P?F/S?p").stdout).toMatch(/S\?p \((unchecked|sealed)\)/);
  });
});
