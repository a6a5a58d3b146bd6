/**
 * The two maps of definition 3 in "Proofs for Free in the λΠ-Calculus Modulo Theory": t* is the image of t, and t⁺ the witness that it is
 * in the intended subset. Each variable becomes two. Both are memoised, since an argument goes into both.
 */
import type { Budget } from "../../graph/budget.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, type Term, VARIABLE } from "../../graph/terms.ts";
import type { LambdaPi } from "../../logics/lambda-pi/syntax.ts";

/** The suffixes of the names of t* and t⁺. */
export const SIDES = ["_s", "_p"] as const;
export type Side = (typeof SIDES)[number];

export class Images {
  private readonly logic: LambdaPi;
  private readonly substitution: Substitution;
  private readonly budget: Budget;
  private readonly ofSymbol: (symbol: Term, side: Side) => Term;
  private readonly known = { _s: new Map<Term, Term>(), _p: new Map<Term, Term>() };
  private readonly normal = new Map<Term, Term>([[NONE, NONE]]);

  constructor(logic: LambdaPi, budget: Budget, ofSymbol: (symbol: Term, side: Side) => Term) {
    [this.logic, this.budget, this.ofSymbol, this.substitution] = [logic, budget, ofSymbol, new Substitution(logic.terms)];
  }

  /** In β-normal form. */
  of(term: Term, side: Side): Term {
    return this.normalForm(this.raw(term, side));
  }

  /** That of one side of a constant whose image is `image`. */
  typeOf(type: Term, side: Side, image: Term): Term {
    return side === "_s" ? this.of(type, side) : this.normalForm(this.logic.terms.application(this.raw(type, side), image));
  }

  private raw(term: Term, side: Side): Term {
    if (term !== NONE && !this.known[side].has(term)) this.known[side].set(term, this.clause(term, side));
    return this.known[side].get(term) ?? NONE;
  }

  private clause(term: Term, side: Side): Term {
    const { logic, substitution } = this;
    const { terms } = logic;
    this.budget.spend();
    if (term === logic.type) throw new InputError("it has a kind, and an interpretation takes only constants that have a type");
    if (logic.isGuard(term)) return this.raw(terms.argument(term), side);
    if (terms.shape(term) === VARIABLE) return terms.variable(2 * terms.variableIndex(term) + Number(side === "_s"));
    // (t u)* = t* u* u⁺, and (t u)⁺ = t⁺ u* u⁺
    if (terms.shape(term) === APPLICATION)
      return terms.apply(
        this.raw(terms.operator(term), side),
        SIDES.map((each) => this.raw(terms.argument(term), each)),
      );
    if (terms.shape(term) !== BINDING) return this.ofSymbol(term, side);
    const [name, domain] = [terms.boundName(term).replace(/^\{\||\|\}$/g, "") || "x", terms.domain(term)];
    const twice = (bind: (name: string, domain: Term, body: Term) => Term, shift: number, body: Term): Term => {
      const witness =
        domain === NONE ? NONE : terms.application(substitution.shift(this.raw(domain, "_p"), shift + 1), terms.variable(0));
      return bind(name, substitution.shift(this.raw(domain, "_s"), shift), bind(`${name}_p`, witness, body));
    };
    if (logic.isAbstraction(term)) return twice((...parts) => logic.abstraction(...parts), 0, this.raw(terms.body(term), side));
    // (Πx:A. B)* = Πx* x⁺. B*, and (Πx:A. B)⁺ = λf. Πx* x⁺. B⁺ (f x* x⁺)
    if (side === "_s") return twice((...parts) => logic.product(...parts), 0, this.raw(terms.body(term), side));
    const value = terms.apply(terms.variable(2), [terms.variable(1), terms.variable(0)]);
    return logic.abstraction(
      "f",
      this.raw(term, "_s"),
      twice(
        (...parts) => logic.product(...parts),
        1,
        terms.application(substitution.shift(this.raw(terms.body(term), side), 1, 2), value),
      ),
    );
  }

  private normalForm(term: Term): Term {
    const { logic } = this;
    const { terms } = logic;
    let normal = this.normal.get(term);
    if (normal !== undefined) return normal;
    this.budget.spend();
    normal = term;
    if (terms.shape(term) === BINDING)
      normal = terms.binding(terms.labelOf(term), this.normalForm(terms.domain(term)), this.normalForm(terms.body(term)));
    else if (terms.shape(term) === APPLICATION) {
      const operator = this.normalForm(terms.operator(term));
      normal = logic.isAbstraction(operator)
        ? this.normalForm(this.substitution.instantiate(terms.body(operator), [terms.argument(term)]))
        : terms.application(operator, this.normalForm(terms.argument(term)));
    }
    this.normal.set(term, normal);
    return normal;
  }
}
