/** The Lambdapi importer, for the explicit subset that exporters write. One `.lp` file becomes one theory. */
import { InputError, type Place } from "../../graph/problem.ts";
import { NONE } from "../../graph/terms.ts";
import type { Gap } from "../../graph/theory.ts";
import { type ModuleUri, moduleUri } from "../../graph/uri.ts";
import { type Command, directiveOf, LAMBDA_PI, LAMBDA_PI_ETA, type Trait, trait } from "../../logics/lambda-pi/syntax.ts";
import type { ByteSource, Imported, Importer, ImportOptions } from "../importer.ts";
import { RuleVariables } from "../rule-variables.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { Lexer, type Token } from "./lexer.ts";
import { TermParser, unsupported } from "./term-parser.ts";

export const lambdapi: Importer = {
  name: "lambdapi",
  description: "explicit Lambdapi: no tactics, implicit arguments or notations",
  extension: ".lp",
  packages: { manifest: "lambdapi.pkg", rootOf: (text) => /^\s*root_path\s*=\s*(\S+)/m.exec(text)?.[1] },
  read: (source, moduleName, options) => [new FileReader(source, moduleName, options).read()],
};

const MODIFIERS: ReadonlySet<Token> = new Set([
  "constant",
  "injective",
  "opaque",
  "sequential",
  "private",
  "protected",
  "associative",
  "commutative",
  "left",
  "right",
]);
/** Commands that only steer the interactive tool. */
const IGNORED: ReadonlySet<Token> = new Set(["builtin", "verbose", "debug", "print", "prover", "prover_timeout", "search"]);
const REFUSED: Partial<Record<Token, [what: string, advice: string]>> = {
  inductive: ["inductive types", "Declare the type, its constructors and its recursor as symbols"],
  notation: ["notations", "Write applications in prefix form"],
  unif_rule: ["unification rules", "Write the terms in full"],
  coerce_rule: ["coercions", "Write the terms in full"],
};

class FileReader {
  private readonly lexer: Lexer;
  private readonly builder: TheoryBuilder;
  private readonly parser: TermParser;
  private eta = false;
  /** What stands in for the command at hand, should it be faulty. */
  private gap: Omit<Gap, "kind" | "subject"> = { standsFor: "directive", name: "" };
  private place: Place = { line: 1, column: 1 };

  constructor(source: ByteSource, moduleName: string, options: ImportOptions) {
    this.lexer = new Lexer(source);
    this.builder = new TheoryBuilder(moduleUri("", moduleName), options);
    this.parser = new TermParser(this.lexer, this.builder);
  }

  read(): Imported {
    const { parser, builder, lexer } = this;
    while (!parser.at("end of file")) {
      builder.startCommand();
      this.place = lexer.place;
      this.gap = { standsFor: "directive", name: "" };
      try {
        this.command();
      } catch (error) {
        builder.fail(error, { ...this.gap, subject: this.gap.standsFor === "rule" ? parser.firstSymbol : NONE }, this.place);
        parser.reset();
        this.skip();
      }
    }
    return builder.finish(this.eta ? LAMBDA_PI_ETA : LAMBDA_PI);
  }

  private command(): void {
    const { parser, lexer } = this;
    const modifiers = new Set<Token>();
    for (; MODIFIERS.has(lexer.token); lexer.next()) modifiers.add(lexer.token);
    const { token, place } = lexer;
    const refusal = REFUSED[token];
    if (token === "inductive") this.gap = { standsFor: "constant", name: "" };
    if (refusal !== undefined) throw unsupported(...refusal, place);
    if (parser.accept("symbol")) this.symbol(modifiers);
    else if (parser.accept("open")) this.requires(true);
    else if (modifiers.size > 0) throw parser.unexpected('"symbol"');
    else if (parser.accept("require")) {
      parser.accept("private");
      this.requires(parser.accept("open"));
    } else if (parser.accept("rule") || parser.accept("with")) this.rule(token === "with");
    else if (parser.accept("flag")) this.flag();
    else if (IGNORED.has(token)) this.skip();
    else {
      const directive = directiveOf(this.query());
      parser.expect(";");
      this.builder.add(directive, this.place);
    }
  }

  private requires(opened: boolean): void {
    const { parser, lexer, builder } = this;
    do {
      const { word, place } = lexer;
      if (!parser.accept("qualified name")) throw parser.unexpected("a module's full path");
      const module: ModuleUri = moduleUri("", parser.stepsOf(word).join("."));
      if (opened) parser.open(module, place);
      else builder.include(module, place);
      if (parser.accept("as")) parser.aliases.set(parser.textOf(parser.expectName()), module);
    } while (!parser.accept(";"));
  }

  private flag(): void {
    const { parser, lexer } = this;
    const name = parser.textOf(lexer.word);
    parser.expect("string");
    const on = parser.accept("on");
    if (!on) parser.expect("off");
    if (name === "eta_equality" && this.eta && !on)
      throw new InputError("η holds for a whole module, and cannot be switched off again", this.place);
    this.eta ||= name === "eta_equality" && on;
    parser.expect(";");
  }

