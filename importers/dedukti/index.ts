/** The Dedukti importer: one `.dk` file becomes one theory. A faulty command leaves a gap, and reading goes on behind it. */
import { type Finding, InputError, type Place } from "../../graph/problem.ts";
import { NONE, type Term, Terms } from "../../graph/terms.ts";
import type { Declaration, Gap } from "../../graph/theory.ts";
import { type ModuleUri, moduleNameOf, moduleUri } from "../../graph/uri.ts";
import { unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { directiveOf, LAMBDA_PI, LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import type { ByteSource, Imported, Importer, ImportOptions } from "../importer.ts";
import { type Progress, parseConstant, parseDirective } from "./command-parser.ts";
import { Lexer, type Token } from "./lexer.ts";
import { RuleParser } from "./rule-parser.ts";
import { TermParser } from "./term-parser.ts";

export const dedukti: Importer = {
  name: "dedukti",
  description: "Dedukti modules",
  extension: ".dk",
  logic: LAMBDA_PI,
  read: (source, moduleName, options) => new FileReader(source, moduleName, options).read(),
};

/** Tokens that occur nowhere but at the start of a command. */
function startsCommand(token: Token): boolean {
  return /^(#|def|thm|private|require|assert|pragma|end of file)/.test(token);
}

class FileReader {
  private readonly uri: ModuleUri;
  private readonly standard: boolean;
  private readonly lexer: Lexer;
  private readonly parser: TermParser;
  private readonly declarations: Declaration[] = [];
  private readonly places: Place[] = [];
  private readonly findings: Finding[] = [];
  private readonly sites: Map<number, ReadonlyMap<Term, Place>>;
  private readonly included = new Set<ModuleUri>();

  constructor(source: ByteSource, moduleName: string, options: ImportOptions) {
    this.uri = moduleUri("", moduleName);
    this.standard = options.standard;
    this.sites = new Map(options.locate?.map((position) => [position, new Map()]));
    this.lexer = new Lexer(source, options.narrowNames);
    this.parser = new TermParser(this.lexer, new LambdaPi(new Terms()), this.uri, (module, place) => this.mention(module, place));
  }

  read(): Imported {
    const { parser, declarations } = this;
    while (!parser.at("end of file")) {
      if (this.sites.size > 0) parser.sites = new Map();
      if (parser.at("[") || parser.at("{")) this.rules();
      else this.command();
    }
    const theory = { uri: this.uri, meta: LAMBDA_PI, terms: parser.terms, declarations };
    return {
      theory,
      sourceMap: { declarations: this.places, mentions: parser.mentions },
      findings: this.findings,
      sites: this.sites,
    };
  }

  /** Mentioning a module loads it, and with it the rules that it adds to other modules' symbols. So the include stands here. */
  private mention(module: ModuleUri, place: Place): void {
    if (this.standard && !this.included.has(module)) {
      throw new InputError(`module ${moduleNameOf(module)} is used before it is required, which --standard forbids`, place);
    }
    this.include(module, place);
  }

  private include(module: ModuleUri, place: Place): void {
    if (this.included.has(module) || module === this.uri) return;
    this.included.add(module);
    this.add({ kind: "include", theory: module }, place);
  }

  private add(declaration: Declaration, place: Place): void {
    if (this.sites.has(this.declarations.length)) this.sites.set(this.declarations.length, this.parser.sites!);
    this.declarations.push(declaration);
    this.places.push(place);
  }

  private command(): void {
    const { parser, lexer } = this;
    let { place } = lexer;
    const token = lexer.token;
    let standsFor: Gap["standsFor"] = /^(name|def|thm|private)/.test(token) ? "constant" : "directive";
    let first: number | undefined;
    for (;;) {
      const progress: Progress = { name: "" };
      try {
        this.readCommand(progress, place, first);
        return;
      } catch (error) {
        // A character that starts no token, between two commands, must not cost the second.
        const stray = lexer.token === "invalid text" && lexer.line === place.line && lexer.column === place.column;
        const resumed = this.resumption(place);
        this.fail(error, { kind: "gap", standsFor, name: progress.name, subject: NONE }, place, resumed !== undefined);
        if (resumed === undefined) {
          if (!stray) this.skip(place, "command");
          while (stray && parser.at("invalid text")) lexer.next();
          return;
        }
        parser.reset();
        [first, place, standsFor] = [resumed.word, resumed.place, "constant"];
      }
    }
  }

  private readCommand(progress: Progress, place: Place, first: number | undefined): void {
    const { parser, lexer } = this;
    if (first === undefined && parser.at("pragma")) {
      this.add(directiveOf({ verb: "pragma", text: lexer.text }), place);
      lexer.next();
    } else if (first === undefined && parser.accept("#NAME")) {
      parser.expectName();
      parser.expect(".");
    } else if (first === undefined && (parser.accept("#REQUIRE") || parser.accept("require"))) {
      const name = unquoted(lexer.words.texts[parser.expectName()]!);
      parser.expect(".");
      this.include(moduleUri("", name), place);
    } else {
      const command = first === undefined ? parseDirective(parser) : undefined;
      const declaration = command === undefined ? parseConstant(parser, progress, first) : directiveOf(command);
      parser.expect(".");
      this.add(declaration, place);
    }
  }

  private rules(): void {
    const { parser, lexer } = this;
    for (let joined = false; parser.at("[") || parser.at("{"); joined = true) {
      const { place } = lexer;
      const reader = new RuleParser(parser);
      try {
        const rule = reader.rule(joined);
        const last = !parser.at("[") && !parser.at("{");
        if (last) parser.expect(".");
        this.add(rule, place);
        if (last) return;
      } catch (error) {
        const { head, closed } = this.skip(place, "rule");
        this.fail(error, { kind: "gap", standsFor: "rule", name: reader.name, subject: reader.head || head }, place, false);
        if (closed) return;
      }
    }
  }

  private fail(error: unknown, gap: Gap, place: Place, dotMissing: boolean): void {
    if (!(error instanceof InputError)) throw error;
    this.parser.reset();
    const message = dotMissing ? 'the closing "." of this command is missing' : error.message;
    this.findings.push({
      declaration: this.declarations.length,
      severity: "error",
      message,
      place: dotMissing ? place : (error.place ?? place),
    });
    this.add(gap, place);
  }

  /** After a missing dot, the name of the next declaration has been taken for an argument. It is known by its column and colon. */
  private resumption(start: Place): { word: number; place: Place } | undefined {
    const { word, wordLine, wordColumn, line, token } = this.lexer;
    const found = token === ":" && wordColumn === 1 && wordLine === line && wordLine > start.line;
    return found ? { word, place: { line, column: 1 } } : undefined;
  }

  /** Skips the rest of a faulty command or rule. On the way it notes the name behind a rule's context: the rule's head. */
  private skip(start: Place, unit: "command" | "rule"): { head: Term; closed: boolean } {
    const { lexer, parser } = this;
    let head = NONE;
    for (let previous: Token | undefined; ; previous = lexer.token, lexer.next()) {
      const { token, line, column } = lexer;
      const moved = line !== start.line || column !== start.column;
      if (token === "end of file" || (moved && column === 1 && startsCommand(token))) return { head, closed: true };
      if (moved && token === "[" && (unit === "rule" || column === 1)) return { head, closed: false };
      if (token === "." && lexer.endsWord()) {
        lexer.next();
        return { head, closed: true };
      }
      if (
        unit === "rule" &&
        previous === "]" &&
        head === NONE &&
        (token === "name" || (token === "qualified name" && !this.standard))
      ) {
        head = parser.symbol(lexer.word, line, column);
      }
    }
  }
}
