/** What a constant is called once each top-level module is one flat theory. */
import { joinSteps, parseName, startsWithTheory } from "../../graph/names.ts";
import { SYMBOL, type Term, type Terms } from "../../graph/terms.ts";
import { replacer } from "../../graph/traversal.ts";
import { type ModuleUri, outermostModule } from "../../graph/uri.ts";

/**
 * `T/N?c` becomes `T?N/c`. MMT would take a name that starts with `[R]` for part of a realization, so such a name gets a step in
 * front: a keyword of MMT's, which no source can have used.
 */
export function flatName(module: ModuleUri, name: string): string {
  const flat = joinSteps([parseName(module.slice(outermostModule(module).length)), name]);
  return startsWithTheory(flat) ? joinSteps(["include", flat]) : flat;
}

/** Gives each symbol of a term its flat name. */
export function flatTerms(terms: Terms): (term: Term) => Term {
  return replacer(terms, (term) => {
    if (terms.shape(term) !== SYMBOL) return undefined;
    const { module, name } = terms.symbolName(term);
    return terms.symbol(outermostModule(module), flatName(module, name));
  });
}
