/**
 * The images of a library's rewrite rules. All libraries of a run share the connectives of the prelude, whose meaning is fixed there. So a
 * rule may give meaning to a symbol of its own library, and one about the logic alone must hold in the prelude already.
 */
import { InputError } from "../../graph/problem.ts";
import { SYMBOL, type Term } from "../../graph/terms.ts";
import { mapTerms, type Rule, type Theory } from "../../graph/theory.ts";
import { copier, SymbolFinder } from "../../graph/traversal.ts";
import { isFoundation } from "../../graph/uri.ts";
import { Kernel } from "../../logics/lambda-pi/kernel/kernel.ts";
import { DEFAULT_KERNEL_OPTIONS } from "../../logics/lambda-pi/kernel/options.ts";
import { Rejection } from "../../logics/lambda-pi/kernel/rejection.ts";
import type { Embedding } from "./embedding.ts";

const DECODERS = ["Prf", "Prf_c", "El", "Els", "mono"];

/** It gives no rule for one that the prelude makes hold, and fails for one that would change the logic. */
export function imageOfRule(rule: Rule, embedding: Embedding, prelude: Theory, budget: number): Rule | undefined {
  const { terms } = embedding.logic;
  const image = mapTerms(rule, embedding.image) as Rule;
  // `Prf_c` is defined, so it can have no rules. Coercions make up for the difference.
  const isClassical = embedding.targetOf(terms.head(rule.left)) === "Prf_c";
  const left = isClassical ? embedding.own("Prf", ...terms.arguments(image.left)) : image.left;
  if (isAboutOwnSymbol(embedding, rule.left)) return { ...image, left };
  if (areConvertibleIn(prelude, embedding, left, image.right, budget)) return undefined;
  throw new InputError("it is a rule about the logic's own symbols that does not hold in Ecumenical STT");
}

/** Whether a pattern is `c …`, or decodes `c …` as `Prf (c …)` does, for a symbol `c` that is not the logic's. */
function isAboutOwnSymbol(embedding: Embedding, pattern: Term): boolean {
  const { terms } = embedding.logic;
  const head = terms.head(pattern);
  const target = embedding.targetOf(head);
  if (target === undefined) return terms.shape(head) === SYMBOL;
  return DECODERS.includes(target) && head !== pattern && isAboutOwnSymbol(embedding, terms.argument(pattern));
}

function areConvertibleIn(prelude: Theory, { logic: { terms } }: Embedding, left: Term, right: Term, budget: number): boolean {
  const modules = new SymbolFinder(terms).symbolsOf([left, right]).map((symbol) => terms.symbolName(symbol).module);
  if (!modules.every((module) => module === prelude.uri || isFoundation(module))) return false;
  const kernel = new Kernel(prelude, () => prelude, { ...DEFAULT_KERNEL_OPTIONS, budget, eta: true }, "ignore");
  const copy = copier(terms, kernel.logic.terms);
  try {
    kernel.seek(prelude.declarations.length);
    return kernel.reducer.convertible(copy(left), copy(right));
  } catch (error) {
    if (error instanceof Rejection) return false;
    throw error;
  }
}
