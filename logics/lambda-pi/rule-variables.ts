/** The variables of a rule, as its two sides use them. */
import { type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Rule } from "../../graph/theory.ts";
import { rewrite } from "../../graph/traversal.ts";
import type { LambdaPi } from "./syntax.ts";

/**
 * Visits each occurrence of a rule's variable in one of its sides, with all its arguments, which are visited first. `replace` gets the
 * variable's position, the arguments and the variable itself, and gives the occurrence's image or `undefined` to keep it.
 */
export function rewriteVariables(
  terms: Terms,
  rule: Rule,
  side: Term,
  replace: (position: number, operands: readonly Term[], variable: Term) => Term | undefined,
): Term {
  const search = (root: Term, above: number): Term =>
    rewrite(terms, root, (term, below) => {
      const depth = above + below;
      if (terms.looseRange(term) <= depth) return term;
      const head = terms.head(term);
      if (terms.shape(head) !== VARIABLE || terms.variableIndex(head) < depth) return undefined;
      const operands = terms.arguments(term).map((operand) => search(operand, depth));
      return (
        replace(rule.variables.length - 1 - (terms.variableIndex(head) - depth), operands, head) ?? terms.apply(head, operands)
      );
    });
  return search(side, 0);
}

/** For each variable, the number of its arguments where it first occurs in the left side. */
export function aritiesOf(logic: LambdaPi, rule: Rule): number[] {
  const { terms } = logic;
  const arities: number[] = [];
  const unguarded = rewrite(terms, rule.left, (term) => (logic.isGuard(term) ? terms.operator(term) : undefined));
  rewriteVariables(terms, rule, unguarded, (position, operands) => {
    arities[position] ??= operands.length;
    return undefined;
  });
  return arities;
}
