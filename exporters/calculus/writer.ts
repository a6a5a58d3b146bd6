/**
 * STT∀ in the calculus of constructions, as in section 4 of "Sharing a Library between Proof Assistants: Reaching out to the HOL Family".
 * Its three quantifiers, its arrow and its implication are all products, and the symbols that decode them are dropped.
 */
import type { ByteWriter } from "../../graph/bytes.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { replacer } from "../../graph/traversal.ts";
import type { SymbolName } from "../../graph/uri.ts";
import { type Signs, type Spelling, TermPrinter } from "../../logics/lambda-pi/printer.ts";
import type { Role, Sttfa } from "../../logics/sttfa/signature.ts";

const SORTS = "calculus";
const ARITIES: Readonly<Record<Role, number>> = {
  type: 0,
  ptype: 0,
  bool: 0,
  p: 1,
  eta: 1,
  etap: 1,
  eps: 1,
  forallK: 1,
  forallP: 1,
  arrow: 2,
  impl: 2,
  forall: 2,
};

export class CalculusWriter {
  private readonly signature: Sttfa;
  private readonly printer: TermPrinter;
  private readonly substitution: Substitution;
  private readonly image: (term: Term) => Term;

  /** `signs.type` is the sort of monotypes. */
  constructor(signature: Sttfa, out: ByteWriter, signs: Signs, spelling: Spelling) {
    this.signature = signature;
    this.substitution = new Substitution(signature.terms);
    this.image = replacer(signature.terms, (term) => this.translate(term));
    const symbol = (name: SymbolName): string => (name.module === SORTS ? name.name : spelling.symbol(name));
    this.printer = new TermPrinter(signature.logic, out, signs, { ...spelling, symbol });
  }

  write(before: string, term: Term): void {
    if (term === NONE) return;
    this.printer.out.text(before);
    this.printer.term(this.image(term));
  }

  private translate(term: Term): Term | undefined {
    const { signature, substitution, image } = this;
    const { terms, logic } = signature;
    const role = signature.roleOf(term);
    if (role === undefined) return undefined;
    const [operands, prop] = [terms.arguments(term), terms.symbol(SORTS, "Prop")];
    if (operands.length < ARITIES[role])
      return logic.abstraction("x", NONE, image(terms.application(substitution.shift(term, 1), terms.variable(0))));
    const [first = NONE, second = NONE] = operands.map(image);
    const quantified = (domain: Term, family: Term): Term =>
      logic.isAbstraction(family)
        ? logic.product(terms.boundName(family) || "x", domain, terms.body(family))
        : logic.product("x", domain, terms.application(substitution.shift(family, 1), terms.variable(0)));
    switch (role) {
      case "type":
      case "ptype":
        return logic.type;
      case "bool":
        return prop;
      case "arrow":
      case "impl":
        return logic.arrow(first, substitution.shift(second, 1));
      case "forall":
        return quantified(first, second);
      case "forallK":
      case "forallP":
        return quantified(logic.type, first);
      default:
        return first;
    }
  }
}
