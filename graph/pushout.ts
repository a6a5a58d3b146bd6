/**
 * The pushout of a flat theory along a morphism `m` out of a part of what it sees ("A Scalable Module System", example 15). Each
 * constant outside the domain of `m` has a copy `c : m'(A) = m'(d)`, where `m'` extends `m` by sending each of them to its copy.
 */
import { NONE, SYMBOL, type Term } from "./terms.ts";
import { gapFor, mapTerms, type Theory } from "./theory.ts";
import { replacer } from "./traversal.ts";
import type { ModuleUri } from "./uri.ts";

export interface Pushout {
  /** Declaration for declaration the given theory, in the same arena. A gap stands for each constant in the domain of `m`. */
  readonly theory: Theory;
  /** `m'` */
  readonly morphism: (term: Term) => Term;
}

/**
 * `image` is `m`: it gives `NONE` for a term that it does not map. It may map whole applications, to reduce them on the way, and is
 * handed `m'` for their parts. The copies lie in the theory `uri`.
 */
export function pushout(
  source: Theory,
  image: (term: Term, extended: (term: Term) => Term) => Term,
  uri: ModuleUri = source.uri,
): Pushout {
  const { terms } = source;
  const morphism: (term: Term) => Term = replacer(terms, (term) => {
    const mapped = image(term, morphism);
    if (mapped !== NONE) return mapped;
    const symbol = terms.shape(term) === SYMBOL ? terms.symbolName(term) : undefined;
    return symbol?.module === source.uri ? terms.symbol(uri, symbol.name) : undefined;
  });
  const declarations = source.declarations.map((declaration) =>
    declaration.kind === "constant" && image(terms.symbol(source.uri, declaration.name), morphism) !== NONE
      ? gapFor(declaration)
      : mapTerms(declaration, morphism),
  );
  return { theory: { ...source, uri, declarations }, morphism };
}
