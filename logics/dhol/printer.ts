/** Terms in the syntax of THF. Every compound part is in brackets, as provers disagree on precedence. */
import { readableName } from "../../graph/names.ts";
import { BINDING, LITERAL, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { looseVariables } from "../../graph/traversal.ts";
import type { SymbolName } from "../../graph/uri.ts";
import { symbolsIn, VariableScope } from "../../graph/variable-scope.ts";
import { CONNECTIVES, type Dhol, TPTP } from "./syntax.ts";

function variable(name: string, suffix: string): string {
  const word = name.replace(/\W/g, "_");
  return (/^[a-z]/i.test(word) ? word[0]!.toUpperCase() + word.slice(1) : `X${word}`) + suffix;
}

export class Printer {
  readonly scope: VariableScope;
  private readonly dhol: Dhol;
  private readonly identifier: (symbol: SymbolName) => string;
  private readonly out: (text: string) => void;

  /** `taken` are the identifiers of symbols that look like variables. There are none in a file, where such symbols are quoted. */
  constructor(
    dhol: Dhol,
    identifier: (symbol: SymbolName) => string,
    out: (text: string) => void,
    taken: ReadonlySet<string> = new Set(),
  ) {
    this.dhol = dhol;
    this.identifier = identifier;
    this.out = out;
    this.scope = new VariableScope({ variable, isTaken: (text) => taken.has(text) });
  }

  /** Without brackets around the whole. */
  bare(term: Term): void {
    const { dhol, out } = this;
    const { terms } = dhol;
    const [form, operands] = [dhol.formOf(term), terms.arguments(term)];
    if (terms.shape(term) === BINDING) this.binding(term, form);
    else if (operands.length === 0) this.leaf(term);
    else if (form === "~" && operands.length === 1) {
      if (this.isEquation(operands[0]!)) this.joined(terms.arguments(operands[0]!).slice(-2), " != ");
      else {
        out("~ ");
        this.unit(operands[0]!);
      }
    } else if (this.isEquation(term)) this.joined(operands.slice(-2), " = ");
    else if (CONNECTIVES.includes(form) && operands.length === 2) {
      const chain = [operands[1]!];
      let left = operands[0]!;
      for (
        ;
        (form === "&" || form === "|") && dhol.formOf(left) === form && terms.arguments(left).length === 2;
        left = dhol.operands(left)[0]
      )
        chain.push(terms.argument(left));
      this.joined([left, ...chain.reverse()], ` ${form} `);
    } else this.joined([terms.head(term), ...operands], " @ ");
  }

  private unit(term: Term): void {
    const shape = this.dhol.terms.shape(term);
    const isAtom = shape === VARIABLE || shape === LITERAL || (shape === SYMBOL && !/^[^$]/.test(this.dhol.formOf(term)));
    if (!isAtom) this.out("(");
    this.bare(term);
    if (!isAtom) this.out(")");
  }

  private isEquation(term: Term): boolean {
    const count = this.dhol.terms.arguments(term).length;
    return this.dhol.formOf(term) === (count === 2 ? "=" : count === 3 ? "@=" : undefined);
  }

  private joined(parts: readonly Term[], between: string): void {
    for (const [index, part] of parts.entries()) {
      if (index > 0) this.out(between);
      this.unit(part);
    }
  }

  private leaf(term: Term): void {
    const { terms } = this.dhol;
    if (terms.shape(term) === VARIABLE) this.out(this.scope.at(terms.variableIndex(term))?.text ?? "_");
    else if (terms.shape(term) === LITERAL) this.out(terms.literalValue(term));
    else this.out(terms.symbolName(term).module === TPTP ? terms.symbolName(term).name : this.identifier(terms.symbolName(term)));
  }

  private isArrow(term: Term): boolean {
    const { terms } = this.dhol;
    if (this.dhol.binderOf(term) !== "!>") return false;
    // A family's kind is written with arrows even over types, but a constant's phantom type variable must be bound.
    if (terms.domain(term) === this.dhol.kind && !this.dhol.isKind(term)) return false;
    return (
      terms.boundName(term) === "" || terms.looseRange(terms.body(term)) === 0 || !looseVariables(terms, terms.body(term)).has(0)
    );
  }

  private binding(term: Term, binder: string): void {
    const { dhol, out, scope } = this;
    const { terms } = dhol;
    const depth = scope.depth;
    let rest = term;
    if (this.isArrow(term)) {
      for (; this.isArrow(rest); rest = terms.body(rest)) {
        this.unit(terms.domain(rest));
        out(" > ");
        scope.enter(undefined);
      }
    } else {
      for (; dhol.binderOf(rest) === binder && !this.isArrow(rest); rest = terms.body(rest)) {
        const identifier = scope.reserve(terms.boundName(rest));
        out(`${rest === term ? `${binder} [` : ", "}${identifier.text}: `);
        this.bare(terms.domain(rest));
        scope.enter(identifier);
      }
      out("] : ");
    }
    this.unit(rest);
    while (scope.depth > depth) scope.leave();
  }
}

const FULL = Symbol("full");

/**
 * The start of a term, of about `limit` characters. `names` are those of the loose variables, the outermost first. `identifier` shows
 * a symbol by its readable name.
 */
export function pieces(
  dhol: Dhol,
  term: Term,
  names: readonly string[],
  limit: number,
  identifier: (symbol: SymbolName) => string,
): string[] {
  const found: string[] = [];
  let length = 0;
  const out = (piece: string): void => {
    found.push(piece);
    length += piece.length;
    if (length > limit) throw FULL;
  };
  const taken = new Set(symbolsIn(dhol.terms, [term]).map(({ name }) => readableName(name)));
  const printer = new Printer(dhol, identifier, out, taken);
  for (const name of names) printer.scope.bind(name);
  try {
    printer.bare(term);
    return found;
  } catch (error) {
    if (error !== FULL) throw error;
    return [...found, "…"];
  }
}

/** For a message. */
export function show(dhol: Dhol, term: Term, names: readonly string[] = [], limit = 200): string {
  return pieces(dhol, term, names, limit, ({ name }) => readableName(name)).join("");
}
