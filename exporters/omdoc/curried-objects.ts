/** Curried terms as OpenMath objects. A construct such as Coq's `match` is one application, and its arguments make another around that. */
import type { ByteWriter } from "../../graph/bytes.ts";
import type { Term, Terms } from "../../graph/terms.ts";
import { encodeStep } from "../../graph/uri.ts";
import { attribute } from "../../logics/mmt/archive.ts";
import { ObjectWriter } from "./objects.ts";

const START = Buffer.from("<om:OMA>");
const END = Buffer.from("</om:OMA>");

export class CurriedObjectWriter extends ObjectWriter {
  private readonly arity: (head: Term) => number;

  constructor(terms: Terms, out: ByteWriter, arity: (head: Term) => number = () => 0) {
    super(terms, out);
    this.arity = arity;
  }

  /** MMT takes a literal in a term only if a plugin implements its type, and a label always. */
  protected override literal(term: Term): void {
    this.out.text(`<om:OML name=${attribute(encodeStep(this.terms.literalValue(term)))}/>`);
  }

  protected override application(term: Term): void {
    const { out, terms } = this;
    const [head, operands] = [terms.head(term), terms.arguments(term)];
    const arity = this.arity(head);
    const nested = arity > 0 && arity < operands.length;
    if (nested) out.bytes(START);
    out.bytes(START);
    this.term(head);
    for (let index = 0; index < operands.length; index++) {
      if (nested && index === arity) out.bytes(END);
      this.term(operands[index]!);
    }
    out.bytes(END);
  }
}
