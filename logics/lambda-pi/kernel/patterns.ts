/** Left sides of rules, compiled for matching. They are Miller patterns: a variable is applied to distinct bound variables only. */
import type { Substitution } from "../../../graph/substitution.ts";
import { NONE, SYMBOL, type Term, VARIABLE } from "../../../graph/terms.ts";
import type { Rule } from "../../../graph/theory.ts";
import { looseVariables } from "../../../graph/traversal.ts";
import type { LambdaPi } from "../syntax.ts";
import { Rejection } from "./rejection.ts";

/** One shape for all kinds keeps the matcher's property accesses monomorphic. */
export interface Pattern {
  readonly kind: "variable" | "rigid" | "abstraction" | "ac";
  /** Of a rigid pattern, a symbol or a bound variable; of an `ac` pattern, its operator. */
  readonly head: Term;
  /** Arguments; the body of an abstraction; the flattened operands of an `ac` pattern. */
  readonly parts: readonly Pattern[];
  /** Of a variable, its place in the rule's `occurrences`. */
  readonly occurrence: number;
}

/** An occurrence of a rule variable, or of a guard, in a left side. */
export interface Occurrence {
  /** Rule variables come first, outermost first, and then the guards. */
  readonly slot: number;
  /** The number of abstractions above it. */
  readonly depth: number;
  /** The indices of the bound variables that it is applied to. */
  readonly parameters: readonly number[];
  readonly repeated: boolean;
}

export interface CompiledRule {
  /** One pattern for each argument; for two operands of an AC head, one `ac` pattern. */
  readonly patterns: readonly Pattern[];
  /** How many arguments it consumes. */
  readonly arity: number;
  readonly variables: number;
  readonly occurrences: readonly Occurrence[];
  /** Guard `n` has the slot `variables + n`. Its term lies under the variables. */
  readonly guards: readonly Term[];
  readonly usesAc: boolean;
  readonly right: Term;
}

export interface PatternContext {
  readonly logic: LambdaPi;
  readonly substitution: Substitution;
  isAc(symbol: Term): boolean;
}

export function compileRule(context: PatternContext, rule: Rule): CompiledRule {
  const { logic } = context;
  const { terms } = logic;
  const variables = rule.variables.length;
  const occurrences: Occurrence[] = [];
  const arities = new Map<number, number>();
  const guards: Term[] = [];
  let usesAc = false;

  const node = (kind: Pattern["kind"], head: Term, parts: Pattern[], occurrence = 0): Pattern => ({
    kind,
    head,
    parts,
    occurrence,
  });

  const occur = (slot: number, depth: number, operands: Term[]): Pattern => {
    const variable = rule.variables[slot]?.name || "_";
    const parameters = operands.map((operand) => (terms.shape(operand) === VARIABLE ? terms.variableIndex(operand) : depth));
    if (parameters.some((index) => index >= depth) || new Set(parameters).size < parameters.length) {
      throw new Rejection({ kind: "not-miller", variable });
    }
    const repeated = arities.has(slot);
    if (repeated && arities.get(slot) !== parameters.length) throw new Rejection({ kind: "arity", variable });
    arities.set(slot, parameters.length);
    return node("variable", NONE, [], occurrences.push({ slot, depth, parameters, repeated }) - 1);
  };

  const compile = (term: Term, depth: number): Pattern => {
    if (logic.isAbstraction(term)) return node("abstraction", NONE, [compile(terms.body(term), depth + 1)]);
    if (logic.isGuard(term)) {
      const guard = terms.argument(term);
      if ([...looseVariables(terms, guard)].some((index) => index < depth)) throw new Rejection({ kind: "open-guard" });
      return occur(variables + guards.push(context.substitution.shift(guard, -depth)) - 1, depth, []);
    }
    const head = terms.head(term);
    const operands = terms.arguments(term);
    const shape = terms.shape(head);
    if (shape === VARIABLE && terms.variableIndex(head) >= depth) {
      return occur(variables - 1 - (terms.variableIndex(head) - depth), depth, operands);
    }
    if (shape !== VARIABLE && shape !== SYMBOL) throw new Rejection({ kind: "not-a-pattern" });
    const parts = operands.map((operand) => compile(operand, depth));
    if (shape === VARIABLE || parts.length !== 2 || !context.isAc(head)) return node("rigid", head, parts);
    usesAc = true;
    return node(
      "ac",
      head,
      parts.flatMap((part) => (part.kind === "ac" && part.head === head ? part.parts : [part])),
    );
  };

  const left = compile(rule.left, 0);
  const patterns = left.kind === "ac" ? [left] : left.parts;
  const arity = left.kind === "ac" ? 2 : left.parts.length;
  return { patterns, arity, variables, occurrences, guards, usesAc, right: rule.right };
}

/**
 * The rules that one rule on an AC symbol `+` stands for. `+ l --> r` also gives `+ l x --> r x`, and `+ l₁ l₂ --> r` gives
 * `+ (+ l₁ l₂) x --> + r x` unless one of its operands is a variable that takes up the rest already.
 */
export function extensionOf(context: PatternContext, rule: Rule): Rule[] {
  const { terms } = context.logic;
  const compiled = compileRule(context, rule);
  const head = terms.head(rule.left);
  if (!context.isAc(head) || compiled.arity > 2) return [rule];
  if (compiled.arity === 0) throw new Rejection({ kind: "ac-rewritten", term: head });
  if (compiled.arity === 2 && compiled.patterns[0]!.parts.some((part) => takesRest(compiled, part))) return [rule];
  const rest = terms.variable(0);
  const extend = (side: Term): Term => {
    const shifted = context.substitution.shift(side, 1);
    return compiled.arity === 1 ? terms.application(shifted, rest) : terms.apply(head, [shifted, rest]);
  };
  const variables = [...rule.variables, { name: "", type: NONE }];
  return [rule, { ...rule, variables, left: extend(rule.left), right: extend(rule.right) }];
}

/** Whether a pattern is a variable that occurs nowhere else. */
export function takesRest({ occurrences }: CompiledRule, pattern: Pattern): boolean {
  if (pattern.kind !== "variable") return false;
  const { slot } = occurrences[pattern.occurrence]!;
  return occurrences.every((other) => other.slot !== slot || !other.repeated);
}
