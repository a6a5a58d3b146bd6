/**
 * The choices that the calculus leaves to a checker: which rule is tried first, how hard a match is sought, and which equations are used
 * to type a rule. Under any strategy, each step that the kernel takes is a step of the calculus. A verdict on a source is given under
 * `STANDARD_STRATEGY`; other strategies serve to predict what another checker will accept.
 */
import type { CompiledRule, Pattern } from "./patterns.ts";
import type { Reducer } from "./reduction.ts";

export interface Strategy {
  /**
   * Adds a rule to the `rules` of its head symbol, which are tried from first to last. The `variants` are the rule itself and, if the
   * head is an AC symbol, its extension to longer sums.
   */
  addRule(rules: CompiledRule[], variants: readonly CompiledRule[], headIsAc: boolean): void;
  /** Whether any of a symbol's rules is tried on the arguments at `reducer.stack[from..to]`. */
  triesRules(reducer: Reducer, rules: readonly CompiledRule[], from: number, to: number): boolean;
  /** Whether a match is sought between an AC pattern of a rule and a sum with so many operands. */
  triesSum(rule: CompiledRule, pattern: Pattern, operands: number): boolean;
  /** A sum within a sum is reduced before the whole is flattened. */
  readonly reducesInnerSums: boolean;
  /** An included module's groups of rules for other modules' symbols come into force last first. */
  readonly reversesForeignGroups: boolean;
  /** In typing a rule, an equation between a variable and a bare definable constant solves the variable. */
  readonly solvesWithDefinableConstants: boolean;
  /** In typing a rule, an unsolved equation that mentions the rule's variables is used under the binders of the right side too. */
  readonly usesEquationsUnderBinders: boolean;
  /** In typing a rule, an unsolved equation is used in the arguments of any head, and not only in those of an injective one. */
  readonly usesEquationsUnderAnyHead: boolean;
}

/** Rules are tried in the order of their declaration, those of an AC symbol last first, and every match is sought. */
export const STANDARD_STRATEGY: Strategy = {
  addRule(rules, variants, headIsAc) {
    if (headIsAc) rules.unshift(...variants);
    else rules.push(...variants);
  },
  triesRules: () => true,
  triesSum: () => true,
  reducesInnerSums: false,
  reversesForeignGroups: true,
  solvesWithDefinableConstants: false,
  usesEquationsUnderBinders: false,
  usesEquationsUnderAnyHead: true,
};
