/**
 * Turns proof terms of natural deduction into HOL's inferences, for any source that has them as λ-terms. A theorem is applied as a
 * rule, with free variables and hypotheses in place of its quantifiers and implications: one substitution then does for all arguments.
 */
import { IntegerTable } from "../../graph/integer-table.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { Connectives } from "./connectives.ts";
import type { Conversion } from "./conversion.ts";
import type { Kernel, Theorem } from "./kernel.ts";
import type { Pairs } from "./syntax.ts";

/** The values of a source term's loose variables: a type, a term, or the proposition of a hypothesis. Scopes are hash-consed. */
export type Scope = number;
export const EMPTY: Scope = 0;

/** What a rule is applied to, in order. A premise may be one that the theorem does not need. */
export type Step = { readonly variable: Term } | { readonly premise: Term };

export interface Rule {
  readonly theorem: Theorem;
  readonly steps: readonly Step[];
}

/** A source term; or a HOL term, which for a premise is the proposition to assume. */
export type Operand = { readonly source: Term; readonly scope: Scope } | { readonly value: Term };

export abstract class Deduction {
  protected readonly source: Terms;
  protected readonly logic: Connectives;
  protected readonly kernel: Kernel;
  protected abstract readonly conversion: Conversion;
  private readonly scopes: { readonly outer: Scope; readonly value: Term }[] = [{ outer: EMPTY, value: NONE }];
  private readonly known = new IntegerTable();
  private readonly theorems: Theorem[] = [];

  constructor(source: Terms, logic: Connectives) {
    this.source = source;
    this.logic = logic;
    this.kernel = logic.kernel;
  }

  abstract term(term: Term, scope: Scope): Term;
  /** The type of a proof's abstraction over a term, or the proposition of one over a proof. */
  protected abstract domainOf(binding: Term, scope: Scope): { readonly type: Term } | { readonly premise: Term };
  /** A symbol's rule, with the substitution that its type arguments make, and the operands that are left. */
  protected abstract cite(symbol: Term, operands: readonly Operand[]): Theorem;

  extend(scope: Scope, value: Term): Scope {
    if (this.known.get(value, scope, -1) === 0) this.known.set(value, scope, -1, this.scopes.push({ outer: scope, value }) - 1);
    return this.known.get(value, scope, -1);
  }

  /** A variable whose name no other in the scope has. */
  freshIn(scope: Scope, hint: string, type: Term): Term {
    const { hol, variables } = this.kernel;
    for (let number = 0; ; number++) {
      const name = number === 0 ? hint : `${hint}${number}`;
      const variable = hol.variable(name, type);
      let at = scope;
      for (; at !== EMPTY; at = this.scopes[at]!.outer) {
        const { value } = this.scopes[at]!;
        if (hol.isVariable(value) ? hol.nameOf(value) === name : !hol.isTypeVariable(value) && variables.isFree(variable, value))
          break;
      }
      if (at === EMPTY) return variable;
    }
  }

  /** The sequent that a proof gives when it is applied to the steps of its own rule. */
  proveOpen(proof: Term, scope: Scope, steps: readonly Step[], conclusion: Term): Theorem {
    if (conclusion === this.logic.truth) return this.logic.lemma("truth");
    const operands = steps.map((step) => ({ value: "variable" in step ? step.variable : step.premise }));
    return this.withoutTruth(this.conversion.convert(this.apply(proof, scope, operands, conclusion), conclusion));
  }

  /** Quantifies over the variables of the steps, and discharges their premises. */
  close(theorem: Theorem, steps: readonly Step[]): Theorem {
    return steps.reduceRight(
      (inner, step) =>
        "variable" in step ? this.logic.generalise(step.variable, inner) : this.logic.discharge(step.premise, inner),
      theorem,
    );
  }

  /** The inverse of `close`. */
  open(theorem: Theorem, steps: readonly Step[]): Theorem {
    return steps.reduce(
      (outer, step) => ("variable" in step ? this.logic.specialise(outer, step.variable) : this.logic.modusPonens(outer)),
      theorem,
    );
  }

  closedStatement(conclusion: Term, steps: readonly Step[]): Term {
    return steps.reduceRight(
      (inner, step) => ("variable" in step ? this.logic.forall([step.variable], inner) : this.logic.imp(step.premise, inner)),
      conclusion,
    );
  }

  protected valueOf(variable: Term, scope: Scope): Term {
    let at = scope;
    for (let left = this.source.variableIndex(variable); left > 0 && at !== EMPTY; left--) at = this.scopes[at]!.outer;
    if (at === EMPTY) throw new InputError("a variable is not bound");
    return this.scopes[at]!.value;
  }

  /** `purpose` is 1 or more. */
  protected remembered(term: Term, outer: Scope, purpose: number, translate: (scope: Scope) => Term): Term {
    const scope = this.source.looseRange(term) === 0 ? EMPTY : outer;
    let result = this.known.get(term, scope, purpose) as Term;
    if (result === NONE) {
      result = translate(scope);
      this.known.set(term, scope, purpose, result);
    }
    return result;
  }

  /** The theorem of an operand, whose conclusion may differ from the source's by conversion. */
  protected prove(operand: Operand): Theorem {
    if ("value" in operand) return this.kernel.assume(operand.value);
    const { source } = operand;
    const scope = this.source.looseRange(source) === 0 ? EMPTY : operand.scope;
    if (this.known.get(source, scope, 0) === 0)
      this.known.set(source, scope, 0, this.theorems.push(this.apply(source, scope, [])));
    return this.theorems[this.known.get(source, scope, 0) - 1]!;
  }

