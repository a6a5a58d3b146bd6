/** One grammar for the formulas, terms and types of all dialects. Products in types are curried, and so is all application. */
import { InputError, MAXIMUM_DEPTH } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import type { Term } from "../../graph/terms.ts";
import { BINDER_CONSTANTS, BINDERS, CONNECTIVES, DEFINED_WORDS, type Dhol } from "../../logics/dhol/syntax.ts";
import type { Token } from "./lexer.ts";

/** What other dialects have, by the token that gives it away. */
const FOREIGN: ReadonlyMap<string, string> = new Map([
  ["$ite", "a conditional"],
  ["$ite_f", "a conditional"],
  ["$ite_t", "a conditional"],
  ["$let", "a local definition"],
  ["[", "a tuple or a modal operator"],
  ["{", "a non-classical connective"],
  ["<", "a modal operator"],
  ["-->", "a sequent"],
  ["<<", "a subtype declaration"],
  [":=", "an assignment"],
  ["==", "an identity between definitions"],
  ["?*", "a sum type"],
  ["+", "a union type"],
  ["*", "a product that is not the domain of a function"],
]);
const ALIASES: Readonly<Record<string, string>> = { $oType: "$o", $iType: "$i" };

export function refusal(what: string, token: Token): InputError {
  return new InputError(`${what} (${token.text}) is outside the dialects CNF, FOF, TF0, TF1, TH0, TH1 and DHF`, token);
}

export class FormulaParser {
  /** Whether a variable has ranged over types, and whether a function type has named a term. */
  readonly seen = { polymorphism: false, dependency: false };
  private readonly dhol: Dhol;
  private readonly substitution: Substitution;
  private readonly symbol: (token: Token, arity: number) => Term;
  private tokens: readonly Token[] = [];
  private position = 0;
  private nesting = 0;
  /** For each name, the levels at which it is bound. */
  private readonly levels = new Map<string, number[]>();
  private depth = 0;

  constructor(dhol: Dhol, symbol: (token: Token, arity: number) => Term) {
    [this.dhol, this.symbol, this.substitution] = [dhol, symbol, new Substitution(dhol.terms)];
  }

  start(tokens: readonly Token[]): void {
    [this.tokens, this.position, this.nesting, this.depth] = [tokens, 0, 0, 0];
    this.levels.clear();
  }

  get token(): Token {
    return this.tokens[this.position]!;
  }

  at(sign: string, ahead = 0): boolean {
    const token = this.tokens[this.position + ahead];
    return token?.kind === "sign" && token.text === sign;
  }

  accept(sign: string): boolean {
    if (!this.at(sign)) return false;
    this.position++;
    return true;
  }

  expect(sign: string): void {
    if (!this.accept(sign)) throw this.unexpected(`"${sign}"`);
  }

  take(what: string, ...kinds: Token["kind"][]): Token {
    if (!kinds.includes(this.token.kind)) throw this.unexpected(what);
    return this.tokens[this.position++]!;
  }

  unexpected(expected: string): InputError {
    const { token } = this;
    if (token.kind === "sign" && FOREIGN.has(token.text)) return refusal(FOREIGN.get(token.text)!, token);
    const advice =
      token.kind === "sign" && CONNECTIVES.includes(token.text) ? "; different connectives need brackets between them" : "";
    return new InputError(
      `expected ${expected} but found ${token.kind === "end" ? "the end of the formula" : `"${token.text}"`}${advice}`,
      token,
    );
  }

  /** Moves on to the bracket that closes the statement. If no full stop follows that, the next statement is not taken for more of this. */
  skipToClosingBracket(): void {
    for (let open = 0; this.token.kind !== "end" && (open > 0 || !this.at(")")); this.position++)
      open += Number(this.at("(")) - Number(this.at(")"));
  }

  /** Looks ahead from the end of a statement's name. It gives `f` for `, type, f :`, even if the rest cannot be read. */
  declaredSymbol(): string | undefined {
    if (this.tokens[this.position + 1]?.text !== "type") return undefined;
    let ahead = 3;
    while (this.at("(", ahead)) ahead++;
    const token = this.tokens[this.position + ahead];
    return token?.kind === "word" && this.at(":", ahead + 1) ? token.text : undefined;
  }

  /** The universal closure of a clause. */
  clause(): Term {
    const names = new Set<string>();
    for (let [at, open] = [this.position, 0]; at < this.tokens.length; at++) {
      const { kind, text } = this.tokens[at]!;
      if (kind === "variable") names.add(text);
      if (kind === "sign" && text === "," && open === 0) break;
      if (kind === "sign") open += Number(text === "(") - Number(text === ")");
    }
    const domain = this.dhol.own("$i");
    for (const name of names) this.bind(name);
    return [...names].reduceRight((body, name) => this.dhol.bind("!", name, domain, body), this.formula());
  }

  formula(): Term {
    const { dhol } = this;
    const nesting = this.nesting;
    let term = this.application();
    const { kind, text } = this.token;
    if (this.accept(">")) {
      this.descend();
      const [domains, range] = [this.factors(term), this.formula()];
      const shifted = (part: Term, amount: number): Term => this.substitution.shift(part, amount);
      term = domains.reduceRight(
        (body, domain, index) => dhol.bind("!>", "", shifted(domain, index), body),
        shifted(range, domains.length),
      );
    } else if (kind === "sign" && CONNECTIVES.includes(text)) {
      for (let more = this.accept(text); more; more = (text === "&" || text === "|") && this.accept(text)) {
        this.descend();
        term = dhol.form(text, term, this.application());
      }
    }
    this.nesting = nesting;
    return term;
  }

