/** Dedukti's rewrite rules: `[{name}] [x [: A], ...] head pattern* --> term`. */
import { InputError, MAXIMUM_DEPTH, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Rule } from "../../graph/theory.ts";
import { RuleVariables } from "../rule-variables.ts";
import type { TermParser } from "./term-parser.ts";

/**
 * Reads one rule. Which names are variables, and their order, follows from the left side, but the context comes first and may
 * mention them. So every bare name is read as a placeholder literal, and resolved at the end.
 */
export class RuleParser {
  name = "";
  /** The head symbol, as soon as it is known. */
  head: Term = NONE;
  private readonly parser: TermParser;
  private readonly annotations = new Map<number, Term>();
  private declared = 0;
  private readonly variables: RuleVariables;
  private readonly places = new Map<number, Place>();
  private guarded = false;
  private size = 0;

  constructor(parser: TermParser) {
    this.parser = parser;
    this.variables = new RuleVariables(parser.logic);
  }

  rule(joined: boolean): Rule {
    const { parser } = this;
    const start = parser.lexer.place;
    parser.freeName = (word) => this.placeholder(word);
    if (parser.accept("{")) this.ruleName();
    this.context();
    const left = this.topPattern();
    parser.expect("-->");
    const right = parser.term();
    parser.freeName = undefined;
    const { keys } = this.variables;
    if (this.guarded && keys.filter((key) => key >= 0).length !== this.declared) {
      throw new InputError("a rule with a guard must use each of its variables in its left side, outside the guards", start);
    }
    return {
      kind: "rule",
      name: this.name,
      joined,
      left: this.resolve(left, keys.length),
      right: this.resolve(right, keys.length),
      variables: keys.map((key, position) => ({
        name: key < 0 ? "" : parser.nameOf(key),
        type: this.resolve(this.annotations.get(key) ?? NONE, position),
      })),
    };
  }

  private ruleName(): void {
    const { parser } = this;
    const text = parser.lexer.words.texts[parser.lexer.word]!;
    if (parser.accept("qualified name")) this.name = text.replace(/^(\{\|.*?\|\}|\w+)\./, "");
    else this.name = parser.nameOf(parser.expectName());
    parser.expect("}");
  }

  private context(): void {
    const { parser } = this;
    parser.expect("[");
    if (parser.accept("]")) return;
    do {
      const word = parser.expectName();
      const type = parser.accept(":") ? parser.term() : NONE;
      if (!this.annotations.has(word)) this.annotations.set(word, type);
      this.declared++;
    } while (parser.accept(","));
    parser.expect("]");
  }

  private topPattern(): Term {
    const { parser } = this;
    if (parser.accept("(")) {
      parser.descend();
      const inner = this.topPattern();
      parser.ascend();
      parser.expect(")");
      return this.applied(inner);
    }
    const { word, place } = parser.lexer;
    if (!parser.accept("qualified name")) parser.expectName();
    if (this.annotations.has(word))
      throw new InputError("the left side of a rule must start with a symbol, not a variable", place);
    this.head = parser.symbol(word, place.line, place.column);
    return this.applied(this.head);
  }

  private applied(head: Term): Term {
    const { parser } = this;
    let pattern = head;
    while (parser.at("name") || parser.at("qualified name") || parser.at("(") || parser.at("{")) {
      const { place } = parser.lexer;
      if (parser.logic.isGuard(pattern)) throw new InputError("a guard cannot be applied to arguments", place);
      if (parser.logic.isAbstraction(pattern)) throw new InputError("the left side of a rule cannot hold a β-redex", place);
      if (++this.size > MAXIMUM_DEPTH) throw new InputError(`this left side has more than ${MAXIMUM_DEPTH} parts`, place);
      pattern = parser.terms.application(pattern, this.atom());
    }
    return pattern;
  }

  private atom(): Term {
    const { parser } = this;
    const { word, place } = parser.lexer;
    if (parser.accept("name")) return this.bare(word, place);
    if (parser.accept("qualified name")) return parser.symbol(word, place.line, place.column);
    if (parser.accept("{")) {
      const term = parser.term();
      parser.expect("}");
      this.guarded = true;
      return parser.terms.application(parser.logic.guard, term);
    }
    if (!parser.accept("(")) throw parser.unexpected("a pattern");
    const inner = this.pattern();
    parser.expect(")");
    return inner;
  }

  private pattern(): Term {
    const { parser } = this;
    const { word, place } = parser.lexer;
    parser.descend();
    let pattern: Term;
    if (!parser.accept("name")) pattern = this.applied(this.atom());
    else if (!parser.accept("=>")) pattern = this.applied(this.bare(word, place));
    else {
      parser.bind(word);
      pattern = parser.logic.abstraction(parser.nameOf(word), NONE, this.pattern());
      parser.unbind();
    }
    parser.ascend();
    return pattern;
  }

  private bare(word: number, place: Place): Term {
    const { parser } = this;
    const wildcard = parser.lexer.words.texts[word] === "_";
    if (!wildcard) {
      const bound = parser.variable(word);
      if (bound !== NONE) return bound;
      if (!this.annotations.has(word)) return parser.symbol(word, place.line, place.column);
    }
    return wildcard ? this.variables.occur() : this.variables.occur(word);
  }

  private placeholder(word: number): Term {
    if (!this.places.has(word)) this.places.set(word, this.parser.lexer.place);
    return this.variables.placeholder(word);
  }

  /** A name that is not among the first `visible` variables is a symbol. */
  private resolve(root: Term, visible: number): Term {
    const symbol = (word: number): Term => this.parser.symbol(word, this.places.get(word)!.line, this.places.get(word)!.column);
    return this.variables.resolve(root, symbol, visible);
  }
}
