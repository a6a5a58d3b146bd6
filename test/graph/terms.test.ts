import fc from "fast-check";
import { expect, test } from "vitest";
import { IntegerTable } from "../../graph/integer-table.ts";
import { components, shortestPath } from "../../graph/order.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, Terms } from "../../graph/terms.ts";
import { copier, looseVariables } from "../../graph/traversal.ts";
import { moduleNameOf, moduleUri, namespaceOf } from "../../graph/uri.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { build, shapeOf, tree } from "../support/arbitraries.ts";

function mapVariables(node, replace, depth = 0) {
  if ("variable" in node) return node.variable < depth ? node : replace(node.variable - depth, depth);
  if ("operator" in node)
    return { operator: mapVariables(node.operator, replace, depth), argument: mapVariables(node.argument, replace, depth) };
  if (!("binder" in node)) return node;
  return {
    ...node,
    domain: node.domain && mapVariables(node.domain, replace, depth),
    body: mapVariables(node.body, replace, depth + 1),
  };
}
const shifted = (node, amount) => mapVariables(node, (index, depth) => ({ variable: index + depth + amount }));

test("terms are the same handle exactly when they are equal up to bound names, if names are ignored", () => {
  const terms = new Terms("ignore");
  const seen = new Map();
  fc.assert(
    fc.property(tree, (node) => {
      const term = build(terms, node);
      const own = new Terms();
      const shape = shapeOf(own, build(own, node));
      expect(shapeOf(terms, term)).toBe(shape);
      expect(seen.get(shape) ?? term).toBe(term);
      seen.set(shape, term);
    }),
    { numRuns: 2000 },
  );
});

test("names keep terms apart unless they are ignored", () => {
  const identities = (terms) => ["x", "y"].map((name) => new LambdaPi(terms).abstraction(name, NONE, terms.variable(0)));
  expect(new Set(identities(new Terms())).size).toBe(2);
  expect(new Set(identities(new Terms("ignore"))).size).toBe(1);
});

test("a term knows its highest loose variable", () => {
  fc.assert(
    fc.property(tree, (node) => {
      const terms = new Terms();
      const loose = new Set();
      mapVariables(node, (index) => loose.add(index));
      expect(looseVariables(terms, build(terms, node))).toEqual(loose);
      expect(terms.looseRange(build(terms, node))).toBe(Math.max(-1, ...loose) + 1);
    }),
  );
});

test("substitution on the DAG agrees with substitution on trees", () => {
  const terms = new Terms();
  const substitution = new Substitution(terms);
  fc.assert(
    fc.property(tree, fc.array(tree, { maxLength: 3 }), (body, values) => {
      const expected = mapVariables(body, (index, depth) =>
        index < values.length ? shifted(values.at(-1 - index), depth) : { variable: index + depth - values.length },
      );
      expect(
        substitution.instantiate(
          build(terms, body),
          values.map((value) => build(terms, value)),
        ),
      ).toBe(build(terms, expected));
    }),
  );
});

test("substituting in and copying a term whose tree has 2²⁰⁰ leaves visits only its DAG", () => {
  const terms = new Terms();
  const tower = (leaf) => Array.from({ length: 200 }).reduce((term) => terms.application(term, term), leaf);
  const instance = new Substitution(terms).instantiate(tower(terms.variable(0)), [terms.symbol("?m", "a")]);
  expect(instance).toBe(tower(terms.symbol("?m", "a")));
  const target = new Terms();
  copier(terms, target)(instance);
  expect(target.size).toBe(202);
});

test("an integer table behaves as a map, also after it is cleared", () => {
  const key = fc.tuple(fc.integer({ min: -40, max: 40 }), fc.nat(9), fc.nat(1));
  const table = new IntegerTable();
  fc.assert(
    fc.property(fc.array(key, { maxLength: 900, size: "max" }), key, (keys, probe) => {
      table.clear();
      const model = new Map();
      for (const [index, triple] of keys.entries()) {
        table.set(...triple, index + 1);
        model.set(String(triple), index + 1);
      }
      expect([...keys, probe].map((triple) => table.get(...triple))).toEqual(
        [...keys, probe].map((triple) => model.get(String(triple)) ?? 0),
      );
    }),
    { numRuns: 40 },
  );
});

test("any module name survives its URI", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), (name) => {
      expect([namespaceOf(moduleUri("lib://p", name)), moduleNameOf(moduleUri("lib://p", name))]).toEqual(["lib://p", name]);
    }),
  );
});

test("components come after what they need, and cycles are found", () => {
  const edges = { a: ["b"], b: ["c", "d"], c: ["b"], d: [] };
  expect(components(["a"], (node) => edges[node])).toEqual([["d"], ["b", "c"], ["a"]]);
  expect(shortestPath("a", "d", (node) => edges[node])).toEqual(["a", "b", "d"]);
  expect(components([0], (node) => (node < 100_000 ? [node + 1] : []))).toHaveLength(100_001);
});