  private symbol(modifiers: ReadonlySet<Token>): void {
    const { parser, lexer } = this;
    this.gap = { standsFor: "constant", name: "" };
    const word = parser.expectName();
    const name = parser.textOf(word);
    this.gap = { standsFor: "constant", name };
    try {
      const parameters = parser.parameters();
      const stated = parser.accept(":") ? parser.term() : NONE;
      const body = parser.accept("≔") && !parser.at("begin") ? parser.term() : NONE;
      if (parser.at("begin")) throw unsupported("tactics", "Give the proof as a term", lexer.place);
      if (stated === NONE && body === NONE) throw parser.unexpected('":" or "≔"');
      parser.close(parameters);
      const [type, definiens] = [parser.abstracted("Π", parameters, stated), parser.abstracted("λ", parameters, body)];
      const attributes = this.traits(modifiers, definiens !== NONE).map((key) => trait(key));
      if (modifiers.has("commutative") && !parser.logic.isProduct(type)) {
        throw new InputError("the type of a commutative symbol must be written as A → A → A", this.place);
      }
      parser.expect(";");
      this.builder.add({ kind: "constant", name, type, definiens, opaque: modifiers.has("opaque"), attributes }, this.place);
    } finally {
      parser.declare(word);
    }
  }

  private traits(modifiers: ReadonlySet<Token>, defined: boolean): Trait[] {
    const ac = modifiers.has("associative");
    if (ac !== modifiers.has("commutative"))
      throw unsupported("symbols that are only associative or only commutative", "Declare both or neither", this.place);
    if (defined ? modifiers.has("constant") || ac : modifiers.has("opaque")) {
      throw new InputError(
        defined ? "a definition cannot be constant or commutative" : "only a definition can be opaque",
        this.place,
      );
    }
    const traits: [Trait, boolean][] = [
      ["private", modifiers.has("private") || modifiers.has("protected")],
      ["definable", !defined && !modifiers.has("constant")],
      ["injective", !defined && modifiers.has("injective")],
      ["ac", ac],
    ];
    return traits.flatMap(([key, present]) => (present ? [key] : []));
  }

  /** One rule of a group. The `with` before the next is left to be read as a command. */
  private rule(joined: boolean): void {
    const { parser } = this;
    this.gap = { standsFor: "rule", name: "" };
    const variables = new RuleVariables(parser.logic);
    const unbound = (word: number): never => {
      throw new InputError(`$${parser.textOf(word)} does not occur in the left side`, this.place);
    };
    const previous = joined ? parser.firstSymbol : NONE;
    parser.firstSymbol = NONE;
    parser.rule = { variables, side: "left" };
    const left = variables.resolve(parser.term(), unbound);
    if (parser.terms.head(left) !== parser.firstSymbol)
      throw new InputError("the left side of a rule must start with a symbol", this.place);
    parser.expect("↪");
    parser.rule.side = "right";
    const right = variables.resolve(parser.term(), unbound);
    parser.rule = undefined;
    if (!parser.at("with")) parser.expect(";");
    const named = variables.keys.map((key) => ({ name: key < 0 ? "" : parser.textOf(key), type: NONE }));
    this.builder.add(
      { kind: "rule", name: "", variables: named, left, right, joined: joined && parser.firstSymbol === previous },
      this.place,
    );
  }

  private query(): Command {
    const { parser } = this;
    const { token } = this.lexer;
    if (parser.accept("compute") || parser.accept("type"))
      return { verb: token === "type" ? "infer" : "evaluate", options: [], term: parser.term() };
    if (!parser.accept("assert") && !parser.accept("assertnot")) throw parser.unexpected("a command");
    const parameters = parser.parameters();
    parser.expect("⊢");
    const left = parser.abstracted("λ", parameters, parser.term());
    const relation = parser.accept(":") ? "has-type" : parser.accept("≡") ? "convertible" : undefined;
    if (relation === undefined) throw parser.unexpected('":" or "≡"');
    const right = parser.abstracted(relation === "has-type" ? "Π" : "λ", parameters, parser.term());
    parser.close(parameters);
    return { verb: "assert", negated: token === "assertnot", relation, left, right };
  }

  /** Skips to the next command or rule. A semicolon in a proof script or between a variable's arguments ends neither. */
  private skip(): void {
    const { lexer } = this;
    let [inProof, brackets] = [false, 0];
    for (; lexer.token !== "end of file"; lexer.next()) {
      const { token, line, column } = lexer;
      const moved = line !== this.place.line || column !== this.place.column;
      const starts = token === "symbol" || token === "rule" || token === "require" || MODIFIERS.has(token);
      if (moved && ((token === "with" && this.gap.standsFor === "rule") || (starts && column === 1))) return;
      if (token === "begin" || token === "end" || token === "admitted" || token === "abort") inProof = token === "begin";
      brackets = Math.max(0, brackets + Number(token === "[") - Number(token === "]"));
      if (token === ";" && !inProof && brackets === 0) break;
    }
    if (lexer.token === ";") lexer.next();
  }
}