  protected proveAs(operand: Operand, goal: Term): Theorem {
    const { logic, conversion, source } = this;
    if (goal === logic.truth) return logic.lemma("truth");
    if ("value" in operand || source.shape(operand.source) !== BINDING) return conversion.convert(this.prove(operand), goal);
    const { term } = conversion.reduce(goal, (each) => logic.isUniversal(each) || logic.isImplication(each));
    if (!logic.isUniversal(term) && !logic.isImplication(term))
      throw new InputError("an abstraction is no proof of its proposition");
    const body = (value: Term, inner: Term): Theorem =>
      this.proveAs({ source: source.body(operand.source), scope: this.extend(operand.scope, value) }, inner);
    if (logic.isImplication(term))
      return conversion.convert(
        logic.discharge(logic.hol.first(term), body(logic.hol.first(term), logic.terms.argument(term))),
        goal,
      );
    const variable = this.freshIn(this.extend(operand.scope, term), source.boundName(operand.source), logic.rangeOf(term));
    return conversion.convert(logic.generalise(variable, body(variable, logic.instanceOf(term, variable))), goal);
  }

  protected termOf(operand: Operand): Term {
    return "value" in operand ? operand.value : this.term(operand.source, operand.scope);
  }

  /** `given` is for the type variables of the rule, and for its variables that no step has. */
  protected applyRule({ theorem, steps }: Rule, given: Pairs, operands: readonly Operand[]): Theorem {
    const { kernel } = this;
    const typed = kernel.variables.substituter(given.filter(([variable]) => kernel.hol.isTypeVariable(variable)));
    const pairs = [...given];
    const values = (): Term[] => [
      ...pairs.map(([, value]) => value),
      ...operands.flatMap((each) => ("value" in each ? each.value : [])),
    ];
    for (const [at, step] of steps.entries()) {
      if (!("variable" in step)) continue;
      const [variable, operand] = [typed(step.variable), operands[at]];
      const around = (): Scope =>
        values().reduce(
          (scope, value) => this.extend(scope, value),
          operands.findLast((each) => "scope" in each)?.scope ?? EMPTY,
        );
      pairs.push([
        variable,
        operand === undefined
          ? this.freshIn(around(), kernel.hol.nameOf(variable), kernel.terms.argument(variable))
          : this.termOf(operand),
      ]);
    }
    const image = kernel.variables.substituter(pairs);
    const same = steps.findIndex((step, at) => "premise" in step && step.premise === theorem.conclusion && at < operands.length);
    let result = same >= 0 ? this.proveAs(operands[same]!, image(theorem.conclusion)) : kernel.subst(pairs, theorem);
    for (const [at, step] of same >= 0 ? [] : steps.slice(0, operands.length).entries())
      if ("premise" in step && theorem.hypotheses.includes(step.premise))
        result = this.cut(this.proveAs(operands[at]!, image(step.premise)), result);
    const missing = steps
      .slice(operands.length)
      .map((step) => ("variable" in step ? { variable: image(step.variable) } : { premise: image(step.premise) }));
    return this.eliminate(this.close(result, missing), operands.slice(steps.length));
  }

  /** With a `goal`, an abstraction that is left over needs no domain. */
  protected apply(proof: Term, scope: Scope, further: readonly Operand[], goal = NONE): Theorem {
    const { source, logic } = this;
    const head = source.head(proof);
    const operands = [...source.arguments(proof).map((argument) => ({ source: argument, scope })), ...further];
    if (source.shape(head) === SYMBOL) return this.cite(head, operands);
    if (source.shape(head) === VARIABLE) return this.eliminate(this.kernel.assume(this.valueOf(head, scope)), operands);
    const [first, ...rest] = operands;
    const body = (value: Term): Theorem => this.apply(source.body(head), this.extend(scope, value), rest, goal);
    if (first !== undefined && "value" in first) return body(first.value);
    if (first === undefined && goal !== NONE) return this.proveAs({ source: head, scope }, goal);
    const domain = this.domainOf(head, scope);
    if (first === undefined) {
      const value = "type" in domain ? this.freshIn(scope, source.boundName(head), domain.type) : domain.premise;
      return "type" in domain ? logic.generalise(value, body(value)) : logic.discharge(value, body(value));
    }
    return "type" in domain ? body(this.termOf(first)) : this.cut(this.proveAs(first, domain.premise), body(domain.premise));
  }

  protected eliminate(theorem: Theorem, operands: readonly Operand[]): Theorem {
    const { logic, conversion } = this;
    return operands.reduce((current, operand) => {
      const { equation, term } = conversion.reduce(
        current.conclusion,
        (each) => logic.isUniversal(each) || logic.isImplication(each),
      );
      const exposed = conversion.rewrite(equation, current);
      return logic.isImplication(term)
        ? logic.modusPonens(exposed, this.proveAs(operand, logic.hol.first(term)))
        : logic.specialise(exposed, this.termOf(operand));
    }, theorem);
  }

  protected withoutTruth(theorem: Theorem): Theorem {
    return theorem.hypotheses.includes(this.logic.truth) ? this.kernel.proveHyp(this.logic.lemma("truth"), theorem) : theorem;
  }

  /** `proveHyp`, unless it would change nothing. */
  private cut(lemma: Theorem, theorem: Theorem): Theorem {
    const { conclusion } = lemma;
    return theorem.hypotheses.includes(conclusion) && !lemma.hypotheses.includes(conclusion)
      ? this.kernel.proveHyp(lemma, theorem)
      : theorem;
  }
}
