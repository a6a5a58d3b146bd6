/**
 * Bidirectional typing for the λΠ-calculus modulo rewriting. A subterm is typed once for each context that it occurs in, and
 * a closed one once in all. A binding is remembered by the part of the context that it can see.
 */
import { Contexts, EMPTY_CONTEXT } from "../../../graph/contexts.ts";
import { IntegerTable } from "../../../graph/integer-table.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../../graph/terms.ts";
import type { LambdaPi } from "../syntax.ts";
import type { Reducer } from "./reduction.ts";
import { type Reason, Rejection } from "./rejection.ts";

/** Equality of types beyond conversion, under `depth` binders. The right side of a rule is typed with one. */
export type Assumptions = (found: Term, expected: Term, depth: number) => boolean;

export class Typing {
  private readonly reducer: Reducer;
  private readonly logic: LambdaPi;
  private readonly terms: Terms;
  private readonly kindsAsDomains: boolean;
  private readonly assumptions: Assumptions | undefined;
  /** The bindings passed on the way down, and their variables' types. */
  private readonly bindings: Term[] = [];
  private readonly domains: Term[] = [];
  private depth = 0;
  private context = EMPTY_CONTEXT;
  private readonly contexts: Contexts;
  /** (term, context, 0) gives the type; (abstraction, context, type) is present if that has been checked. */
  private readonly judgements = new IntegerTable();
  /** Infers the types of accepted definitions. It is `trusted` with private symbols, so its judgements are kept apart. */
  private recaller: Typing | undefined;
  private trusted = false;

  constructor(reducer: Reducer, kindsAsDomains: boolean, assumptions?: Assumptions) {
    this.reducer = reducer;
    this.logic = reducer.logic;
    this.terms = reducer.terms;
    this.kindsAsDomains = kindsAsDomains;
    this.assumptions = assumptions;
    this.contexts = new Contexts(reducer.terms);
  }

  /** Returns to the empty context, as is needed after a rejection. */
  reset(): void {
    this.depth = 0;
    this.context = EMPTY_CONTEXT;
    if (!this.trusted) this.recaller?.reset();
  }

  infer(term: Term): Term {
    const { terms } = this;
    const shape = terms.shape(term);
    if (shape === VARIABLE) {
      const index = terms.variableIndex(term);
      if (index >= this.depth) throw this.reject({ kind: "not-a-term", term });
      return this.reducer.substitution.shift(this.domains[this.depth - 1 - index]!, index + 1);
    }
    if (shape === SYMBOL) return this.typeOfSymbol(term);
    const outer = this.context;
    const context =
      terms.looseRange(term) === 0 ? EMPTY_CONTEXT : shape === BINDING ? this.contexts.visibleTo(outer, term) : outer;
    let type = this.judgements.get(term, context, 0) as Term;
    if (type !== NONE) return type;
    this.reducer.spend();
    this.context = context;
    if (shape === APPLICATION) type = this.inferApplication(term);
    else if (shape === BINDING) type = this.inferBinding(term);
    else throw this.reject({ kind: "not-a-term", term });
    this.context = outer;
    this.judgements.set(term, context, 0, type);
    return type;
  }

  /** `site` is the application or binding that has `term` as its last part, for the error. */
  check(term: Term, expected: Term, site: Term = NONE): void {
    if (this.logic.isAbstraction(term)) {
      this.checkAbstraction(term, expected);
      return;
    }
    const found = this.infer(term);
    if (!this.equal(found, expected)) throw this.reject({ kind: "mismatch", term, expected, found }, site);
  }

  /** The sort of a type or a kind. */
  sortOf(term: Term, site: Term = NONE): Term {
    const found = this.infer(term);
    if (found !== this.logic.type && found !== this.logic.kind) throw this.reject({ kind: "not-a-type", term, found }, site);
    return found;
  }

  typeOfSymbol(symbol: Term): Term {
    const { logic } = this;
    if (symbol === logic.type) return logic.kind;
    const entry = this.reducer.signature.entry(symbol);
    if (entry.hidden && !this.trusted) throw this.reject({ kind: "private", term: symbol });
    if (entry.type === NONE) {
      const { constant } = entry;
      if (constant.type !== NONE) entry.type = entry.copy(constant.type);
      else if (constant.definiens !== NONE) entry.type = this.inferDefiniens(entry.definiens);
      else throw this.reject({ kind: "not-a-term", term: symbol });
    }
    return entry.type;
  }

  /** The type of a definition that states none. It was accepted in its own module, whose private symbols it may mention. */
  private inferDefiniens(definiens: Term): Term {
    this.recaller ??= this.trusted ? this : new Typing(this.reducer, true);
    this.recaller.trusted = true;
    return this.recaller.infer(definiens);
  }

  private equal(found: Term, expected: Term): boolean {
    return this.reducer.convertible(found, expected) || (this.assumptions?.(found, expected, this.depth) ?? false);
  }

