/** The variables of an erasure. One variable of the source may become two or three, so those of the result are kept by their levels. */
import type { Budget } from "../../graph/budget.ts";
import { Substitution } from "../../graph/substitution.ts";
import type { Term } from "../../graph/terms.ts";
import type { Dhol } from "../../logics/dhol/syntax.ts";

/** A term of the result, as it is seen from under the binders at hand. */
export type Value = () => Term;

/** What a variable of the source has become. */
export interface Image {
  readonly value: Value;
  readonly isType: boolean;
  /** Of a type variable, if it needs one. */
  relation?: Value;
}

export class Scope {
  readonly dhol: Dhol;
  private readonly substitution: Substitution;
  private readonly budget: Budget;
  private readonly images: Image[] = [];
  private depth = 0;

  constructor(dhol: Dhol, budget: Budget) {
    [this.dhol, this.budget, this.substitution] = [dhol, budget, new Substitution(dhol.terms)];
  }

  begin(): void {
    this.budget.begin();
    this.images.length = this.depth = 0;
  }

  spend(): void {
    this.budget.spend();
  }

  imageOf(variable: Term): Image {
    return this.images[this.images.length - 1 - this.dhol.terms.variableIndex(variable)]!;
  }

  /** Enters a binder of the source. */
  under<Result>(image: Image, inner: () => Result): Result {
    this.images.push(image);
    const result = inner();
    this.images.pop();
    return result;
  }

  /** Makes a binder of the result. */
  bind(binder: string, name: string, domain: Term, body: (variable: Value) => Term): Term {
    const level = ++this.depth;
    const inner = body(() => this.dhol.terms.variable(this.depth - level));
    this.depth--;
    return this.dhol.bind(binder, name, domain, inner);
  }

  /** One that is left out if it would say nothing. */
  forall(name: string, domain: Term, body: (variable: Value) => Term): Term {
    const formula = this.bind("!", name || "X", domain, body);
    return this.dhol.terms.body(formula) === this.dhol.truth ? this.dhol.truth : formula;
  }

  kept(term: Term): Value {
    const depth = this.depth;
    return () => this.substitution.shift(term, this.depth - depth);
  }

  applied(head: Term, ...operands: Term[]): Term {
    const { dhol } = this;
    return operands.reduce(
      (term, operand) =>
        dhol.binderOf(term) === "^"
          ? this.substitution.instantiate(dhol.terms.body(term), [operand])
          : dhol.terms.application(term, operand),
      head,
    );
  }
}
