/**
 * The judgements of Pure ("Proof Terms for Simply Typed Higher Order Logic"): a type is well formed, a term has a type, a
 * proof proves a proposition. Propositions are equal up to α, β and η. No definition unfolds, and classes are ordinary predicates.
 */
import { IntegerTable } from "../../graph/integer-table.ts";
import { Occurrences } from "../../graph/occurrences.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { type Kind, Pure } from "./syntax.ts";

/** The binders above a term. Contexts are hash-consed, so each judgement is made once. */
export type Context = number;
export const EMPTY: Context = 0;

/** A declared symbol: its kind, the number of its type arguments, and its type or proposition under those. */
export interface Entry {
  readonly kind: Kind;
  readonly count: number;
  readonly body: Term;
}

/** The terms are in the context `context`. */
export class Refusal extends InputError {
  readonly shown: Readonly<Record<string, Term>>;
  readonly context: Context;

  constructor(message: string, context: Context, shown: Refusal["shown"] = {}) {
    super(message);
    this.context = context;
    this.shown = shown;
  }
}

const [IS_TYPE, TYPE_OF, PROPOSITION_OF, NORMAL, HYPOTHESIS_CONTEXT, VARIABLE_CONTEXT] = [0, 1, 2, 3, 4, 5];

export class Kernel {
  readonly pure: Pure;
  readonly terms: Terms;
  readonly substitution: Substitution;
  /** For each context but the empty one: the shorter context, and the binding that extends it. */
  readonly contexts: { readonly outer: Context; readonly binding: Term }[] = [{ outer: EMPTY, binding: NONE }];
  private readonly entry: (symbol: Term) => Entry;
  private readonly occurrences: Occurrences;
  private readonly known = new IntegerTable();
  private readonly budget: number;
  private limit = 0;

  /** `terms` must ignore the names of variables. */
  constructor(terms: Terms, entry: (symbol: Term) => Entry, budget: number) {
    this.terms = terms;
    this.pure = new Pure(terms);
    this.substitution = new Substitution(terms);
    this.occurrences = new Occurrences(terms);
    this.entry = entry;
    this.budget = budget;
  }

  /** Starts a new budget. Each new term and each judgement is a step. */
  begin(): void {
    this.limit = this.terms.size + this.known.size + this.budget;
  }

  extend(context: Context, binding: Term): Context {
    const table = this.terms.binder(binding) === this.pure.assume ? HYPOTHESIS_CONTEXT : VARIABLE_CONTEXT;
    const domain = this.terms.domain(binding);
    if (this.known.get(domain, context, table) === 0)
      this.known.set(domain, context, table, this.contexts.push({ outer: context, binding }) - 1);
    return this.known.get(domain, context, table);
  }

  checkType(type: Term, outer: Context): void {
    const { terms } = this;
    const context = terms.looseRange(type) === 0 ? EMPTY : outer;
    if (this.known.get(type, context, IS_TYPE) !== 0) return;
    const [head, operands] = [terms.head(type), terms.arguments(type)];
    const entry = terms.shape(head) === SYMBOL ? this.entry(head) : undefined;
    const isVariable = terms.shape(type) === VARIABLE && terms.domain(this.bindingOf(type, context)) === this.pure.type;
    if (!isVariable && (entry?.kind !== "type" || entry.count !== operands.length))
      throw new Refusal("a type is not well formed", context, { type });
    for (const operand of operands) this.checkType(operand, context);
    this.remember(type, context, IS_TYPE, type);
  }

  checkTerm(term: Term, expected: Term, context: Context): void {
    const found = this.typeOf(term, context);
    if (found !== expected) throw new Refusal("a term has the wrong type", context, { term, expected, found });
  }

  checkProof(proof: Term, expected: Term, context: Context): void {
    const found = this.propositionOf(proof, context);
    if (found !== expected && this.normal(found) !== this.normal(expected))
      throw new Refusal("a proof proves the wrong proposition", context, { expected, found });
  }

  typeOf(term: Term, outer: Context): Term {
    const context = this.terms.looseRange(term) === 0 ? EMPTY : outer;
    return (
      (this.known.get(term, context, TYPE_OF) as Term) || this.remember(term, context, TYPE_OF, this.inferType(term, context))
    );
  }

  propositionOf(proof: Term, outer: Context): Term {
    const context = this.terms.looseRange(proof) === 0 ? EMPTY : outer;
    const known = this.known.get(proof, context, PROPOSITION_OF) as Term;
    return known || this.remember(proof, context, PROPOSITION_OF, this.inferProposition(proof, context));
  }

  /** The βη-normal form of a well-typed term. */
  normal(term: Term): Term {
    const { terms, substitution } = this;
    const shape = terms.shape(term);
    if (shape !== APPLICATION && shape !== BINDING) return term;
    let normal = this.known.get(term, EMPTY, NORMAL) as Term;
    if (normal !== NONE) return normal;
    if (shape === APPLICATION) {
      const [operator, argument] = [this.normal(terms.operator(term)), this.normal(terms.argument(term))];
      normal =
        terms.shape(operator) === BINDING
          ? this.normal(substitution.instantiate(terms.body(operator), [argument]))
          : terms.application(operator, argument);
    } else {
      const body = this.normal(terms.body(term));
      const isExpansion =
        terms.shape(body) === APPLICATION &&
        terms.argument(body) === terms.variable(0) &&
        !this.occurrences.occurs(terms.operator(body), 0);
      normal = isExpansion
        ? substitution.shift(terms.operator(body), -1)
        : terms.binding(terms.labelOf(term), terms.domain(term), body);
    }
    return this.remember(term, EMPTY, NORMAL, normal);
  }