  /**
   * Γ ⊢ f : Πx:A.B    Γ ⊢ a : A
   * ───────────────────────────
   *      Γ ⊢ f a : B[a/x]
   *
   * The arguments are substituted as late as possible, all at once. Reduction is stable under substitution, so a product is first
   * sought in the uninstantiated type, whose reducts are shared by all uses of the head.
   */
  private inferApplication(term: Term): Term {
    const { reducer, terms, logic } = this;
    const { stack, substitution } = reducer;
    let type = this.infer(terms.head(term));
    const from = reducer.top;
    reducer.pushArguments(term);
    const to = reducer.top;
    let pending = from;
    for (let at = from; at < to; at++) {
      let product = logic.isProduct(type) ? type : reducer.weakHeadNormalForm(type);
      if (!logic.isProduct(product)) {
        type = substitution.instantiate(type, stack, pending, at);
        pending = at;
        product = reducer.weakHeadNormalForm(type);
        if (!logic.isProduct(product)) {
          const site = this.prefix(term, to - 1 - at);
          throw this.reject({ kind: "not-a-function", term: terms.operator(site), found: type }, site);
        }
      }
      const argument = stack[at] as Term;
      const expected = substitution.instantiate(terms.domain(product), stack, pending, at);
      if (logic.isAbstraction(argument)) this.checkAbstraction(argument, expected);
      else {
        const found = this.infer(argument);
        if (found !== expected && !this.equal(found, expected)) {
          throw this.reject({ kind: "mismatch", term: argument, expected, found }, this.prefix(term, to - 1 - at));
        }
      }
      type = terms.body(product);
    }
    reducer.top = from;
    return substitution.instantiate(type, stack, pending, to);
  }

  /**
   * Γ ⊢ A : Type    Γ, x:A ⊢ B : s        Γ ⊢ A : Type    Γ, x:A ⊢ t : B    B ≠ Kind
   * ──────────────────────────────        ──────────────────────────────────────────
   *        Γ ⊢ Πx:A.B : s                            Γ ⊢ λx:A.t : Πx:A.B
   */
  private inferBinding(term: Term): Term {
    const { terms, logic } = this;
    const product = logic.isProduct(term);
    if (!product && !logic.isAbstraction(term)) throw this.reject({ kind: "not-a-term", term });
    const domain = terms.domain(term);
    if (domain === NONE) throw this.reject({ kind: "missing-domain", term }, term);
    const sort = this.infer(domain);
    if (sort !== logic.type && (sort !== logic.kind || !this.kindsAsDomains)) {
      throw this.reject({ kind: "not-a-domain", term: domain, found: sort }, term);
    }
    const outer = this.context;
    const body = terms.body(term);
    this.enter(term, domain);
    const type = product ? this.sortOf(body, term) : this.infer(body);
    if (!product && type === logic.kind) throw this.reject({ kind: "kind-as-value", term: body }, term);
    this.depth--;
    this.context = outer;
    return product ? type : logic.product(terms.boundName(term) || "x", domain, type);
  }

  /**
   * T ⟶* Πx:A.B    A′ ≡ A    Γ, x:A′ ⊢ t : B
   * ────────────────────────────────────────    where A′ is A if the abstraction has no domain
   *            Γ ⊢ λx:A′.t : T
   */
  private checkAbstraction(term: Term, expected: Term): void {
    const { terms } = this;
    const outer = this.context;
    const context = this.contexts.visibleTo(outer, term, expected);
    if (this.judgements.get(term, context, expected) !== 0) return;
    this.reducer.spend();
    this.context = context;
    const product = this.reducer.weakHeadNormalForm(expected);
    if (!this.logic.isProduct(product)) throw this.reject({ kind: "unexpected-abstraction", term, expected }, term);
    const domain = terms.domain(term);
    if (domain !== NONE) {
      this.infer(domain);
      if (!this.equal(domain, terms.domain(product))) {
        throw this.reject({ kind: "wrong-domain", term, expected: terms.domain(product), found: domain }, term);
      }
    }
    this.enter(term, domain === NONE ? terms.domain(product) : domain);
    this.check(terms.body(term), terms.body(product), term);
    this.depth--;
    this.context = outer;
    this.judgements.set(term, context, expected, 1);
  }

  private enter(binding: Term, domain: Term): void {
    this.bindings[this.depth] = binding;
    this.domains[this.depth++] = domain;
    this.context = this.contexts.extend(this.context, domain);
  }

  /** An application without its last `dropped` arguments. */
  private prefix(term: Term, dropped: number): Term {
    return dropped === 0 ? term : this.prefix(this.terms.operator(term), dropped - 1);
  }

  private reject(reason: Reason, site: Term = NONE): Rejection {
    const scope = this.bindings.slice(0, this.depth).map((binding) => this.terms.boundName(binding));
    return new Rejection(reason, scope, site);
  }
}
