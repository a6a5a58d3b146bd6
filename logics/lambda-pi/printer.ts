/** Writes λΠ terms in a concrete syntax, with the source's names for bound variables wherever they capture nothing. */
import type { ByteWriter } from "../../graph/bytes.ts";
import { APPLICATION, BINDING, LITERAL, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import type { SymbolName } from "../../graph/uri.ts";
import { VariableScope, type VariableSpelling } from "../../graph/variable-scope.ts";
import type { LambdaPi } from "./syntax.ts";

/** The signs of a concrete syntax. A binding reads `open`, variable, `colon`, domain, `close`, body. */
export interface Signs {
  readonly type: string;
  readonly colon: string;
  readonly arrow: string;
  readonly product: readonly [open: string, close: string];
  readonly abstraction: readonly [open: string, close: string];
}

export const DEDUKTI_SIGNS: Signs = {
  type: "Type",
  colon: " : ",
  arrow: " -> ",
  product: ["", " -> "],
  abstraction: ["", " => "],
};

export interface Spelling extends VariableSpelling {
  symbol(symbol: SymbolName): string;
}

/** Writes a term in some special way that needs no brackets and returns true, or returns false. */
export type SpecialForm = (term: Term) => boolean;

const [SPACE, OPEN, CLOSE] = [0x20, 0x28, 0x29];

export class TermPrinter {
  readonly out: ByteWriter;
  readonly scope: VariableScope;
  special: SpecialForm | undefined;
  private readonly logic: LambdaPi;
  private readonly terms: Terms;
  private readonly spelling: Spelling;
  private readonly signs: Record<"colon" | "arrow" | "productOpen" | "productClose" | "lambdaOpen" | "lambdaClose", Uint8Array>;
  private readonly symbols: (Uint8Array | undefined)[] = [];

  constructor(logic: LambdaPi, out: ByteWriter, signs: Signs, spelling: Spelling) {
    this.logic = logic;
    this.terms = logic.terms;
    this.out = out;
    this.spelling = spelling;
    this.scope = new VariableScope(spelling);
    this.signs = {
      colon: Buffer.from(signs.colon),
      arrow: Buffer.from(signs.arrow),
      productOpen: Buffer.from(signs.product[0]),
      productClose: Buffer.from(signs.product[1]),
      lambdaOpen: Buffer.from(signs.abstraction[0]),
      lambdaClose: Buffer.from(signs.abstraction[1]),
    };
    this.remember(logic.type, signs.type);
    this.remember(logic.kind, "Kind");
  }

  term(term: Term): void {
    if (this.terms.shape(term) === BINDING) this.binding(term);
    else this.application(term);
  }

  /** Writes a term where a binding needs brackets. */
  application(term: Term): void {
    const { terms } = this;
    if (this.special?.(term)) return;
    if (terms.shape(term) !== APPLICATION) this.atom(term);
    else {
      this.application(terms.operator(term));
      this.out.byte(SPACE);
      this.atom(terms.argument(term));
    }
  }

  /** Writes a term where all but a name needs brackets. */
  atom(term: Term): void {
    const { terms, out } = this;
    if (this.special?.(term)) return;
    switch (terms.shape(term)) {
      case SYMBOL:
        out.bytes(this.symbols[terms.symbolNumber(term)] ?? this.remember(term, this.spelling.symbol(terms.symbolName(term))));
        return;
      case VARIABLE: {
        const identifier = this.scope.at(terms.variableIndex(term));
        if (identifier === undefined) out.text(`#${terms.variableIndex(term)}`);
        else out.bytes(identifier.bytes);
        return;
      }
      case LITERAL:
        throw new Error("the λΠ-calculus has no literals");
      default:
        out.byte(OPEN);
        this.term(term);
        out.byte(CLOSE);
    }
  }

  private binding(term: Term): void {
    const { terms, out, signs } = this;
    const [name, domain] = [terms.boundName(term), terms.domain(term)];
    const product = terms.binder(term) === this.logic.pi;
    if (product && name === "") {
      this.application(domain);
      out.bytes(signs.arrow);
      this.scope.enter(undefined);
      this.term(terms.body(term));
      this.scope.leave();
      return;
    }
    const identifier = this.scope.reserve(name);
    out.bytes(product ? signs.productOpen : signs.lambdaOpen);
    out.bytes(identifier.bytes);
    if (domain !== NONE) {
      out.bytes(signs.colon);
      this.application(domain);
    }
    this.scope.enter(identifier);
    out.bytes(product ? signs.productClose : signs.lambdaClose);
    this.term(terms.body(term));
    this.scope.leave();
  }

  private remember(symbol: Term, text: string): Uint8Array {
    const number = this.terms.symbolNumber(symbol);
    while (this.symbols.length <= number) this.symbols.push(undefined);
    const bytes = Buffer.from(text);
    this.symbols[number] = bytes;
    return bytes;
  }
}

/** Dedukti's `{t}`. */
export function guardsInBraces(logic: LambdaPi, printer: TermPrinter): SpecialForm {
  return (term) => {
    if (!logic.isGuard(term)) return false;
    printer.out.text("{ ");
    printer.term(logic.terms.argument(term));
    printer.out.text(" }");
    return true;
  };
}
