/**
 * Reduction: β, unfolding and rewriting. With de Bruijn indices a term's reducts do not depend on its context, so each term of the
 * DAG is reduced at most once, wherever it occurs. That gives call by need without closures.
 */
import { IntegerTable, withRoom } from "../../../graph/integer-table.ts";
import { Substitution } from "../../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms } from "../../../graph/terms.ts";
import type { LambdaPi } from "../syntax.ts";
import { matchModuloAc } from "./ac-matching.ts";
import { Conversion, RIGID } from "./conversion.ts";
import { matchRule } from "./matching.ts";
import type { KernelOptions } from "./options.ts";
import { type CompiledRule, compileRule, extensionOf, type PatternContext } from "./patterns.ts";
import { Rejection } from "./rejection.ts";
import type { Signature, SymbolEntry } from "./signature.ts";
import type { Strategy } from "./strategy.ts";

export class Reducer implements PatternContext {
  readonly logic: LambdaPi;
  readonly terms: Terms;
  readonly signature: Signature;
  readonly substitution: Substitution;
  readonly options: KernelOptions;
  readonly strategy: Strategy;
  /** Arguments and matched values. Everything from `top` on is free. */
  readonly stack: number[] = [];
  top = 0;
  /** What `spent` may reach. */
  limit = 0;
  private steps = 0;
  private readonly conversion: Conversion;
  /** Some head reduct of each term: itself if it has none, 0 if unknown. */
  private reducts: Int32Array = new Int32Array(1 << 10);
  /** The terms with an entry in `reducts`. A new rule voids the entries, in time proportional to their number. */
  private reduced: Int32Array = new Int32Array(1 << 10);
  private reducedCount = 0;
  private readonly normalForms = new IntegerTable();
  private epoch = 0;

  constructor(logic: LambdaPi, signature: Signature, options: KernelOptions, strategy: Strategy) {
    this.options = options;
    this.strategy = strategy;
    this.logic = logic;
    this.terms = logic.terms;
    this.signature = signature;
    this.substitution = new Substitution(logic.terms);
    this.conversion = new Conversion(this, options);
  }

  /** Starts a new job with a full budget, under the rules now in force. */
  begin(): void {
    this.top = 0;
    this.steps = 0;
    this.limit = this.spent + this.options.budget;
    if (this.epoch === this.signature.epoch) return;
    this.epoch = this.signature.epoch;
    for (let index = 0; index < this.reducedCount; index++) this.reducts[this.reduced[index]!] = 0;
    this.reducedCount = 0;
    this.normalForms.clear();
  }

  /** Each new term counts as a step too, so that the budget bounds memory as well as time. */
  get spent(): number {
    return this.steps + this.terms.size;
  }

  spend(): void {
    this.steps++;
    if (this.spent > this.limit) throw new Rejection({ kind: "budget", steps: this.options.budget });
  }

