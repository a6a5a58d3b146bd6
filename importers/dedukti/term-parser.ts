/** Dedukti's terms, parsed straight into the arena. A bare name is the nearest bound variable, or else a symbol of this module. */
import { InputError } from "../../graph/problem.ts";
import { BINDING, type Label, NONE, type Term } from "../../graph/terms.ts";
import { moduleNameOf, moduleUri } from "../../graph/uri.ts";
import { nameOfIdentifier, unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { Parser, WordTable } from "../parser.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import type { Lexer, Token } from "./lexer.ts";

export class TermParser extends Parser<Token, Lexer> {
  readonly logic = new LambdaPi(this.terms);
  /** While set, it gives the meaning of each unbound bare name. A rule's variables are known only when all of it is read. */
  freeName: ((word: number) => Term) | undefined;
  private readonly standard: boolean;
  private readonly symbols = new WordTable();
  /** One more than the label of each word as a product's variable, and as an abstraction's. */
  private readonly productLabels = new WordTable();
  private readonly lambdaLabels = new WordTable();

  constructor(lexer: Lexer, builder: TheoryBuilder, standard: boolean) {
    super(lexer, builder);
    this.standard = standard;
  }

  override reset(): void {
    super.reset();
    this.freeName = undefined;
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
    this.ascend();
    if (this.builder.sites !== undefined && this.terms.shape(term) === BINDING) this.locate(term, line, column);
    return term;
  }

  /** app ::= atom+ */
  application(): Term {
    return this.applied(this.atom());
  }

  /** The symbol that a word names, qualified or not. */
  symbol(word: number, line: number, column: number): Term {
    return (this.symbols.get(word) as Term) || this.resolve(word, line, column);
  }

  private resolve(word: number, line: number, column: number): Term {
    const { builder } = this;
    const text = this.lexer.words.texts[word]!;
    const dot = text.startsWith("{|") ? text.indexOf("|}", 2) + 2 : text.indexOf(".");
    const qualified = dot > 0 && dot < text.length;
    const module = qualified ? moduleUri("", unquoted(text.slice(0, dot))) : builder.uri;
    if (this.standard && !builder.includes(module)) {
      throw new InputError(`module ${moduleNameOf(module)} is used before it is required, which --standard forbids`, {
        line,
        column,
      });
    }
    // Mentioning a module loads it, and with it the rules that it adds to other modules' symbols. So the include stands here.
    builder.include(module, { line, column });
    const symbol = builder.symbol(module, nameOfIdentifier(qualified ? text.slice(dot + 1) : text), { line, column });
    this.symbols.set(word, symbol);
    return symbol;
  }

  private afterName(word: number, line: number, column: number): Term {
    if (this.accept(":")) return this.afterDomain(word, this.application());
    if (!this.accept("=>")) return this.arrowFrom(this.bare(word, line, column));
    this.height = 0;
    return this.binding(this.lambdaLabels, word, NONE);
  }

  private afterDomain(word: number, domain: Term): Term {
    if (this.accept("->")) return this.binding(this.productLabels, word, domain);
    if (this.accept("=>")) return this.binding(this.lambdaLabels, word, domain);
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
        return this.binding(this.productLabels, word, domain);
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
    const abstraction = this.binding(this.lambdaLabels, word, domain);
    this.raise(0);
    return this.terms.application(abstraction, value);
  }

  private arrowFrom(head: Term): Term {
    const domain = this.applied(head);
    if (!this.accept("->")) return domain;
    return this.logic.arrow(domain, this.under(-1));
  }

  private binding(labels: WordTable, word: number, domain: Term): Term {
    const body = this.under(word);
    if (labels.get(word) === 0)
      labels.set(
        word,
        this.terms.label(labels === this.productLabels ? this.logic.pi : this.logic.lambda, this.nameOf(word)) + 1,
      );
    return this.terms.binding((labels.get(word) - 1) as Label, domain, body);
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
      this.locate(term, line, column);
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
}
