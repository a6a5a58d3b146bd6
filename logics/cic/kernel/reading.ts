/** Turns the terms of a theory graph into the kernel's. A name becomes the global that it means. */
import { APPLICATION, NONE, type Term as Stored } from "../../../graph/terms.ts";
import type { Theory } from "../../../graph/theory.ts";
import type { SymbolName } from "../../../graph/uri.ts";
import { isQuality } from "../instances.ts";
import { bytesOfString } from "../strings.ts";
import { Cic, type CicTerm } from "../syntax.ts";
import { scaled } from "./arithmetic.ts";
import type { Global } from "./globals.ts";
import { Refusal } from "./refusal.ts";
import { parseLevel, parseQuality, parseSort } from "./sorts.ts";
import { globalOf, type Term, type Terms } from "./terms.ts";

export type Reader = (stored: Stored) => Term;

/** A function that reads the terms of one unit, and remembers what it has read. */
export function readerOf(unit: Theory, terms: Terms, meaning: (name: SymbolName) => Global): Reader {
  const cic = new Cic(unit.terms);
  const source = unit.terms;
  /** The id of what each stored term has been read as. */
  const known = new Int32Array(source.size);
  const stack: Term[] = [];

  const read = (stored: Stored): Term => {
    if (known[stored] !== 0) return terms.all[known[stored]!]!;
    if (stored === NONE) throw new Refusal("unreadable", undefined, "a part of a term is missing");
    const isPlainApplication = source.shape(stored) === APPLICATION && cic.arity(source.head(stored)) === 0;
    const term = isPlainApplication ? application(stored) : build(cic.view(stored));
    known[stored] = term.id;
    return term;
  };

  /** Most terms are applications, so they are read without a view. */
  const application = (stored: Stored): Term => {
    const base = stack.length;
    for (let rest = stored; source.shape(rest) === APPLICATION; rest = source.operator(rest))
      stack.push(read(source.argument(rest)));
    const operands = stack.splice(base).reverse();
    return terms.apply(read(source.head(stored)), operands);
  };

  const build = (view: CicTerm): Term => {
    switch (view.kind) {
      case "variable":
        return terms.variable(view.index);
      case "reference":
        return terms.reference(
          meaning(unit.terms.symbolName(view.symbol)),
          view.levels.map((word) => (isQuality(word) ? parseQuality(word) : parseLevel(word))),
        );
      case "sort":
        return terms.sort(parseSort(view.sort));
      case "product":
      case "abstraction":
        return terms.binding(view.kind === "product" ? "product" : "lambda", view.name, read(view.domain), read(view.body));
      case "let":
        return terms.binding(
          "let",
          view.name,
          view.type === NONE ? terms.absent : read(view.type),
          read(view.body),
          read(view.value),
        );
      case "application":
        return terms.apply(read(view.head), view.operands.map(read));
      case "cast":
      case "vmCast":
      case "nativeCast":
        return terms.compound(view.kind === "cast" ? "cast" : "computation", read(view.term), [read(view.type)]);
      case "match":
      case "invert":
        return terms.compound(view.kind, read(view.subject), [view.family, view.motive, ...view.branches].map(read));
      case "fix":
      case "cofix": {
        const { kind, names, types, bodies, chosen, decreasing } = view;
        const counts = [types.length, bodies.length, kind === "fix" ? decreasing.length : names.length + decreasing.length];
        if (counts.some((count) => count !== names.length) || !(chosen < names.length))
          throw new Refusal("unreadable", undefined, `the lists of a ${kind} differ in length`);
        return terms.compound(kind, terms.group(names, decreasing), [...types, ...bodies].map(read), chosen);
      }
      case "project":
        if (view.field < 0) throw new Refusal("unreadable", undefined, "the source does not say which field a projection takes");
        return terms.compound("projection", read(view.subject), [read(view.record)], view.field);
      case "int":
      case "float":
      case "string": {
        const type = globalOf(read(view.type));
        const value = LITERAL_PARSERS[view.kind](view.value);
        if (type === undefined || value === undefined)
          throw new Refusal("unreadable", undefined, `${view.value} is no ${view.kind}`);
        return terms.literal(type, value);
      }
      case "array":
        return terms.compound("array", read(view.family), [view.type, view.default, ...view.elements].map(read));
      case "instantiate":
        throw new Refusal("unreadable", undefined, "a section is still open");
    }
  };

  return read;
}

export const LITERAL_PARSERS = { int: parseInteger, float: parseHexadecimal, string: bytesOfString };

function parseInteger(text: string): bigint | undefined {
  return /^\d{1,19}$/.test(text) && BigInt(text) < 1n << 63n ? BigInt(text) : undefined;
}

const SPECIAL_FLOATS = new Map([
  ["nan", Number.NaN],
  ["infinity", Number.POSITIVE_INFINITY],
  ["neg_infinity", Number.NEGATIVE_INFINITY],
]);

/** Such as `-0x1.8p+3`. */
function parseHexadecimal(text: string): number | undefined {
  const [, sign, whole, fraction = "", exponent = "0"] =
    /^(-?)0x([01])(?:\.([\da-f]{0,13}))?(?:p([+-]?\d{1,4}))?$/.exec(text) ?? [];
  if (whole === undefined) return SPECIAL_FLOATS.get(text);
  const magnitude = scaled(Number.parseInt(whole + fraction, 16), Number(exponent) - 4 * fraction.length);
  return sign === "-" ? -magnitude : magnitude;
}
