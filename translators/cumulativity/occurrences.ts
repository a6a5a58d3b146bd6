/** Where a variable occurs within a term of Coq's. That decides whether a `let` may forget its value. */
import { Occurrences } from "../../graph/occurrences.ts";
import { BINDING, NONE, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Context, Inference } from "../../logics/cic/inference.ts";
import type { Cic, CicTerm } from "../../logics/cic/syntax.ts";

/** The questions whose answers are remembered, besides that of plain occurrence. The last has the context added to it. */
const IN_RECURSION = 1;
const REACHES_TYPE = 2;

export class SourceOccurrences extends Occurrences {
  private readonly cic: Cic;
  private readonly inference: Inference;

  constructor(inference: Inference) {
    super(inference.environment.terms);
    this.cic = inference.environment.cic;
    this.inference = inference;
  }

  /** Whether the variable may get into a type: by standing in one, or in an argument that a type depends on. In doubt, it may. */
  reachesType(term: Term, index: number, context: Context): boolean {
    if (!this.occurs(term, index) || this.terms.shape(term) === VARIABLE) return false;
    return this.remembered(term, index, REACHES_TYPE + context, () => this.reaches(this.cic.view(term), index, context));
  }

  private reaches(view: CicTerm, index: number, context: Context): boolean {
    const within = (part: Term): boolean => this.reachesType(part, index, context);
    const under = (domain: Term, body: Term): boolean =>
      this.occurs(domain, index) || this.reachesType(body, index + 1, this.inference.extend(context, domain));
    switch (view.kind) {
      case "abstraction":
        return under(view.domain, view.body);
      case "let":
        return (
          view.type === NONE || under(view.type, view.body) || this.isPassedTo(view.type, view.body, view.value, index, context)
        );
      case "cast":
      case "vmCast":
      case "nativeCast":
        return this.occurs(view.type, index) || within(view.term);
      case "match":
        return (
          [view.family, view.motive].some((part) => this.occurs(part, index)) ||
          (this.occurs(view.subject, index) && this.dependsOnSubject(view.motive)) ||
          [view.subject, ...view.branches].some(within)
        );
      case "application":
        return (
          within(view.head) || view.operands.some(within) || this.isDependentArgument(view.head, view.operands, index, context)
        );
      default:
        return true;
    }
  }

  /** Whether the variable gets into a type as a part of `value`, which is put for the variable of a binder. */
  private isPassedTo(domain: Term, body: Term, value: Term, index: number, context: Context): boolean {
    if (!this.occurs(value, index)) return false;
    return this.reachesType(value, index, context) || this.reachesType(body, 0, this.inference.extend(context, domain));
  }

  /** Whether the body of a motive mentions the subject. One that is no abstraction may. */
  private dependsOnSubject(motive: Term): boolean {
    const body = this.bodyOf(motive);
    return body === motive || this.occurs(body, 0);
  }

  private bodyOf(term: Term): Term {
    const { terms } = this;
    return terms.shape(term) === BINDING && terms.binder(term) === this.cic.fun ? this.bodyOf(terms.body(term)) : term;
  }

  private isDependentArgument(head: Term, operands: readonly Term[], index: number, context: Context): boolean {
    const { terms, inference } = this;
    const { substitution } = inference.environment;
    const last = operands.findLastIndex((operand) => this.occurs(operand, index));
    const view = this.cic.view(head);
    if (last < 0) return false;
    if (view.kind === "abstraction" && operands.length === 1)
      return this.isPassedTo(view.domain, view.body, operands[0]!, index, context);
    // The body of a motive lies under further binders. That does not change which of its products are dependent.
    const isTyped = view.kind === "variable" || view.kind === "reference";
    let type = isTyped ? inference.typeOf(head, context) : view.kind === "match" ? this.bodyOf(view.motive) : NONE;
    for (const operand of operands.slice(0, last + 1)) {
      const product = type && inference.reduction.weakHeadNormalForm(type);
      if (product === NONE || !inference.isProduct(product)) return true;
      if (this.occurs(operand, index) && this.occurs(terms.body(product), 0)) return true;
      type = isTyped ? substitution.instantiate(terms.body(product), [operand]) : terms.body(product);
    }
    return false;
  }

  /** In a fixpoint or a cofixpoint, or in the value of a `let` whose own variable occurs in one. */
  occursInRecursion(term: Term, index: number): boolean {
    const { terms } = this;
    if (!this.occurs(term, index) || terms.shape(term) === VARIABLE) return false;
    return this.remembered(term, index, IN_RECURSION, () => {
      if (terms.shape(term) === BINDING)
        return this.occursInRecursion(terms.domain(term), index) || this.occursInRecursion(terms.body(term), index + 1);
      const view = this.construct(term);
      if (view?.kind === "fix" || view?.kind === "cofix") return true;
      if (view?.kind === "let" && this.occurs(view.value, index) && this.occursInRecursion(view.body, 0)) return true;
      return this.occursInRecursion(terms.operator(term), index) || this.occursInRecursion(terms.argument(term), index);
    });
  }

  /** The construct that an application stands for, if it has just the parts of one. */
  private construct(term: Term): CicTerm | undefined {
    const { terms, cic } = this;
    return cic.arity(terms.head(term)) === terms.arguments(term).length ? cic.view(term) : undefined;
  }
}
