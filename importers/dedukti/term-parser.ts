/** Dedukti's terms, parsed straight into the arena. A bare name is the nearest bound variable, or else a symbol of this module. */
import { withRoom } from "../../graph/integer-table.ts";
import { InputError, MAXIMUM_DEPTH, type Place } from "../../graph/problem.ts";
import { BINDING, type Label, NONE, type Term, type Terms } from "../../graph/terms.ts";
import { type ModuleUri, moduleUri } from "../../graph/uri.ts";
import { nameOfIdentifier, unquoted } from "../../logics/lambda-pi/identifiers.ts";
import type { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import type { Lexer, Token } from "./lexer.ts";

/** What is known of each word, as offsets into its row of `facts`. */
const [LEVEL, SYMBOL_TERM, PRODUCT_LABEL, LAMBDA_LABEL, FACTS] = [0, 1, 2, 3, 4];

export class TermParser {
  readonly lexer: Lexer;
  readonly logic: LambdaPi;
  readonly terms: Terms;
  readonly mentions = new Map<Term, Place>();
  /** While set, it gives the meaning of each unbound bare name. A rule's variables are known only when all of it is read. */
  freeName: ((word: number) => Term) | undefined;
  /** While set, it collects the places of subterms. */
  sites: Map<Term, Place> | undefined;
  private readonly module: ModuleUri;
  private readonly mentionModule: (module: ModuleUri, place: Place) => void;
  private facts: Int32Array = new Int32Array(1 << 10);
  /** For each enclosing binder, its word (or -1) and the level that the word had before. */
  private readonly scope: number[] = [];
  private nesting = 0;
  /** The depth of the term just parsed. */
  private height = 0;

  constructor(lexer: Lexer, logic: LambdaPi, module: ModuleUri, mentionModule: (module: ModuleUri, place: Place) => void) {
    this.lexer = lexer;
    this.logic = logic;
    this.terms = logic.terms;
    this.module = module;
    this.mentionModule = mentionModule;
  }

  /** Forgets the binders that a faulty command left open. */
  reset(): void {
    while (this.scope.length > 0) this.unbind();
    this.nesting = 0;
    this.freeName = undefined;
  }

  at(token: Token): boolean {
    return this.lexer.token === token;
  }

  accept(token: Token): boolean {
    if (this.lexer.token !== token) return false;
    this.lexer.next();
    return true;
  }

  expect(token: Token): void {
    if (!this.accept(token)) throw this.unexpected(`"${token}"`);
  }

  expectName(): number {
    const word = this.lexer.word;
    if (!this.accept("name")) throw this.unexpected("a name");
    return word;
  }

  unexpected(expected: string): InputError {
    const { token, word, words, place, fault } = this.lexer;
    if (token === "invalid text") return fault!;
    const found = token.endsWith("name") ? `"${words.texts[word]}"` : /^(end|string|pragma)/.test(token) ? token : `"${token}"`;
    return new InputError(`expected ${expected} but found ${found}`, place);
  }

  nameOf(word: number): string {
    return nameOfIdentifier(this.lexer.words.texts[word]!);
  }

  /** term ::= app | app -> term | x : app -> term | (x : app) -> term | x => term | x : app => term | (x : app := app) => term */
  term(): Term {
    const lexer = this.lexer;
    this.descend();
    let term: Term;
    const { word, line, column } = lexer;
    if (lexer.token === "name") {
      lexer.next();
      term = this.afterName(word, line, column);
    } else {
      term = this.accept("(") ? this.afterParenthesis() : this.arrowFrom(this.atom());
    }
    this.nesting--;
    if (this.sites !== undefined && this.terms.shape(term) === BINDING) this.locate(term, line, column);
    return term;
  }

  /** app ::= atom+ */
  application(): Term {
    return this.applied(this.atom());
  }

  /** Opens the scope of a variable; -1 opens one that nothing can name. */
  bind(word: number): void {
    const at = word < 0 ? -1 : this.row(word) + LEVEL;
    this.scope.push(at, at < 0 ? 0 : this.facts[at]!);
    if (at >= 0) this.facts[at] = this.scope.length >> 1;
  }

  unbind(): void {
    const level = this.scope.pop()!;
    const at = this.scope.pop()!;
    if (at >= 0) this.facts[at] = level;
  }

  /** The bound variable that a word names, or `NONE`. */
  variable(word: number): Term {
    const at = this.row(word);
    const level = this.facts[at + LEVEL]!;
    return level === 0 ? NONE : this.terms.variable((this.scope.length >> 1) - level);
  }

  /** The symbol that a word names, qualified or not. */
  symbol(word: number, line: number, column: number): Term {
    const at = this.row(word) + SYMBOL_TERM;
    if (this.facts[at] !== NONE) return this.facts[at] as Term;
    const text = this.lexer.words.texts[word]!;
    const dot = text.startsWith("{|") ? text.indexOf("|}", 2) + 2 : text.indexOf(".");
    const qualified = dot > 0 && dot < text.length;
    const module = qualified ? moduleUri("", unquoted(text.slice(0, dot))) : this.module;
    if (module !== this.module) this.mentionModule(module, { line, column });
    const symbol = this.terms.symbol(module, nameOfIdentifier(qualified ? text.slice(dot + 1) : text));
    if (!this.mentions.has(symbol)) this.mentions.set(symbol, { line, column });
    this.facts[at] = symbol;
    return symbol;
  }

  descend(): void {
    if (++this.nesting > MAXIMUM_DEPTH) throw this.tooDeep();
  }

  ascend(): void {
    this.nesting--;
  }

  private afterName(word: number, line: number, column: number): Term {
    if (this.accept(":")) return this.afterDomain(word, this.application());
    if (!this.accept("=>")) return this.arrowFrom(this.bare(word, line, column));
    this.height = 0;
    return this.binding(LAMBDA_LABEL, word, NONE);
  }

  private afterDomain(word: number, domain: Term): Term {
    if (this.accept("->")) return this.binding(PRODUCT_LABEL, word, domain);
    if (this.accept("=>")) return this.binding(LAMBDA_LABEL, word, domain);
    throw this.unexpected('"->" or "=>"');
  }

  private afterParenthesis(): Term {
    const { word, line, column } = this.lexer;
    let inner: Term;
    if (!this.accept("name")) inner = this.term();
    else if (!this.accept(":")) inner = this.afterName(word, line, column);
    else {
      const domain = this.application();
      if (this.accept(")")) {
        this.expect("->");
        return this.binding(PRODUCT_LABEL, word, domain);
      }
      if (this.accept(":=")) return this.afterLet(word, domain);
      inner = this.afterDomain(word, domain);
    }
    this.expect(")");
    return this.arrowFrom(inner);
  }

  /** A let stands for a β-redex. */
  private afterLet(word: number, domain: Term): Term {
    const domainHeight = this.height;
    const value = this.application();
    this.height = Math.max(this.height, domainHeight);
    this.expect(")");
    this.expect("=>");
    const abstraction = this.binding(LAMBDA_LABEL, word, domain);
    this.raise(0);
    return this.terms.application(abstraction, value);
  }

  private arrowFrom(head: Term): Term {
    const domain = this.applied(head);
    if (!this.accept("->")) return domain;
    return this.logic.arrow(domain, this.under(-1));
  }

  private binding(fact: number, word: number, domain: Term): Term {
    const body = this.under(word);
    const at = word * FACTS + fact;
    if (this.facts[at] === 0) {
      this.facts[at] = this.terms.label(fact === PRODUCT_LABEL ? this.logic.pi : this.logic.lambda, this.nameOf(word)) + 1;
    }
    return this.terms.binding((this.facts[at]! - 1) as Label, domain, body);
  }

  private under(word: number): Term {
    const domainHeight = this.height;
    this.bind(word);
    const body = this.term();
    this.unbind();
    this.raise(domainHeight);
    return body;
  }

  private applied(head: Term): Term {
    const lexer = this.lexer;
    let term = head;
    for (let token = lexer.token; token === "name" || token === "(" || token === "qualified name" || token === "Type"; ) {
      const operatorHeight = this.height;
      const { line, column } = lexer;
      term = this.terms.application(term, this.atom());
      if (this.sites !== undefined) this.locate(term, line, column);
      this.raise(operatorHeight);
      token = lexer.token;
    }
    return term;
  }

  /** atom ::= x | m.x | Type | ( term ) */
  private atom(): Term {
    const lexer = this.lexer;
    const { token, word, line, column } = lexer;
    if (token === "(") {
      lexer.next();
      const inner = this.term();
      this.expect(")");
      return inner;
    }
    if (token !== "name" && token !== "qualified name" && token !== "Type") throw this.unexpected("a term");
    lexer.next();
    this.height = 0;
    return token === "name"
      ? this.bare(word, line, column)
      : token === "Type"
        ? this.logic.type
        : this.symbol(word, line, column);
  }

  private bare(word: number, line: number, column: number): Term {
    this.height = 0;
    const variable = this.variable(word);
    if (variable !== NONE) return variable;
    return this.freeName === undefined ? this.symbol(word, line, column) : this.freeName(word);
  }

  private locate(term: Term, line: number, column: number): void {
    if (!this.sites!.has(term)) this.sites!.set(term, { line, column });
  }

  private raise(siblingHeight: number): void {
    this.height = Math.max(this.height, siblingHeight) + 1;
    if (this.height > MAXIMUM_DEPTH) throw this.tooDeep();
  }

  private tooDeep(): InputError {
    return new InputError(`this term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`, this.lexer.place);
  }

  private row(word: number): number {
    const at = word * FACTS;
    if (at >= this.facts.length) this.facts = withRoom(this.facts, at + FACTS);
    return at;
  }
}
