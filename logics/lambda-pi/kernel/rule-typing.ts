/**
 * Checks that a rule preserves typing. Left sides are often ill typed as written, so they are not checked but read: they give each
 * variable a type, and equations that every well-typed instance satisfies. The right side is checked modulo those.
 */
import { NONE, SYMBOL, type Term, VARIABLE } from "../../../graph/terms.ts";
import type { Rule } from "../../../graph/theory.ts";
import { renameVariables, rewrite, SymbolFinder } from "../../../graph/traversal.ts";
import { aritiesOf, rewriteVariables } from "../rule-variables.ts";
import { Constraints, type Equation } from "./constraints.ts";
import type { KernelOptions } from "./options.ts";
import { compileRule, extensionOf } from "./patterns.ts";
import type { Reducer } from "./reduction.ts";
import { type Reason, Rejection } from "./rejection.ts";
import { Typing } from "./typing.ts";

export class RuleTyping {
  private readonly reducer: Reducer;
  private readonly typing: Typing;
  private readonly options: KernelOptions;
  private readonly finder: SymbolFinder;
  /** Of the rule at hand: a fresh symbol for each variable, how many of them have a type so far, and the equations found. */
  private unknowns: Term[] = [];
  private typed = 0;
  private equations: Equation[] = [];
  /** The variables that the left side binds above the pattern at hand. */
  private bound: { readonly name: string; readonly type: Term }[] = [];

  constructor(reducer: Reducer, typing: Typing, options: KernelOptions) {
    this.reducer = reducer;
    this.typing = typing;
    this.options = options;
    this.finder = new SymbolFinder(reducer.terms);
  }

  /** Returns a warning, if the rule can never fire on a well-typed term. */
  check(rule: Rule): Rejection | undefined {
    const { reducer, options } = this;
    const { signature, substitution } = reducer;
    this.checkShape(rule);
    this.unknowns = rule.variables.map(({ name }) => signature.freshSymbol(name || "_"));
    const entries = this.unknowns.map((unknown) => signature.assume(unknown));
    this.typed = 0;
    this.equations = [];
    this.bound = [];
    const close = (term: Term): Term => substitution.instantiate(term, this.unknowns);
    const type = this.inferPattern(close(rule.left));

    const constraints = new Constraints(reducer, this.finder, this.unknowns);
    constraints.assume(this.equations);
    const { unsatisfiable } = constraints;
    const warning =
      unsatisfiable && new Rejection({ kind: "unsatisfiable", expected: unsatisfiable.right, found: unsatisfiable.left });
    if (warning !== undefined && options.typeLhs) throw warning;
    for (const [position, entry] of entries.entries()) {
      entry.type = constraints.substitute(entry.type);
      if (this.mentionsFrom(position, entry.type)) throw this.reject({ kind: "circular-type", variable: this.nameOf(position) });
    }

    new Typing(reducer, options.coc, (found, expected, depth) => constraints.entail(found, expected, depth)).check(
      close(rule.right),
      type,
    );
    for (const [position, { name, type: annotation }] of rule.variables.entries()) {
      if (annotation === NONE) continue;
      const expected = entries[position]!.type;
      const found = close(annotation);
      if (
        !reducer.convertible(expected, found) &&
        !reducer.convertible(constraints.substitute(expected), constraints.substitute(found))
      ) {
        throw this.reject({ kind: "annotation", variable: name, expected, found });
      }
    }
    return warning;
  }

  private checkShape(rule: Rule): void {
    const { reducer, options } = this;
    const head = reducer.terms.head(rule.left);
    if (reducer.terms.shape(head) !== SYMBOL) throw new Rejection({ kind: "not-a-pattern" });
    if (!reducer.signature.entry(head).definable) throw new Rejection({ kind: "static", term: head });
    const compiled = compileRule(reducer, extensionOf(reducer, rule)[0]!);
    const repeated = compiled.occurrences.find((occurrence) => occurrence.repeated);
    if (options.leftLinear && repeated)
      throw new Rejection({ kind: "non-linear", variable: rule.variables[repeated.slot]!.name });
    if (options.eta) return;
    const arities = aritiesOf(reducer.logic, rule);
    rewriteVariables(reducer.terms, rule, rule.right, (position, operands) => {
      if (operands.length >= arities[position]!) return undefined;
      throw new Rejection({ kind: "too-few-arguments", variable: rule.variables[position]!.name });
    });
  }