  /** A product is a list until its arrow is read. */
  private factors(domain: Term): Term[] {
    return this.dhol.formOf(domain) === "list"
      ? this.dhol.terms.arguments(domain).flatMap((part) => this.factors(part))
      : [domain];
  }

  private application(): Term {
    const nesting = this.nesting;
    let term = this.unit();
    while (this.accept("@")) {
      this.descend();
      term = this.dhol.terms.application(term, this.unit());
    }
    this.nesting = nesting;
    return term;
  }

  private unit(): Term {
    const { dhol } = this;
    const left = this.unitary();
    const negated = this.accept("!=");
    if (!negated && !this.accept("=")) return left;
    const equation = dhol.form("=", left, this.unitary());
    return negated ? dhol.form("~", equation) : equation;
  }

  private unitary(): Term {
    const nesting = this.nesting;
    this.descend();
    const term = this.token.kind === "sign" ? this.compound() : this.atom();
    this.nesting = nesting;
    return term;
  }

  private compound(): Term {
    const { dhol } = this;
    const { text } = this.token;
    if (BINDERS.includes(text) && this.accept(text)) {
      this.expect("[");
      return this.bindings(text);
    }
    if (text === "~" && this.accept(text)) return this.at("@") || this.at(")") ? dhol.own(text) : dhol.form(text, this.unit());
    // Older files apply `!!` and `??` without an `@`.
    if ((text === "@=" || Object.hasOwn(BINDER_CONSTANTS, text)) && this.accept(text))
      return this.at("(") ? dhol.form(text, this.unitary()) : dhol.own(text);
    if (!this.accept("(")) throw this.unexpected("a formula");
    const inner = this.token.text;
    let term: Term;
    if (this.at(")", 1) && [...CONNECTIVES, "="].includes(inner) && this.accept(inner)) term = dhol.own(inner);
    else if (this.at(")", 1) && this.at("!=")) throw refusal("inequality as a term", this.token);
    else term = this.formula();
    const star = this.token;
    if (this.at("*")) term = dhol.form("list", term);
    while (this.accept("*")) {
      this.descend();
      term = dhol.terms.application(term, this.unitary());
    }
    this.expect(")");
    if (dhol.formOf(term) === "list" && ![">", "*", ")"].some((sign) => this.at(sign))) throw refusal(FOREIGN.get("*")!, star);
    return term;
  }

  private bindings(binder: string): Term {
    const { dhol } = this;
    const name = this.take("a variable", "variable").text;
    const domain = this.accept(":") ? this.formula() : dhol.own("$i");
    if (domain === dhol.kind) this.seen.polymorphism = true;
    else if (binder === "!>") this.seen.dependency = true;
    this.bind(name);
    const isLast = !this.accept(",");
    if (isLast) for (const sign of "]:") this.expect(sign);
    const body = isLast ? this.unit() : this.bindings(binder);
    this.levels.get(name)!.pop();
    this.depth--;
    return dhol.bind(binder, name, domain, body);
  }

  private atom(): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const token = this.take("a formula", "word", "variable", "defined", "number", "object");
    const { kind, text } = token;
    if (kind === "object") return terms.literal(dhol.own("$i"), text);
    if (kind === "number")
      return terms.literal(
        dhol.own(text.includes("/") ? "$rat" : /[.eE]/.test(text) ? "$real" : "$int"),
        text.replace(/^\+/, ""),
      );
    const word = ALIASES[text] ?? text;
    if (kind === "defined" && word !== "$distinct" && !DEFINED_WORDS.includes(word))
      throw refusal(FOREIGN.get(word) ?? (word.startsWith("$$") ? "a system's own symbol" : "this defined symbol"), token);
    const operands: Term[] = [];
    if (this.accept("(")) {
      do {
        this.descend();
        operands.push(this.formula());
      } while (this.accept(","));
      this.expect(")");
    }
    if (kind === "word") return terms.apply(this.symbol(token, operands.length), operands);
    if (kind === "defined") {
      this.seen.dependency ||= word.startsWith("$$");
      return word === "$distinct" ? this.distinct(operands, token) : dhol.form(word, ...operands);
    }
    const level = this.levels.get(text)?.at(-1);
    if (level === undefined) throw new InputError(`the variable ${text} is not bound`, token);
    return terms.apply(terms.variable(this.depth - level), operands);
  }

  private distinct(operands: readonly Term[], token: Token): Term {
    if (operands.length < 2) throw refusal("distinctness without a list of arguments in brackets", token);
    let all = this.dhol.truth;
    for (const [index, left] of operands.entries()) {
      for (const right of operands.slice(index + 1)) {
        this.descend();
        all = this.dhol.and(all, this.dhol.form("~", this.dhol.form("=", left, right)));
      }
    }
    return all;
  }

  private bind(name: string): void {
    this.descend();
    if (!this.levels.has(name)) this.levels.set(name, []);
    this.levels.get(name)!.push(++this.depth);
  }

  private descend(): void {
    if (++this.nesting > MAXIMUM_DEPTH)
      throw new InputError(`this term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`, this.token);
  }
}
