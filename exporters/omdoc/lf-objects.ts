/** λΠ terms and rules as OpenMath objects, in the dialect that MMT reads for LF. */
import type { ByteWriter } from "../../graph/bytes.ts";
import { APPLICATION, NONE, type Term, type Terms } from "../../graph/terms.ts";
import type { Rule } from "../../graph/theory.ts";
import { renameVariables } from "../../graph/traversal.ts";
import { URTHEORIES } from "../../graph/uri.ts";
import { LAMBDA_PI, LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { ObjectWriter, symbolTag } from "./objects.ts";

const APPLY = Buffer.from(`<om:OMA>${symbolTag(`${URTHEORIES}?LambdaPi`, "apply")}/>`);
const ARROW = Buffer.from(`<om:OMA>${symbolTag(`${URTHEORIES}?LambdaPi`, "arrow")}/>`);
const END_APPLICATION = Buffer.from("</om:OMA>");

export class LfObjectWriter extends ObjectWriter {
  private readonly logic: LambdaPi;

  constructor(terms: Terms, out: ByteWriter) {
    super(terms, out);
    this.logic = new LambdaPi(terms);
  }

  /** A rule as a statement: its variables are bound by `rule`, around `rewrites` applied to the two sides. */
  rule({ variables, left, right }: Rule): void {
    const { out, scope, terms } = this;
    out.text("<type><om:OMOBJ>");
    if (variables.length > 0) out.text(`<om:OMBIND>${symbolTag(LAMBDA_PI, "rule")}/><om:OMBVAR>`);
    for (const [position, { name, type }] of variables.entries()) {
      // In OpenMath a variable's type sees only those before it. One that mentions a later variable is left for the reader to infer.
      const later = variables.length - position;
      let fits = true;
      const lowered = renameVariables(terms, type, (index) => {
        fits &&= index >= later;
        return Math.max(0, index - later);
      });
      const identifier = scope.reserve(name);
      this.variable("OMV", identifier.text, { type: fits ? lowered : NONE, definiens: NONE, markup: "" });
      scope.enter(identifier);
    }
    out.text(`${variables.length > 0 ? "</om:OMBVAR>" : ""}<om:OMA>${symbolTag(LAMBDA_PI, "rewrites")}/>`);
    this.term(left);
    this.term(right);
    out.text(`</om:OMA>${variables.length > 0 ? "</om:OMBIND>" : ""}</om:OMOBJ></type>`);
    for (const _ of variables) scope.leave();
  }

  protected override application(term: Term): void {
    this.out.bytes(APPLY);
    this.spine(term);
    this.out.bytes(END_APPLICATION);
  }

  protected override binding(term: Term): void {
    const { out, scope, terms } = this;
    if (!this.logic.isProduct(term) || terms.boundName(term) !== "") {
      super.binding(term);
      return;
    }
    out.bytes(ARROW);
    this.term(terms.domain(term));
    scope.enter(undefined);
    this.term(terms.body(term));
    scope.leave();
    out.bytes(END_APPLICATION);
  }

  private spine(term: Term): void {
    const { terms } = this;
    if (terms.shape(term) !== APPLICATION) this.term(term);
    else {
      this.spine(terms.operator(term));
      this.term(terms.argument(term));
    }
  }
}
