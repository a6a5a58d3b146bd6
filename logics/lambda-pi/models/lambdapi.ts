/**
 * A model of how Lambdapi 3.0.0 rewrites and types rules, as a strategy for our kernel. Lambdapi sorts the operands of an AC symbol
 * and then matches them syntactically, tries rules with fewer arguments first, and uses the equations of a left side in its own way.
 * The exporter uses the model to predict what Lambdapi would refuse. No verdict on a source rests on it.
 */
import type { Term } from "../../../graph/terms.ts";
import { matchShape } from "../kernel/matching.ts";
import { type CompiledRule, type Pattern, takesRest } from "../kernel/patterns.ts";
import type { Reducer } from "../kernel/reduction.ts";
import type { Strategy } from "../kernel/strategy.ts";

/**
 * A rule with an AC pattern is *spread* if the exporter writes it once for each place that its operands may have in a longer sum.
 * In a sum of up to so many operands, a spread rule finds its own wherever they stand.
 */
export const WIDEST_SUM = 6;
/** How many rules of one symbol may be spread. Lambdapi's decision tree grows with their number to the power of `WIDEST_SUM`. */
const MOST_SPREAD = 3;

const spreadRules = new WeakSet<CompiledRule>();

export const LAMBDAPI_STRATEGY: Strategy = {
  addRule(rules, variants) {
    for (const variant of variants) {
      if (repeatsFunction(variant)) continue;
      if (variant.usesAc && canSpread(variant, rules.filter((rule) => spreadRules.has(rule)).length)) spreadRules.add(variant);
      const lastNoLonger = rules.findLastIndex(({ arity }) => arity <= variant.arity);
      rules.splice(lastNoLonger + 1, 0, variant);
    }
  },
  triesRules: (reducer, rules, from, to) => !rules.some((rule) => leadsAstray(reducer, rule, from, to)),
  triesSum: matchesWhenSorted,
  reducesInnerSums: true,
  reversesForeignGroups: false,
  solvesWithDefinableConstants: true,
  usesEquationsUnderBinders: true,
  usesEquationsUnderAnyHead: false,
};

/**
 * Whether a rule is spread, given that `earlier` rules of its symbol are. The rule must have one sum, with one variable for the rest of
 * the sum and one or two operands that it seeks. Those operands are no variables, which would fit every place, and so make Lambdapi's
 * decision tree too large to build.
 */
export function canSpread(rule: CompiledRule, earlier: number): boolean {
  if (earlier >= MOST_SPREAD || repeatsFunction(rule)) return false;
  const sums = rule.patterns.flatMap(sumsIn);
  if (sums.length !== 1) return false;
  const { parts } = sums[0]!;
  const variables = parts.filter(({ kind }) => kind === "variable");
  return parts.length <= 3 && variables.length === 1 && takesRest(rule, variables[0]!);
}

function sumsIn(pattern: Pattern): Pattern[] {
  const inner = pattern.parts.flatMap(sumsIn);
  return pattern.kind === "ac" ? [pattern, ...inner] : inner;
}

/** Whether a variable with arguments occurs twice. Lambdapi does not rename the arguments, and so finds no match. */
export function repeatsFunction({ occurrences }: CompiledRule): boolean {
  return occurrences.some(({ repeated, parameters }) => repeated && parameters.length > 0);
}

/** Whether Lambdapi's decision tree may follow this rule to an argument that the term does not have, and there give up. */
function leadsAstray(reducer: Reducer, rule: CompiledRule, from: number, to: number): boolean {
  const argumentCount = to - from;
  if (rule.arity <= argumentCount || rule.usesAc) return false;
  reducer.reserve(to + rule.occurrences.length);
  return rule.patterns
    .slice(0, argumentCount)
    .every((pattern, index) => matchShape(reducer, pattern, reducer.stack[from + index] as Term, to));
}

/** Whether a checker that sorts operands is sure to find a match if there is one, when it is given the pattern in every order. */
function matchesWhenSorted(rule: CompiledRule, pattern: Pattern, operands: number): boolean {
  const eachHasItsPattern = operands === pattern.parts.length;
  const sought = pattern.parts.filter((part) => !takesRest(rule, part)).length;
  const anySplitWillDo = sought === 0;
  if (eachHasItsPattern || anySplitWillDo) return true;
  if (operands <= WIDEST_SUM && spreadRules.has(rule)) return true;
  // At the root of a left side, one operand is found among any others.
  const isRoot = rule.patterns[0] === pattern && rule.arity > rule.patterns.length;
  return isRoot && sought === 1 && pattern.parts.length === 2;
}
