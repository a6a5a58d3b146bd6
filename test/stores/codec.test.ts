import fc from "fast-check";
import { expect, test } from "vitest";
import { outlineOf } from "../../graph/outline.ts";
import { NONE, Terms } from "../../graph/terms.ts";
import { decodeTheory, encodeTheory } from "../../stores/codec.ts";
import { decodeOutline, encodeOutline } from "../../stores/outline-codec.ts";
import { build, shapeOf, tree } from "../support/arbitraries.ts";
import { readDedukti } from "../support/theories.ts";

const same = (uri) => uri;
const constant = (name, type, definiens, opaque) => ({ kind: "constant", name, type, definiens, opaque, attributes: [] });

test("decoding undoes encoding", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.string({ unit: "binary" }), tree, tree, fc.boolean())), (rows) => {
      const terms = new Terms();
      const declarations = rows.map(([name, type, body, opaque]) =>
        constant(name, build(terms, type), build(terms, body), opaque),
      );
      const encoded = encodeTheory({ uri: "?m", meta: "l://l?l", terms, declarations });
      const decoded = decodeTheory(encoded.statements, encoded.proofs, same);
      const plain = (theory) =>
        theory.declarations.map((one) => ({
          ...one,
          type: shapeOf(theory.terms, one.type),
          definiens: shapeOf(theory.terms, one.definiens),
        }));
      expect(plain(decoded)).toEqual(plain({ terms, declarations }));
      expect(encodeTheory(decoded)).toEqual(encoded);
      // A decoded arena is hash-consed like any other.
      for (const [index, [, type]] of rows.entries()) expect(build(decoded.terms, type)).toBe(decoded.declarations[index].type);
    }),
  );
});

const EVERY_KIND =
  "#REQUIRE n. A : Type. defacu o [A, n.e]. {r} [x : A] o x _ --> x. #ASSERT A : Type. [x] o ( --> x. thm t : A := n.e.";

test("every kind of declaration, and the outline, survive", () => {
  const { theory, sourceMap } = readDedukti(EVERY_KIND);
  const encoded = encodeTheory(theory);
  const decoded = decodeTheory(encoded.statements, encoded.proofs, same);
  expect(decoded.declarations.map(({ kind }) => kind)).toEqual([
    "include",
    "constant",
    "constant",
    "rule",
    "directive",
    "gap",
    "constant",
  ]);
  expect(encodeTheory(decoded)).toEqual(encoded);
  expect(decodeOutline(encodeOutline(outlineOf(theory, sourceMap)))).toEqual(outlineOf(theory, sourceMap));
});

test("the statements' bytes depend on neither proofs nor layout, and load without the proofs", () => {
  const first = encodeTheory(readDedukti("A : Type. a : A. thm t : A := a. def d : A -> A := y : A => y.").theory);
  const second = encodeTheory(
    readDedukti("A : Type.\na : A. (; ;) thm t : A := (x : A => x) a. def d : A -> A := y : A => y.").theory,
  );
  expect(second.statements).toEqual(first.statements);
  expect(second.proofs).not.toEqual(first.proofs);
  const [, , proved, defined] = decodeTheory(first.statements, undefined, same).declarations;
  expect([proved.definiens === NONE, defined.definiens === NONE]).toEqual([true, false]);
});

test("a term whose tree has 2¹⁰⁰ leaves takes a few hundred bytes", () => {
  const terms = new Terms();
  const tower = Array.from({ length: 100 }).reduce(
    (term) => terms.application(term, term),
    terms.literal(terms.symbol("?m", "int"), "7"),
  );
  const { statements } = encodeTheory({ uri: "?m", meta: "l://l?l", terms, declarations: [constant("c", tower, NONE, false)] });
  expect(statements.length).toBeLessThan(300);
  expect(decodeTheory(statements, undefined, same).terms.size).toBe(terms.size);
});

test("bytes that end early are refused", () => {
  const { statements } = encodeTheory(readDedukti(EVERY_KIND).theory);
  for (let length = 0; length < statements.length; length++) {
    expect(() => decodeTheory(statements.subarray(0, length), undefined, same)).toThrow(RangeError);
  }
});