  /** The result of `attempt`, unless that takes more than `steps` of the budget or is rejected. */
  within<Result>(steps: number, attempt: () => Result): Result | undefined {
    const { limit, top } = this;
    this.limit = Math.min(limit, this.spent + steps);
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      this.top = top;
      return undefined;
    } finally {
      this.limit = limit;
    }
  }

  /** How urgently a term should be reduced when it is compared with another: the later-declared head first. */
  rank(term: Term): number {
    const head = this.terms.head(term);
    const shape = this.terms.shape(head);
    if (shape === BINDING) return head === term ? RIGID : Number.MAX_SAFE_INTEGER;
    if (shape !== SYMBOL) return RIGID;
    const entry = this.signature.entry(head);
    return entry.definable ? entry.rank : RIGID;
  }

  reserve(top: number): void {
    while (this.stack.length < top) this.stack.push(0);
    this.top = top;
  }

  isAc(symbol: Term): boolean {
    return this.signature.entry(symbol).ac;
  }

  convertible(left: Term, right: Term): boolean {
    return left === right || this.conversion.convertible(left, right);
  }

  weakHeadNormalForm(term: Term): Term {
    let current = term;
    for (let next = this.reduct(current); next !== current; next = this.reduct(current)) {
      this.spend();
      current = next;
    }
    if (current !== term) this.reducts[term] = current;
    return current;
  }

  /** A head reduct, after one step or more; the term itself if it is in weak head normal form. */
  reduct(term: Term): Term {
    const known = term < this.reducts.length ? (this.reducts[term] as Term) : NONE;
    if (known !== NONE) return known;
    const next = this.step(term);
    // Only a rule can rewrite a term to itself, and it would do so for ever.
    if (next === term) throw new Rejection({ kind: "budget", steps: this.options.budget });
    if (term >= this.reducts.length) this.reducts = withRoom(this.reducts, this.terms.size);
    if (this.reducedCount === this.reduced.length) this.reduced = withRoom(this.reduced, this.reducedCount + 1);
    this.reduced[this.reducedCount++] = term;
    this.reducts[term] = next === NONE ? term : next;
    return next === NONE ? term : next;
  }

  normalForm(term: Term): Term {
    const { terms } = this;
    if (term === NONE) return NONE;
    let normal = this.normalForms.get(term, 0, 0) as Term;
    if (normal !== NONE) return normal;
    this.spend();
    normal = this.weakHeadNormalForm(term);
    if (terms.shape(normal) === BINDING) {
      normal = terms.binding(terms.labelOf(normal), this.normalForm(terms.domain(normal)), this.normalForm(terms.body(normal)));
    } else {
      normal = terms.apply(
        terms.head(normal),
        terms.arguments(normal).map((operand) => this.normalForm(operand)),
      );
    }
    this.normalForms.set(term, 0, 0, normal);
    return normal;
  }

  /** One step at the head, or `NONE`. */
  step(term: Term): Term {
    const { terms } = this;
    const head = terms.head(term);
    const shape = terms.shape(head);
    if (shape === BINDING) return head !== term && terms.binder(head) === this.logic.lambda ? this.beta(head, term) : NONE;
    if (shape !== SYMBOL) return NONE;
    const entry = this.signature.entry(head);
    if (entry.transparent) return this.beta(entry.definiens, term);
    return entry.definable ? this.rewrite(entry, term) : NONE;
  }

  /** Pushes the arguments of a term, the first one first. */
  pushArguments(term: Term): void {
    const { terms, stack } = this;
    let count = 0;
    for (let rest = term; terms.shape(rest) === APPLICATION; rest = terms.operator(rest)) count++;
    this.reserve(this.top + count);
    let rest = term;
    for (let at = this.top - 1; count > 0; count--, at--) {
      stack[at] = terms.argument(rest);
      rest = terms.operator(rest);
    }
  }

  /** The operands of a term read as a sum of the AC symbol `operator`, in weak head normal form and without neutral elements. */
  operands(operator: Term, ...roots: Term[]): Term[] {
    const { terms } = this;
    const { neutral } = this.signature.entry(operator);
    const isSum = (term: Term): boolean =>
      terms.head(term) === operator &&
      term !== operator &&
      terms.operator(term) !== operator &&
      terms.operator(terms.operator(term)) === operator;
    const found: Term[] = [];
    const pending = roots.reverse();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      this.spend();
      const term = isSum(next) && !this.strategy.reducesInnerSums ? next : this.weakHeadNormalForm(next);
      if (isSum(term)) pending.push(terms.argument(term), terms.argument(terms.operator(term)));
      else if (neutral === NONE || !this.convertible(term, neutral)) found.push(term);
    }
    return found;
  }

  sum(operator: Term, operands: readonly Term[]): Term {
    if (operands.length === 0) return this.signature.entry(operator).neutral;
    return operands.reduceRight((rest, operand) => this.terms.apply(operator, [operand, rest]));
  }

  /** A symbol's rules, in the order in which they are tried. The order matters only if they are not confluent. */
  rulesOf(entry: SymbolEntry): readonly CompiledRule[] {
    const { rules, uncompiled } = entry;
    if (uncompiled.length === 0) return rules;
    // Compiling may throw, so every rule is compiled before any is added.
    const compiled = uncompiled.map((rule) => extensionOf(this, rule()).map((variant) => compileRule(this, variant)));
    for (const variants of compiled) this.strategy.addRule(rules, variants, entry.ac);
    entry.uncompiled = [];
    return rules;
  }

  /** Applies `operator` to the arguments of `term`, with as many β-steps as it has abstractions. */
  private beta(operator: Term, term: Term): Term {
    const { terms, logic } = this;
    const from = this.top;
    this.pushArguments(term);
    const to = this.top;
    let body = operator;
    let next = from;
    for (; next < to && logic.isAbstraction(body); next++) body = terms.body(body);
    this.top = from;
    return this.applyStack(this.substitution.instantiate(body, this.stack, from, next), next, to);
  }

  private applyStack(head: Term, from: number, to: number): Term {
    let term = head;
    for (let at = from; at < to; at++) term = this.terms.application(term, this.stack[at] as Term);
    return term;
  }

  /** Fires the first rule that matches. */
  private rewrite(entry: SymbolEntry, term: Term): Term {
    const rules = this.rulesOf(entry);
    const from = this.top;
    this.pushArguments(term);
    const to = this.top;
    let result = NONE;
    if (entry.ac && to - from >= 2) result = this.rewriteSum(rules, term, from, to);
    else if (this.strategy.triesRules(this, rules, from, to)) {
      for (let index = 0; index < rules.length && result === NONE; index++) {
        const rule = rules[index]!;
        if (rule.arity > to - from) continue;
        if (rule.usesAc) result = this.fireModuloAc(rule, this.stack.slice(from, from + rule.arity) as Term[], from, to);
        else if (matchRule(this, rule, from, to)) result = this.fire(rule, from, to);
      }
    }
    this.top = from;
    return result;
  }

  private rewriteSum(rules: readonly CompiledRule[], term: Term, from: number, to: number): Term {
    const operator = this.terms.head(term);
    const operands = this.operands(operator, this.stack[from] as Term, this.stack[from + 1] as Term);
    for (const rule of operands.length < 2 ? [] : rules) {
      if (rule.arity < 2 || rule.arity > to - from) continue;
      const subjects = rule.arity === 2 ? [operands] : (this.stack.slice(from, from + rule.arity) as Term[]);
      const result = this.fireModuloAc(rule, subjects, from, to);
      if (result !== NONE) return result;
    }
    const flat = this.applyStack(this.sum(operator, operands), from + 2, to);
    return flat === term ? NONE : flat;
  }

  private fireModuloAc(rule: CompiledRule, subjects: readonly (Term | Term[])[], from: number, to: number): Term {
    const values = matchModuloAc(this, rule, subjects);
    if (values === undefined) return NONE;
    this.reserve(to + values.length);
    for (const [slot, value] of values.entries()) this.stack[to + slot] = value;
    return this.fire(rule, from, to);
  }

  /** The arguments are at `stack[from..to]`, and the values of the rule's slots behind them. */
  private fire(rule: CompiledRule, from: number, to: number): Term {
    const { stack, substitution } = this;
    const end = to + rule.variables;
    for (let index = 0; index < rule.guards.length; index++) {
      const expected = substitution.instantiate(rule.guards[index]!, stack, to, end);
      const found = stack[end + index] as Term;
      if (!this.convertible(found, expected)) throw new Rejection({ kind: "guard", expected, found });
    }
    return this.applyStack(substitution.instantiate(rule.right, stack, to, end), from + rule.arity, to);
  }
}
