/**
 * Lambdapi keeps a sum as a sorted comb, and matches it as it stands. A rule that seeks one or two operands among any others is therefore
 * written once for each place that they may have in a longer sum.
 */
import type { Substitution } from "../../graph/substitution.ts";
import { NONE, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Rule } from "../../graph/theory.ts";
import { looseVariables, rewrite } from "../../graph/traversal.ts";
import { WIDEST_SUM } from "../../logics/lambda-pi/models/lambdapi.ts";

/** The forms for sums with more operands than the rule's one sum has. `isSum` tells a sum from any other term. */
export function spread(terms: Terms, substitution: Substitution, rule: Rule, isSum: (term: Term) => boolean): Rule[] {
  let sum = NONE;
  rewrite(terms, rule.left, (term, depth) => {
    if (sum === NONE && depth === 0 && isSum(term)) sum = term;
    return sum === NONE ? undefined : term;
  });
  const operator = terms.head(sum);
  const flatten = (term: Term): Term[] =>
    isSum(term) && terms.head(term) === operator ? terms.arguments(term).flatMap(flatten) : [term];
  const comb = (operands: readonly Term[]): Term =>
    operands.reduceRight((rest, operand) => terms.apply(operator, [operand, rest]));
  const replaced = (root: Term, old: Term, image: Term): Term =>
    rewrite(terms, root, (term, depth) =>
      term === substitution.shift(old, depth) ? substitution.shift(image, depth) : undefined,
    );
  const operands = sum === NONE ? [] : flatten(sum);
  const isRest = (part: Term, at: number): boolean =>
    terms.shape(part) === VARIABLE &&
    !looseVariables(terms, replaced(rule.left, sum, comb(operands.toSpliced(at, 1)))).has(terms.variableIndex(part));
  const rest = operands.findIndex(isRest);

  const rules: Rule[] = [];
  for (let added = 1; rest >= 0 && operands.length + added <= WIDEST_SUM; added++) {
    const shifted = (term: Term): Term => substitution.shift(term, added);
    const others = [shifted(operands[rest]!), ...Array.from({ length: added }, (_, index) => terms.variable(index))];
    const variables = [...rule.variables, ...others.slice(1).map(() => ({ name: "x", type: NONE }))];
    const right = replaced(shifted(rule.right), others[0]!, comb(others));
    const placements = operands
      .toSpliced(rest, 1)
      .reduce(
        (orders, part) => orders.flatMap((order) => [...order, NONE].map((_, at) => order.toSpliced(at, 0, shifted(part)))),
        [others],
      );
    // Where the last two are both of the others, a shorter form matches already.
    for (const order of placements.filter((each) => !each.slice(-2).every((part) => others.includes(part))))
      rules.push({ ...rule, variables, left: replaced(shifted(rule.left), shifted(sum), comb(order)), right, joined: true });
  }
  return rules;
}