  /** The type of a pattern with a symbol or a bound variable at its head. */
  private inferPattern(pattern: Term): Term {
    const { reducer } = this;
    const { terms, logic } = reducer;
    let applied = terms.head(pattern);
    let type = terms.shape(applied) === VARIABLE ? this.typeOfBound(applied) : this.typing.typeOfSymbol(applied);
    for (const operand of terms.arguments(pattern)) {
      const product = reducer.weakHeadNormalForm(type);
      if (!logic.isProduct(product)) throw this.reject({ kind: "not-a-function", term: applied, found: type });
      this.checkPattern(operand, terms.domain(product));
      const value = rewrite(terms, operand, (term) => (logic.isGuard(term) ? terms.argument(term) : undefined));
      applied = terms.application(applied, value);
      type = reducer.substitution.instantiate(terms.body(product), [value]);
    }
    return type;
  }

  private checkPattern(pattern: Term, expected: Term): void {
    const { terms, logic } = this.reducer;
    const position = this.unknowns.indexOf(terms.head(pattern));
    if (position >= 0) this.checkVariable(position, terms.arguments(pattern), expected);
    else if (logic.isGuard(pattern)) {
      const type = this.closed(expected);
      if (type === NONE || this.mentionsFrom(this.typed, type))
        throw this.reject({ kind: "guard-type", term: terms.argument(pattern), expected });
    } else if (logic.isAbstraction(pattern)) {
      const product = this.reducer.weakHeadNormalForm(expected);
      if (!logic.isProduct(product)) throw this.reject({ kind: "unexpected-abstraction", term: pattern, expected });
      this.bound.push({ name: terms.boundName(pattern), type: terms.domain(product) });
      this.checkPattern(terms.body(pattern), terms.body(product));
      this.bound.pop();
    } else {
      const left = this.inferPattern(pattern);
      this.equations.push({ depth: this.bound.length, left, right: expected });
    }
  }

  /** `X x₁ … xₙ : B` gives `X : Πx₁ … xₙ. B`. */
  private checkVariable(position: number, parameters: readonly Term[], expected: Term): void {
    const { terms, logic, signature } = this.reducer;
    const type = parameters.reduceRight((body, parameter) => {
      const abstracted = renameVariables(terms, body, (index) => (index === terms.variableIndex(parameter) ? 0 : index + 1));
      return logic.product("x", this.typeOfBound(parameter), abstracted);
    }, expected);
    const entry = signature.entry(this.unknowns[position]!);
    if (entry.type !== NONE) {
      this.equations.push({ depth: this.bound.length, left: entry.type, right: type });
      return;
    }
    entry.type = this.closed(type);
    if (entry.type === NONE) throw this.reject({ kind: "escaping-type", variable: this.nameOf(position) });
    if (this.mentionsFrom(position, entry.type)) throw this.reject({ kind: "circular-type", variable: this.nameOf(position) });
    this.typed = position + 1;
  }

  private typeOfBound(variable: Term): Term {
    const index = this.reducer.terms.variableIndex(variable);
    return this.reducer.substitution.shift(this.bound.at(-1 - index)!.type, index + 1);
  }

  /** The term or its normal form, whichever has no bound variable of the left side; `NONE` if both have. */
  private closed(term: Term): Term {
    const { terms } = this.reducer;
    const candidate = terms.looseRange(term) === 0 ? term : this.reducer.normalForm(term);
    return terms.looseRange(candidate) === 0 ? candidate : NONE;
  }

  private mentionsFrom(position: number, term: Term): boolean {
    return this.finder.symbolsOf([term]).some((symbol) => this.unknowns.includes(symbol, position));
  }

  private nameOf(position: number): string {
    return this.reducer.terms.symbolName(this.unknowns[position]!).name;
  }

  private reject(reason: Reason): Rejection {
    return new Rejection(
      reason,
      this.bound.map(({ name }) => name),
    );
  }
}