  private inferType(term: Term, context: Context): Term {
    const { terms, pure, substitution } = this;
    if (pure.binds(term, pure.lambda)) {
      this.checkType(terms.domain(term), context);
      const body = this.typeOf(terms.body(term), this.extend(context, term));
      return pure.binary(pure.fun, terms.domain(term), substitution.shift(body, -1));
    }
    if (terms.shape(term) === VARIABLE) {
      const binding = this.bindingOf(term, context);
      if (terms.binder(binding) !== pure.assume && terms.domain(binding) !== pure.type)
        return substitution.shift(terms.domain(binding), terms.variableIndex(term) + 1);
    }
    const entry = terms.shape(terms.head(term)) === SYMBOL ? this.entry(terms.head(term)) : undefined;
    const operands = entry === undefined ? [] : terms.arguments(term);
    if (entry?.kind === "const" && operands.length === entry.count) {
      for (const operand of operands) this.checkType(operand, context);
      return substitution.instantiate(entry.body, operands);
    }
    if (terms.shape(term) !== APPLICATION)
      throw new Refusal("what stands for a term is none, or lacks type arguments", context, { term });
    const found = this.typeOf(terms.operator(term), context);
    if (!pure.isBinary(found, pure.fun)) throw new Refusal("a term that is no function is applied", context, { term, found });
    this.checkTerm(terms.argument(term), pure.first(found), context);
    return terms.argument(found);
  }

  /**
   *  Γ, x:τ ⊢ p : φ        Γ, h:φ ⊢ p : ψ
   * ─────────────────    ───────────────────
   * Γ ⊢ λx:τ.p : ⋀x.φ    Γ ⊢ λh:φ.p : φ ⟹ ψ
   */
  private inferProposition(proof: Term, context: Context): Term {
    const { terms, pure, substitution } = this;
    if (terms.shape(proof) === VARIABLE && terms.binder(this.bindingOf(proof, context)) === pure.assume)
      return substitution.shift(terms.domain(this.bindingOf(proof, context)), terms.variableIndex(proof) + 1);
    if (terms.shape(proof) === SYMBOL || terms.shape(proof) === APPLICATION) return this.inferElimination(proof, context);
    const isAssumption = pure.binds(proof, pure.assume);
    if (!isAssumption && !pure.binds(proof, pure.fix))
      throw new Refusal("what stands for a proof is none", context, { term: proof });
    const domain = terms.domain(proof);
    if (isAssumption) this.checkTerm(domain, pure.prop, context);
    else this.checkType(domain, context);
    const body = this.propositionOf(terms.body(proof), this.extend(context, proof));
    return isAssumption
      ? pure.binary(pure.imp, domain, substitution.shift(body, -1))
      : pure.binary(pure.all, domain, pure.bind("lambda", terms.boundName(proof), domain, body));
  }

  /**
   * Γ ⊢ p : ⋀x:τ.φ    Γ ⊢ t : τ      Γ ⊢ p : φ ⟹ ψ    Γ ⊢ q : φ
   * ───────────────────────────      ───────────────────────────    Values are substituted as late as possible, all at once.
   *      Γ ⊢ p t : φ[t/x]                    Γ ⊢ p q : ψ
   */
  private inferElimination(proof: Term, context: Context): Term {
    const { terms, pure, substitution } = this;
    const [head, operands] = [terms.head(proof), terms.arguments(proof)];
    const entry = terms.shape(head) === SYMBOL ? this.entry(head) : undefined;
    if (entry !== undefined && (entry.kind === "type" || entry.kind === "const" || operands.length < entry.count))
      throw new Refusal("what stands for a proof is none, or lacks type arguments", context, { term: proof });
    let values = operands.splice(0, entry?.count ?? 0);
    for (const type of values) this.checkType(type, context);
    let proposition = entry?.body ?? this.propositionOf(head, context);
    for (const operand of operands) {
      const isOpen = pure.isBinary(proposition, pure.all)
        ? terms.shape(terms.argument(proposition)) === BINDING
        : pure.isBinary(proposition, pure.imp);
      if (!isOpen) [proposition, values] = [this.normal(substitution.instantiate(proposition, values)), []];
      const isImplication = pure.isBinary(proposition, pure.imp);
      if (!isImplication && !pure.isBinary(proposition, pure.all))
        throw new Refusal("a proof has too many arguments", context, { found: proposition });
      const [expected, rest] = [substitution.instantiate(pure.first(proposition), values), terms.argument(proposition)];
      if (isImplication) this.checkProof(operand, expected, context);
      else this.checkTerm(operand, expected, context);
      if (isImplication) proposition = rest;
      else if (terms.shape(rest) !== BINDING) proposition = terms.application(rest, operand);
      else {
        proposition = terms.body(rest);
        values.push(operand);
      }
    }
    return substitution.instantiate(proposition, values);
  }

  private bindingOf(variable: Term, context: Context): Term {
    let found = context;
    for (let left = this.terms.variableIndex(variable); left > 0 && found !== EMPTY; left--) found = this.contexts[found]!.outer;
    if (found === EMPTY) throw new Refusal("a variable is not bound", context);
    return this.contexts[found]!.binding;
  }

  private remember(term: Term, context: Context, table: number, answer: Term): Term {
    this.known.set(term, context, table, answer);
    if (this.terms.size + this.known.size > this.limit)
      throw new InputError(`checking takes more than the budget of ${this.budget} steps; raise --budget`);
    return answer;
  }
}
