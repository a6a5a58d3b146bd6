/** Which terms are proofs of strict propositions. That is stable under reduction and substitution, so the head of a term tells it. */
import { IntegerTable } from "../../graph/integer-table.ts";
import { type Term, VARIABLE } from "../../graph/terms.ts";
import { type Context, EMPTY_CONTEXT, type Inference, NO_SORT } from "../../logics/cic/inference.ts";
import { STRICT_SORT } from "../../logics/cic/instances.ts";

const YES = 1;
const NO = 2;

export class Relevance {
  private readonly inference: Inference;
  /** By a type and its context. */
  private readonly known = new IntegerTable();

  constructor(inference: Inference) {
    this.inference = inference;
  }

  isStrictProof(term: Term, context: Context): boolean {
    const { inference } = this;
    const { terms, cic, substitution } = inference.environment;
    const head = terms.head(term);
    if (terms.shape(head) === VARIABLE) {
      const { domain, outer } = inference.binderAt(context, terms.variableIndex(head));
      return this.isStrictProposition(domain, outer);
    }
    const entry = inference.environment.atHead(head);
    if (entry !== undefined) return this.isStrictProposition(entry.type, EMPTY_CONTEXT);
    const view = cic.view(term);
    switch (view.kind) {
      case "application":
        return this.isStrictProof(view.head, context);
      case "abstraction":
        return this.isStrictProof(view.body, inference.extend(context, view.domain));
      case "let":
        return this.isStrictProof(substitution.instantiate(view.body, [view.value]), context);
      case "match":
      case "invert":
        return inference.endOf(inference.typeOf(view.motive, context), context) === STRICT_SORT;
      case "sort":
      case "product":
        return false;
      default:
        return this.isStrictProposition(inference.typeOf(term, context), context);
    }
  }

  isStrictProposition(type: Term, outer: Context): boolean {
    const context = this.inference.relevant(type, outer);
    if (this.known.get(type, context, 0) === 0)
      this.known.set(type, context, 0, this.sortOfEnd(type, context) === STRICT_SORT ? YES : NO);
    return this.known.get(type, context, 0) === YES;
  }

  /** The sort of what a type ends in, but for the instance of a template. */
  private sortOfEnd(type: Term, context: Context): number {
    const { inference } = this;
    const view = inference.environment.cic.view(type);
    if (view.kind === "product") return this.sortOfEnd(view.body, inference.extend(context, view.domain));
    const end = view.kind === "application" ? inference.endOf(inference.typeOf(view.head, context), context) : NO_SORT;
    return end === NO_SORT ? inference.sortOf(type, context) : end;
  }
}
