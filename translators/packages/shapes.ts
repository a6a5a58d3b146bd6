/** Sequents in a form that can be compared between articles, whose symbols differ until they are bound. */
import { createHash } from "node:crypto";
import { APPLICATION, BINDING, LITERAL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { compareText, type SymbolName } from "../../graph/uri.ts";
import { symbolKey } from "../../logics/hol/packages.ts";
import { HOL, PRIMITIVE_CONSTANTS, PRIMITIVE_TYPES, type Sequent } from "../../logics/hol/syntax.ts";

/** The primitive types and constants, by their keys. */
export const PRIMITIVES: ReadonlyMap<string, SymbolName> = new Map([
  ...Object.keys(PRIMITIVE_TYPES).map((name) => [symbolKey("type", name), { module: HOL, name }] as const),
  ...PRIMITIVE_CONSTANTS.map((name) => [symbolKey("constant", name), { module: HOL, name }] as const),
]);

export interface Shape {
  /** A hash that does not depend on the type operators and the constants, primitive or not. */
  readonly shape: string;
  /** These, in the order of their first occurrence. */
  readonly symbols: readonly Term[];
}

/** The order of the hypotheses does not count. Those of one shape are put in order by the keys of their symbols. */
export function shapeOf(terms: Terms, { hypotheses, conclusion }: Sequent, keyOf: (symbol: Term) => string): Shape {
  const keyed = hypotheses.map((term) => {
    const { shape, symbols } = shapeOfTerms(terms, [conclusion, term]);
    return { term, key: JSON.stringify([shape, symbols.map(keyOf)]) };
  });
  keyed.sort((left, right) => compareText(left.key, right.key));
  return shapeOfTerms(terms, [conclusion, ...keyed.map(({ term }) => term)]);
}

function shapeOfTerms(terms: Terms, roots: readonly Term[]): Shape {
  const numbers = new Map<Term, number>();
  const symbols: Term[] = [];
  const hash = createHash("sha256");
  const describe = (term: Term): string => {
    switch (terms.shape(term)) {
      case APPLICATION:
        return `${visit(terms.operator(term))} ${visit(terms.argument(term))}`;
      case BINDING:
        return `${visit(terms.domain(term))}.${visit(terms.body(term))}`;
      case VARIABLE:
        return `#${terms.variableIndex(term)}`;
      case LITERAL:
        return terms.symbolName(terms.literalType(term)).name + JSON.stringify(terms.literalValue(term));
      default:
        symbols.push(term);
        return "?";
    }
  };
  const visit = (term: Term): number => {
    if (!numbers.has(term)) {
      hash.update(`${describe(term)}\n`);
      numbers.set(term, numbers.size);
    }
    return numbers.get(term)!;
  };
  return { shape: hash.update(roots.map(visit).join()).digest("base64"), symbols };
}
