/** The literals of Coq's primitive types, as terms over the preludes. */
import { InputError } from "../../../graph/problem.ts";
import type { Term } from "../../../graph/terms.ts";
import type { Context } from "../../../logics/cic/inference.ts";
import { EXPONENT_SHIFT, type Scalar } from "../../../logics/cic/kernel/arithmetic.ts";
import { LITERAL_PARSERS } from "../../../logics/cic/kernel/reading.ts";
import { binaryParts } from "../../../logics/cic/primitives.ts";
import type { CicTerm } from "../../../logics/cic/syntax.ts";
import type { Codes } from "../codes.ts";
import { injectionInto, inPrelude } from "./preludes.ts";

const LONGEST_STRING = 1 << 20;

export function primitiveValue(
  codes: Codes,
  view: Extract<CicTerm, { kind: "int" | "float" | "string" | "array" }>,
  context: Context,
): Term {
  if (view.kind === "array") {
    const code = codes.code(view.type, context);
    const element = (term: Term): Term => codes.check(term, view.type, context);
    const items = treeOf(codes, code, view.elements.map(element));
    return inPrelude(codes, "arrays", "literal", code, bitsOf(codes, view.elements.length), items, element(view.default));
  }
  const injection = injectionInto(codes, view.type, view.kind);
  if (injection === undefined) throw new InputError("a primitive value has no primitive type");
  const value = LITERAL_PARSERS[view.kind](view.value);
  if (value === undefined) throw new InputError(`a primitive ${view.kind} is not spelled as one`);
  return codes.target.terms.application(injection, inCarrier(codes, value));
}

function inCarrier(codes: Codes, value: Scalar): Term {
  if (typeof value === "bigint") return inPrelude(codes, "words", "literal", bitsOf(codes, value));
  return typeof value === "number" ? floatOf(codes, value) : stringOf(codes, value);
}

function bitsOf(codes: Codes, number: bigint | number): Term {
  const digits = [...number.toString(2).replace(/^0/, "")];
  return digits.reduce((higher, digit) => inPrelude(codes, "bits", `b${digit}`, higher), inPrelude(codes, "bits", "end"));
}

function floatOf(codes: Codes, value: number): Term {
  if (Number.isNaN(value)) return inPrelude(codes, "doubles", "nan");
  const { isNegative, mantissa, exponent } = binaryParts(value);
  const sign = inPrelude(codes, "bits", isNegative ? "yes" : "no");
  if (!Number.isFinite(value)) return inPrelude(codes, "doubles", "infinity", sign);
  return inPrelude(codes, "doubles", "literal", sign, bitsOf(codes, mantissa), bitsOf(codes, exponent + EXPONENT_SHIFT));
}

/** Each character of `bytes` is one byte. */
function stringOf(codes: Codes, bytes: string): Term {
  if (bytes.length > LONGEST_STRING)
    throw new InputError(`it has a string that is longer than the limit of ${LONGEST_STRING} bytes`);
  const byteOf = (character: string): Term => inPrelude(codes, "strings", "byte", bitsOf(codes, character.charCodeAt(0)));
  const known = new Map([...new Set(bytes)].map((character) => [character, byteOf(character)]));
  const items = Array.from(bytes, (character) => known.get(character)!);
  const tree = treeOf(codes, inPrelude(codes, "strings", "Byte"), items);
  return inPrelude(codes, "strings", "literal", bitsOf(codes, bytes.length), tree);
}

/** The Braun tree of arrays.dk: the first item is at the root, and the others go to the left and to the right in turn. */
function treeOf(codes: Codes, code: Term, items: readonly Term[]): Term {
  const leaf = inPrelude(codes, "arrays", "leaf", code);
  const node = inPrelude(codes, "arrays", "node", code);
  const subtree = (first: number, stride: number): Term =>
    first >= items.length
      ? leaf
      : codes.target.terms.apply(node, [
          items[first]!,
          subtree(first + stride, 2 * stride),
          subtree(first + 2 * stride, 2 * stride),
        ]);
  return subtree(0, 1);
}
