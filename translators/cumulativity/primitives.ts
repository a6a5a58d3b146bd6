/** Primitive numbers, strings and arrays in the encoding `codes`. Their values can be written, and their operations do not compute. */
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Entry } from "../../logics/cic/environment.ts";
import { type Context, EMPTY_CONTEXT } from "../../logics/cic/inference.ts";
import { bytesOfString } from "../../logics/cic/strings.ts";
import type { CicTerm } from "../../logics/cic/syntax.ts";
import type { Codes } from "./codes.ts";
import { generate } from "./declarations.ts";

/** The files of data/preludes that the primitives are written over, besides `codes`. */
export const PRIMITIVE_PRELUDES: readonly string[] = [];

/** int!of : Bits → int, and array!of : ΠA. Items A → A → array A. It says whether it has declared the constant. */
export function declarePrimitive(codes: Codes, entry: Entry): boolean {
  const { target, inference, logic, environment } = codes;
  if (!entry.primitive?.endsWith("_type")) return false;
  target.emit({ ...entry.constant, type: codes.type(entry.type, EMPTY_CONTEXT), definiens: NONE, attributes: [] });
  const { binders } = inference.telescope(entry.type, 1);
  const type = codes.bind("product", binders, EMPTY_CONTEXT, (context) => {
    if (binders.length === 0) return logic.arrow(codes.prelude("Bits"), codes.type(entry.symbol, context));
    const element = environment.terms.variable(0);
    const [items, one] = [codes.prelude("Items", codes.code(element, context)), codes.type(element, context)];
    const array = codes.type(environment.terms.application(entry.symbol, element), context);
    return logic.arrow(items, logic.arrow(codes.substitution.shift(one, 1), codes.substitution.shift(array, 2)));
  });
  generate(target, codes.symbol(entry, "!of"), type, { certificate: "literal" });
  return true;
}

export function primitiveValue(
  codes: Codes,
  view: Extract<CicTerm, { kind: "int" | "float" | "string" | "array" }>,
  context: Context,
): Term {
  const { terms } = codes.target;
  const entry = codes.environment.atHead(view.kind === "array" ? view.family : view.type);
  if (entry === undefined) throw new InputError("a primitive value has no primitive type");
  const of = codes.symbol(entry, "!of");
  if (view.kind === "string") return terms.application(of, stringBits(codes, view.value));
  if (view.kind !== "array") {
    // A float is the bytes of its text, which Coq prints in one way only.
    const number =
      view.kind === "int" && /^\d{1,20}$/.test(view.value) ? view.value : `0x${Buffer.from(view.value).toString("hex")}`;
    return terms.application(of, bitsOf(codes, BigInt(number)));
  }
  const code = codes.code(view.type, context);
  const element = (term: Term): Term => codes.check(term, view.type, context);
  const items = view.elements.reduceRight(
    (rest, each) => codes.prelude("item", code, element(each), rest),
    codes.prelude("none", code),
  );
  return terms.apply(codes.applied(of, entry.type, [view.type], context), [items, element(view.default)]);
}

function bitsOf(codes: Codes, number: bigint | number): Term {
  return [...number.toString(2)].reduce((higher, bit) => codes.prelude(`b${bit}`, higher), codes.prelude("end"));
}

const LONGEST_STRING = 1 << 20;

/** A balanced tree of its bytes, so that a long string is no deep term. */
function stringBits(codes: Codes, spelling: string): Term {
  const bytes = bytesOfString(spelling);
  if (bytes === undefined) throw new InputError("a primitive string is not spelled as one");
  if (bytes.length > LONGEST_STRING)
    throw new InputError(`it has a string that is longer than the limit of ${LONGEST_STRING} bytes`);
  const leaves = new Map([...new Set(bytes)].map((byte) => [byte, bitsOf(codes, byte.charCodeAt(0))]));
  const tree = (from: number, to: number): Term => {
    if (to - from <= 1) return to === from ? codes.prelude("end") : leaves.get(bytes[from]!)!;
    const middle = (from + to) >> 1;
    return codes.prelude("append", tree(from, middle), tree(middle, to));
  };
  return tree(0, bytes.length);
}
