/** Dedukti's rules, restated in the forms that Lambdapi has. */
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Constant, Rule, Theory } from "../../graph/theory.ts";
import { looseVariables, renameVariables, rewrite, SymbolFinder } from "../../graph/traversal.ts";
import {
  type CompiledRule,
  compileRule,
  extensionOf,
  type Pattern,
  type PatternContext,
} from "../../logics/lambda-pi/kernel/patterns.ts";
import { Rejection } from "../../logics/lambda-pi/kernel/rejection.ts";
import { canSpread, repeatsFunction } from "../../logics/lambda-pi/models/lambdapi.ts";
import { aritiesOf, rewriteVariables } from "../../logics/lambda-pi/rule-variables.ts";
import { hasTrait, isDefinable, type LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { spread } from "./spreading.ts";

/** One rule with AC symbols may become this many, one for each order of their operands. */
export const MOST_ORDERS = 256;
/** Past this many rules for one symbol, they are taken to overlap, unseen. */
const MOST_COMPARED = 200;

/** The rules of one theory, in its own arena. */
export class RuleForms implements PatternContext {
  readonly logic: LambdaPi;
  readonly substitution: Substitution;
  private readonly constantOf: (symbol: Term) => Constant | undefined;
  private readonly finder: SymbolFinder;
  private readonly compiled = new Map<Rule, CompiledRule | undefined>();

  constructor(logic: LambdaPi, constantOf: (symbol: Term) => Constant | undefined) {
    this.logic = logic;
    this.substitution = new Substitution(logic.terms);
    this.constantOf = constantOf;
    this.finder = new SymbolFinder(logic.terms);
  }

  isAc(symbol: Term): boolean {
    const constant = this.constantOf(symbol);
    return constant !== undefined && hasTrait(constant, "ac");
  }

  guardsOf(rule: Rule): Term[] {
    const guards: Term[] = [];
    const { logic } = this;
    rewrite(logic.terms, rule.left, (term) => {
      if (logic.isGuard(term)) guards.push(logic.terms.argument(term));
      return undefined;
    });
    return guards;
  }

  /** Whether matching a guard as a pattern is the same as comparing with it: it is built from variables and static symbols. */
  isRigid(guard: Term): boolean {
    const { terms } = this.logic;
    if (terms.shape(guard) === VARIABLE) return true;
    const constant = terms.shape(terms.head(guard)) === SYMBOL ? this.constantOf(terms.head(guard)) : undefined;
    return constant !== undefined && !isDefinable(constant) && terms.arguments(guard).every((operand) => this.isRigid(operand));
  }

  /** The rule with each guard that passes `keep` as a pattern, and a wildcard for each other; `undefined` if that is no rule. */
  withoutGuards(rule: Rule, keep: (guard: Term) => boolean): Rule | undefined {
    const { terms } = this.logic;
    const count = this.countWildcards(rule.left, keep);
    const shifted = (term: Term): Term => this.substitution.shift(term, count);
    let wildcards = 0;
    const replace = (term: Term, depth: number): Term => {
      if (this.logic.isGuard(term))
        return keep(terms.argument(term)) ? this.untyped(terms.argument(term)) : terms.variable(depth + wildcards++);
      if (terms.shape(term) === BINDING) return terms.binding(terms.labelOf(term), NONE, replace(terms.body(term), depth + 1));
      return terms.shape(term) === APPLICATION
        ? terms.application(replace(terms.operator(term), depth), replace(terms.argument(term), depth))
        : term;
    };
    const variables = [...rule.variables, ...Array.from({ length: count }, () => ({ name: "", type: NONE }))];
    const unguarded = { ...rule, variables, left: replace(shifted(rule.left), 0), right: shifted(rule.right) };
    return this.compile(unguarded) === undefined ? undefined : this.inOrderOfOccurrence(unguarded);
  }

  /**
   * The rule with a variable of each guard in that guard's place, in each way. Agda's guards are η-expansions of a variable, and
   * equal to it wherever the rule is meant to fire.
   */
  withVariablesForGuards(rule: Rule): Rule[] {
    const { logic } = this;
    const { terms } = logic;
    return [...rule.variables.keys()].flatMap((index) => {
      const left = rewrite(terms, rule.left, (term, depth) =>
        logic.isGuard(term) && !this.isRigid(terms.argument(term)) && looseVariables(terms, term).has(index + depth)
          ? terms.variable(index + depth)
          : undefined,
      );
      return (left !== rule.left && this.withoutGuards({ ...rule, left }, (guard) => this.isRigid(guard))) || [];
    });
  }

  /** Lambdapi wants as many arguments on the right as on the left, where Dedukti with η does not. */
  fullyApplied(rule: Rule): Rule {
    const { logic, substitution } = this;
    const { terms } = logic;
    const arities = aritiesOf(logic, rule);
    const right = rewriteVariables(terms, rule, rule.right, (position, operands, variable) => {
      const missing = arities[position]! - operands.length;
      if (missing <= 0) return undefined;
      let term = substitution.shift(terms.apply(variable, operands), missing);
      for (let index = missing - 1; index >= 0; index--) term = terms.application(term, terms.variable(index));
      for (let index = 0; index < missing; index++) term = logic.abstraction("x", NONE, term);
      return term;
    });
    return { ...rule, right };
  }

  /** A rule that is ill formed does not; the kernel will refuse it. */
  usesAc(rule: Rule): boolean {
    const compiled = this.compile(rule);
    return compiled !== undefined && (compiled.usesAc || (compiled.arity > 0 && this.isAc(this.logic.terms.head(rule.left))));
  }

  /**
   * A rule with AC symbols, once for each order of their operands; `undefined` if those are too many. `spreadOf` counts the rules of each
   * symbol that have also got their forms for longer sums.
   */
  inEveryOrder(rule: Rule, spreadOf = new Map<Term, number>()): Rule[] | undefined {
    if (!this.usesAc(rule)) return [rule];
    const rules: Rule[] = [];
    for (const extended of extensionOf(this, rule)) {
      const orders = this.orders(extended.left);
      if (orders.length > MOST_ORDERS) return undefined;
      for (const left of orders) rules.push({ ...extended, left, joined: rules.length > 0 || rule.joined });
      const [compiled, head] = [this.compile(extended), this.logic.terms.head(rule.left)];
      const earlier = spreadOf.get(head) ?? 0;
      if (compiled === undefined || !canSpread(compiled, earlier)) continue;
      spreadOf.set(head, earlier + 1);
      rules.push(...spread(this.logic.terms, this.substitution, extended, (term) => this.isSum(term)));
    }
    return rules;
  }

  repeatsFunction(rule: Rule): boolean {
    const compiled = this.compile(rule);
    return compiled !== undefined && repeatsFunction(compiled);
  }

  arity(rule: Rule): number {
    return this.logic.terms.arguments(rule.left).length;
  }

  /** Whether a symbol that can be rewritten stands in the arguments of the left side. */
  hasDefinedPattern(rule: Rule): boolean {
    const symbols = this.finder.symbolsOf(this.logic.terms.arguments(rule.left));
    return symbols.map(this.constantOf).some((constant) => constant !== undefined && isDefinable(constant));
  }

  /** Whether some term may match two of the left sides, which have one head. */
  anyOverlap(rules: readonly Rule[]): boolean {
    return (
      rules.length > MOST_COMPARED ||
      rules.some((rule, index) => rules.slice(0, index).some((other) => this.overlap(other, rule)))
    );
  }

  private isSum(term: Term): boolean {
    const { terms } = this.logic;
    return terms.shape(terms.head(term)) === SYMBOL && terms.arguments(term).length === 2 && this.isAc(terms.head(term));
  }

  private overlap(first: Rule, second: Rule): boolean {
    const compatible = (left: Pattern, right: Pattern | undefined): boolean => {
      if (right === undefined || left.kind === "variable" || right.kind === "variable") return true;
      return (
        left.head === right.head &&
        (left.kind === "ac" || left.parts.every((part, index) => compatible(part, right.parts[index])))
      );
    };
    const others = this.compile(second)?.patterns ?? [];
    return (this.compile(first)?.patterns ?? []).every((pattern, index) => compatible(pattern, others[index]));
  }

  private compile(rule: Rule): CompiledRule | undefined {
    if (!this.compiled.has(rule)) {
      try {
        this.compiled.set(rule, compileRule(this, rule));
      } catch (error) {
        if (!(error instanceof Rejection)) throw error;
        this.compiled.set(rule, undefined);
      }
    }
    return this.compiled.get(rule);
  }

  private countWildcards(term: Term, keep: (guard: Term) => boolean): number {
    const { terms } = this.logic;
    if (this.logic.isGuard(term)) return keep(terms.argument(term)) ? 0 : 1;
    if (terms.shape(term) === BINDING) return this.countWildcards(terms.body(term), keep);
    return terms.arguments(term).reduce((sum, operand) => sum + this.countWildcards(operand, keep), 0);
  }

  /** Patterns have no domains. */
  private untyped(root: Term): Term {
    const { logic } = this;
    const { terms } = logic;
    return rewrite(terms, root, (term) =>
      logic.isAbstraction(term) ? terms.binding(terms.labelOf(term), NONE, this.untyped(terms.body(term))) : undefined,
    );
  }

  /** The kernel wants the variables in order of first occurrence. Annotations are dropped: Lambdapi has none. */
  private inOrderOfOccurrence(rule: Rule): Rule {
    const { terms } = this.logic;
    const last = rule.variables.length - 1;
    const order = [...looseVariables(terms, rule.left)];
    const rename = (side: Term): Term => renameVariables(terms, side, (index) => last - order.indexOf(index));
    const variables = order.map((index) => ({ name: rule.variables[last - index]!.name, type: NONE }));
    return { ...rule, variables, left: rename(rule.left), right: rename(rule.right) };
  }

  /** The distinct forms of a pattern with each sum as a right comb. It stops soon after `MOST_ORDERS`. */
  private orders(pattern: Term): Term[] {
    const { terms } = this.logic;
    if (terms.shape(pattern) === BINDING)
      return this.orders(terms.body(pattern)).map((body) => terms.binding(terms.labelOf(pattern), NONE, body));
    if (terms.shape(pattern) !== APPLICATION) return [pattern];
    const pairs = (lefts: Term[], rights: Term[]): Term[] =>
      lefts.flatMap((left) => rights.map((right) => terms.application(left, right))).slice(0, MOST_ORDERS + 1);
    const head = terms.head(pattern);
    const isSum = (term: Term): boolean => terms.head(term) === head && this.isSum(term);
    if (!isSum(pattern)) {
      return pairs(this.orders(terms.operator(pattern)), this.orders(terms.argument(pattern)));
    }
    const flatten = (term: Term): Term[] => (isSum(term) ? terms.arguments(term).flatMap(flatten) : [term]);
    const combs = (operands: readonly Term[]): Term[] => {
      if (operands.length === 1) return this.orders(operands[0]!);
      const found: Term[] = [];
      for (const first of new Set(operands)) {
        if (found.length > MOST_ORDERS) break;
        found.push(...pairs(pairs([head], this.orders(first)), combs(operands.toSpliced(operands.indexOf(first), 1))));
      }
      return found;
    };
    return combs(flatten(pattern));
  }
}

export function rulesByHead({ terms, declarations }: Theory): Map<Term, Rule[]> {
  const groups = new Map<Term, Rule[]>();
  for (const rule of declarations) {
    if (rule.kind !== "rule") continue;
    const head = terms.head(rule.left);
    if (!groups.has(head)) groups.set(head, []);
    groups.get(head)!.push(rule);
  }
  return groups;
}
