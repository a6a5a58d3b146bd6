/**
 * Comparing the type that a term has with the one that it needs: equality as in section 7 of "Dependently-Typed Higher-Order Logic",
 * and subtyping as in "Subtyping in Dependently-Typed Higher-Order Logic". That paper normalises both types. We keep the term at hand
 * and η-expand it, which gives the same obligations for it.
 */
import type { Substitution } from "../../graph/substitution.ts";
import { BINDING, type Term } from "../../graph/terms.ts";
import type { Context } from "./context.ts";
import { type Dhol, QUOTIENT, REFINEMENT, REQUIRES } from "./syntax.ts";

/** The condition under which `base` has a quotient by `relation`. */
export function isEquivalence(dhol: Dhol, substitution: Substitution, base: Term, relation: Term): Term {
  const { terms } = dhol;
  const applied = (head: Term, operand: Term): Term =>
    dhol.binderOf(head) === "^" ? substitution.instantiate(terms.body(head), [operand]) : terms.application(head, operand);
  const r = (left: Term, right: Term): Term => applied(applied(substitution.shift(relation, 3), left), right);
  const x = terms.variable(2);
  const y = terms.variable(1);
  const z = terms.variable(0);
  const laws = dhol.and(r(x, x), dhol.implies(r(x, y), r(y, x)), dhol.implies(dhol.and(r(x, y), r(y, z)), r(x, z)));
  return ["X", "Y", "Z"].reduceRight((body, name, depth) => dhol.bind("!", name, substitution.shift(base, depth), body), laws);
}

export class Subtyping {
  private readonly context: Context;
  private readonly kindOf: (family: Term) => Term;

  constructor(context: Context, kindOf: (family: Term) => Term) {
    [this.context, this.kindOf] = [context, kindOf];
  }

  /** Owes what makes `term`, of the type `actual`, one of `expected`. It is false if nothing can. */
  fits(term: Term, actual: Term, expected: Term): boolean {
    const { context } = this;
    const { dhol } = context;
    const { terms } = dhol;
    if (actual === expected) return true;
    context.budget.spend();
    const [has, needs] = [dhol.formOf(actual), dhol.formOf(expected)];
    const [[own, ownCondition], [other, otherCondition]] = [dhol.operands(actual), dhol.operands(expected)];
    if (needs === REQUIRES) return context.assuming(other, () => this.fits(term, actual, otherCondition));
    if (has === REQUIRES) {
      context.owe(own);
      return this.fits(term, ownCondition, expected);
    }
    if (needs === REFINEMENT) {
      const fits = this.fits(term, actual, other);
      if (has !== REFINEMENT || ownCondition !== otherCondition) context.owe(context.applied(otherCondition, term));
      return fits;
    }
    if (has === REFINEMENT) return context.assuming(context.applied(ownCondition, term), () => this.fits(term, own, expected));
    if (has === QUOTIENT)
      return this.respects(
        term,
        actual,
        expected,
        () => this.fits(term, own, expected),
        (representative) => representative,
      );
    if (needs === QUOTIENT) return this.fits(term, actual, other);
    if (has !== "!>" || needs !== "!>" || (this.isPlain(actual) && this.isPlain(expected)))
      return this.areEqual(actual, expected);
    const domain = terms.domain(expected);
    return context.under(terms.boundName(expected), domain, () => {
      const [x, f, wanted] = [terms.variable(0), context.shift(term), context.shift(terms.domain(actual))];
      const result = (): boolean => this.fits(terms.application(f, x), terms.body(actual), terms.body(expected));
      const given = context.shift(domain);
      if (!this.needsRepresentative(given, wanted)) return this.fits(x, given, wanted) && result();
      // QDom
      const check = (): boolean => this.fits(x, dhol.operands(given)[0], wanted) && result();
      return this.respects(x, given, terms.body(expected), check, (other) => terms.application(context.shift(f), other));
    });
  }

  needsRepresentative(actual: Term, expected: Term): boolean {
    const { dhol } = this.context;
    if (dhol.formOf(expected) === REFINEMENT) return this.needsRepresentative(actual, dhol.operands(expected)[0]);
    return dhol.formOf(actual) === QUOTIENT && dhol.formOf(expected) !== QUOTIENT;
  }

  /** A use of `term`, of a quotient type, must give one `result` for all its representatives. `use` works under one more variable. */
  private respects(term: Term, quotient: Term, result: Term, check: () => boolean, use: (representative: Term) => Term): boolean {
    const { context } = this;
    const [base, relation] = context.dhol.operands(quotient);
    if (!check()) return false;
    context.under("Y", base, () => {
      const [y, x] = [context.dhol.terms.variable(0), context.shift(term)];
      context.assuming(context.applied(context.shift(relation), y, x), () =>
        context.oweEqual(context.shift(result), use(y), use(x)),
      );
    });
    return true;
  }

  /** Owes the equations of the indices, from left to right. */
  private areEqual(left: Term, right: Term): boolean {
    const { context } = this;
    const { dhol } = context;
    const { terms } = dhol;
    if (left === right) return true;
    context.budget.spend();
    if (!this.isPlain(left) || !this.isPlain(right)) {
      const within = (from: Term, to: Term): boolean =>
        context.under("X", from, () => this.fits(terms.variable(0), context.shift(from), context.shift(to)));
      return dhol.formOf(left) === dhol.formOf(right) && within(left, right) && within(right, left);
    }
    if (terms.shape(left) === BINDING)
      return (
        terms.shape(right) === BINDING &&
        this.areEqual(terms.domain(left), terms.domain(right)) &&
        context.under(terms.boundName(left), terms.domain(left), () => this.areEqual(terms.body(left), terms.body(right)))
      );
    if (terms.head(left) !== terms.head(right)) return false;
    const others = terms.arguments(right);
    let kind = this.kindOf(terms.head(left));
    return terms.arguments(left).every((operand, index) => {
      while (dhol.formOf(kind) === REQUIRES) kind = terms.argument(kind);
      const domain = terms.domain(kind);
      kind = context.substitution.instantiate(terms.body(kind), [operand]);
      if (domain === dhol.kind) return this.areEqual(operand, others[index]!);
      context.oweEqual(domain, operand, others[index]!);
      return true;
    });
  }

  /** Without subtypes, but perhaps in the arguments of a family. */
  private isPlain(type: Term): boolean {
    const { dhol, budget } = this.context;
    const form = dhol.formOf(type);
    budget.spend();
    return form === "!>" ? this.isPlain(dhol.terms.domain(type)) && this.isPlain(dhol.terms.body(type)) : !form.startsWith("$$");
  }
}
