/**
 * Hashes by which two versions of a declaration are compared. They ignore the names of variables, and know a symbol of the library only by
 * its place among the outline's `uses`, so they outlast a renaming.
 */
import { mix } from "./integer-table.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, VARIABLE } from "./terms.ts";
import { interfaceTerms, proofOf, type Theory } from "./theory.ts";
import { isFoundation } from "./uri.ts";

/** `stated` counts the uses that the statement has. The proof of a definition is its body. */
export type Digest = readonly [statement: string, proof: string, stated: number];

export function digestsOf({ terms, declarations }: Theory): Digest[] {
  const [visits, lows, highs] = [new Int32Array(terms.size), new Int32Array(terms.size), new Int32Array(terms.size)];
  let [round, symbols] = [0, 0];
  const set = (term: Term, low: number, high: number): void => {
    [lows[term], highs[term]] = [low, high];
  };
  const spell = (term: Term, text: string): void => {
    let [low, high] = [1, 2];
    for (let at = 0; at < text.length; at++)
      [low, high] = [mix(low, text.charCodeAt(at), high), mix(high, low, text.charCodeAt(at))];
    set(term, low, high);
  };
  const pair = (term: Term, first: Term, second: Term, tag: number): void => {
    visit(first);
    visit(second);
    const low = mix(lows[first]!, lows[second]!, tag ^ highs[first]!);
    set(term, low, mix(highs[second]!, highs[first]!, low + lows[second]!));
  };
  const visit = (term: Term): void => {
    if (term === NONE || visits[term] === round) return;
    visits[term] = round;
    const shape = terms.shape(term);
    if (shape === APPLICATION) pair(term, terms.operator(term), terms.argument(term), 1);
    else if (shape === BINDING) {
      if (lows[terms.binder(term)] === 0) spell(terms.binder(term), terms.symbolName(terms.binder(term)).name);
      pair(term, terms.domain(term), terms.body(term), lows[terms.binder(term)]!);
    } else if (shape === VARIABLE) set(term, mix(terms.variableIndex(term), 3, 4), 5);
    else if (shape !== SYMBOL) spell(term, `"${terms.literalValue(term)}`);
    else if (isFoundation(terms.symbolName(term).module)) spell(term, terms.symbolName(term).name);
    else set(term, mix(++symbols, 6, 7), 8);
  };
  const hex = (value: number): string => (value >>> 0).toString(16).padStart(8, "0");
  const hashOf = (roots: readonly Term[]): string => {
    let [low, high] = [0, 0];
    for (const root of roots) {
      visit(root);
      [low, high] = [mix(low, lows[root]!, 9), mix(high, highs[root]!, low)];
    }
    return hex(low) + hex(high);
  };
  return declarations.map((declaration) => {
    [round, symbols] = [round + 1, 0];
    const roots = interfaceTerms(declaration);
    const statement = hashOf(declaration.kind === "constant" ? roots.slice(0, 1) : roots);
    const stated = symbols;
    // Attributes hold places in the source, and are not compared. Their symbols are numbered all the same.
    for (const root of [...roots, proofOf(declaration)]) visit(root);
    return [
      statement,
      declaration.kind === "constant" && declaration.definiens !== NONE ? hashOf([declaration.definiens]) : "",
      stated,
    ];
  });
}
