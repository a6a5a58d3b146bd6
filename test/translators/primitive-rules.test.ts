/** The preludes for Coq's primitives, in our λΠ kernel. test/corpus/coq-primitives.test.ts has more cases, for dk and Lambdapi. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { VARIABLE } from "../../graph/terms.ts";
import { OPERATIONS } from "../../logics/cic/kernel/arithmetic.ts";
import { PRIMITIVE_PRELUDES } from "../../translators/cumulativity/primitives.ts";
import { array, arrayAssertions, assertionsOf, HEADER, string, word } from "../support/primitive-cases.ts";
import { checkLast, library } from "../support/theories.ts";

const textOf = (name) => readFileSync(new URL(`../../data/preludes/${name}.dk`, import.meta.url), "utf8");
const { lookup } = library(Object.fromEntries(["codes", ...PRIMITIVE_PRELUDES].map((name) => [name, textOf(name)])));
const preludeNamed = (name) => lookup(`lib://test?${name}`);

/** What the kernel has against a module over the preludes. */
function complaints(lines, options = {}) {
  const { last } = library({ client: HEADER + lines.join("\n") });
  return checkLast({ last, lookup }, { eta: true, ...options }).findings.map(({ message }) => message);
}

describe.for(PRIMITIVE_PRELUDES)("the prelude %s", (name) => {
  test("is well typed", () => {
    expect(checkLast({ last: preludeNamed(name), lookup }, { eta: true }).findings).toEqual([]);
  });

  test("is orthogonal, so that the order in which a checker tries its rules does not matter", () => {
    const { terms, declarations } = preludeNamed(name);
    const sides = declarations.filter(({ kind }) => kind === "rule").map(({ left }) => left);
    const heads = new Set(sides.map((left) => terms.head(left)));
    const leavesOf = (term) => [terms.head(term), ...terms.arguments(term).flatMap(leavesOf)];
    const overlap = (first, second) =>
      [first, second].some((term) => terms.shape(term) === VARIABLE) ||
      (terms.head(first) === terms.head(second) &&
        terms.arguments(first).every((operand, at) => overlap(operand, terms.arguments(second)[at])));
    const faulty = sides.filter((left, position) => {
      const leaves = leavesOf(left).slice(1);
      const variables = leaves.filter((leaf) => terms.shape(leaf) === VARIABLE);
      return (
        new Set(variables).size < variables.length ||
        leaves.some((leaf) => heads.has(leaf)) ||
        sides.slice(0, position).some((earlier) => overlap(earlier, left))
      );
    });
    expect(faulty.map((left) => terms.symbolName(terms.head(left)).name)).toEqual([]);
  });
});

test.for([...OPERATIONS.keys()])("%s gives what BigInt and doubles give, and not a near miss", (name) => {
  expect(complaints(assertionsOf(name, { edges: 50, random: 25 }))).toEqual([]);
});

test("arrays behave as plain ones do, and are convertible with their literals", () => {
  expect(complaints(arrayAssertions(30))).toEqual([]);
});

test("the longest arrays and strings take few steps", () => {
  const huge = word((1n << 63n) - 1n);
  const made = `(arrays.arraymake Result ${huge} case0)`;
  const changed = `(arrays.arrayset Result ${made} ${word(4194302)} case1)`;
  const joined = `(strings.string_cat ${string("ab")} (strings.string_make ${huge} ${word(256 + 99)}))`;
  const lines = [
    `#ASSERT (arrays.arraylength Result ${made} Result carry0) == (carry0 ${word(4194303)}).`,
    `#ASSERT (arrays.arrayget Result ${changed} ${word(4194302)}) == case1.`,
    `#ASSERT (arrays.arrayset Result ${changed} ${word(4194302)} case0) == ${made}.`,
    `#ASSERT (strings.string_length ${joined}) == ${word(16777211)}.`,
    `#ASSERT (strings.string_sub ${joined} ${word(1)} ${word(3)}) == ${string("bcc")}.`,
    `#ASSERT (strings.string_sub ${joined} ${word(16777209)} ${huge}) == ${string("cc")}.`,
  ];
  expect(complaints(lines, { budget: 100_000 })).toEqual([]);
});

describe("a module that is written by hand gets no value that Coq does not have", () => {
  test.for(["words.word", "words.fitting", "doubles.float", "doubles.signed", "arrays.stored", "strings.stored"])(
    "it may not name %s",
    (symbol) => {
      expect(complaints([`def stolen := ${symbol}.`])).toEqual([expect.stringContaining("private")]);
    },
  );

  test("a literal is cut to 63 bits, and loses its leading zeros", () => {
    const lines = [
      `#ASSERT ${word((1n << 64n) + (1n << 63n) + 5n)} == ${word(5)}.`,
      `#ASSERT (words.literal (bits.b1 (bits.b0 bits.end))) == ${word(1)}.`,
      `#ASSERT (words.bitsOf ${word(6)}) == (bits.b0 (bits.b1 (bits.b1 bits.end))).`,
    ];
    expect(complaints(lines)).toEqual([]);
  });

  test("an array whose tree is too small for its length still keeps what is set", () => {
    const hollow = array("Result", [], "case0").replace("bits.end", "words.n63");
    const changed = `(arrays.arrayset Result ${hollow} ${word(40)} case1)`;
    const lines = [40, 8].map((index) => `#ASSERT (arrays.arrayget Result ${changed} ${word(index)}) == case${+(index === 40)}.`);
    expect(complaints(lines)).toEqual([]);
  });
});
