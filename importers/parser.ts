/** What the recursive-descent parsers of terms have in common: the tokens at hand, the variables in scope, and the limit of depth. */
import { withRoom } from "../graph/integer-table.ts";
import { InputError, MAXIMUM_DEPTH } from "../graph/problem.ts";
import { NONE, type Term, type Terms } from "../graph/terms.ts";
import type { Scanner } from "./scanner.ts";
import type { TheoryBuilder } from "./theory-builder.ts";

export interface TokenStream<Token extends string> extends Scanner {
  readonly token: Token | "name" | "invalid text";
  /** The number of the current name. */
  readonly word: number;
  /** Why the current token is invalid. The parser raises it when it gets there, so that the right command is blamed. */
  readonly fault: InputError | undefined;
  next(): void;
}

export class Parser<Token extends string, Lexer extends TokenStream<Token>> {
  readonly lexer: Lexer;
  readonly builder: TheoryBuilder;
  readonly terms: Terms;
  /** The depth of the term just parsed. */
  protected height = 0;
  /** For each word, the level at which it is bound, counted from 1; 0 if it is not. */
  private levels: Int32Array = new Int32Array(1 << 8);
  /** For each enclosing binder, its word (or -1) and the level that the word had before. */
  private readonly scope: number[] = [];
  private nesting = 0;

  constructor(lexer: Lexer, builder: TheoryBuilder) {
    this.lexer = lexer;
    this.builder = builder;
    this.terms = builder.terms;
  }

  /** The number of enclosing binders. */
  get depth(): number {
    return this.scope.length >> 1;
  }

  /** Forgets the binders that a faulty command left open. */
  reset(): void {
    while (this.scope.length > 0) this.unbind();
    this.nesting = 0;
  }

  at(token: Lexer["token"]): boolean {
    return this.lexer.token === token;
  }

  accept(token: Lexer["token"]): boolean {
    if (this.lexer.token !== token) return false;
    this.lexer.next();
    return true;
  }

  expect(token: Lexer["token"]): void {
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
    const described = /^(end of file|string|pragma|pattern variable)$/.test(token);
    return new InputError(
      `expected ${expected} but found ${described ? token : `"${/name$|^numeral$/.test(token) ? words.texts[word] : token}"`}`,
      place,
    );
  }

  /** Opens the scope of a variable; -1 opens one that nothing can name. */
  bind(word: number): void {
    if (word >= this.levels.length) this.levels = withRoom(this.levels, word + 1);
    this.scope.push(word, word < 0 ? 0 : this.levels[word]!);
    if (word >= 0) this.levels[word] = this.scope.length >> 1;
  }

  unbind(): void {
    const level = this.scope.pop()!;
    const word = this.scope.pop()!;
    if (word >= 0) this.levels[word] = level;
  }

  /** The bound variable that a word names, or `NONE`. */
  variable(word: number): Term {
    const level = word < this.levels.length ? this.levels[word]! : 0;
    return level === 0 ? NONE : this.terms.variable((this.scope.length >> 1) - level);
  }

  /** The variables of the enclosing binders that have a name, even a hidden one, outermost first. */
  namedVariables(): Term[] {
    const levels = Array.from({ length: this.depth }, (_, level) => level);
    return levels.filter((level) => this.scope[2 * level]! >= 0).map((level) => this.terms.variable(this.depth - 1 - level));
  }

  descend(): void {
    if (++this.nesting > MAXIMUM_DEPTH) throw this.tooDeep();
  }

  ascend(): void {
    this.nesting--;
  }

  /** Accounts for a new term over the one just parsed and a sibling. */
  protected raise(siblingHeight: number): void {
    this.height = Math.max(this.height, siblingHeight) + 1;
    if (this.height > MAXIMUM_DEPTH) throw this.tooDeep();
  }

  protected locate(term: Term, line: number, column: number): void {
    const { sites } = this.builder;
    if (sites !== undefined && !sites.has(term)) sites.set(term, { line, column });
  }

  private tooDeep(): InputError {
    return new InputError(`this term is nested deeper than the limit of ${MAXIMUM_DEPTH} levels`, this.lexer.place);
  }
}

/** A number for each word, 0 until it is set. */
export class WordTable {
  private values: Int32Array = new Int32Array(1 << 8);

  get(word: number): number {
    return word < this.values.length ? this.values[word]! : 0;
  }

  set(word: number, value: number): void {
    this.values = withRoom(this.values, word + 1);
    this.values[word] = value;
  }
}
