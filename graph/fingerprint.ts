/** A hash of a term that is the same in every arena. It tells where a subterm stands in the source, and decides nothing. */
import { mix } from "./integer-table.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "./terms.ts";

export function fingerprinter(terms: Terms): (term: Term) => number {
  const known = new Map<Term, number>();
  const compute = (term: Term): number => {
    switch (terms.shape(term)) {
      case APPLICATION:
        return mix(fingerprint(terms.operator(term)), fingerprint(terms.argument(term)), 1);
      case BINDING:
        return mix(fingerprint(terms.domain(term)), fingerprint(terms.body(term)), fingerprint(terms.binder(term)));
      case VARIABLE:
        return mix(terms.variableIndex(term), 0, 2);
      default: {
        const text = terms.shape(term) === SYMBOL ? terms.symbolName(term).name : terms.literalValue(term);
        return [...text].reduce((hash, character) => mix(hash, character.codePointAt(0)!, 3), 4);
      }
    }
  };
  const fingerprint = (term: Term): number => {
    if (term !== NONE && !known.has(term)) known.set(term, compute(term));
    return known.get(term) ?? 0;
  };
  return fingerprint;
}
