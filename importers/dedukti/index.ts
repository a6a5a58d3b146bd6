/** The Dedukti importer: one `.dk` file becomes one theory. A faulty command leaves a gap, and reading goes on behind it. */

import { InputError, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Gap } from "../../graph/theory.ts";
import { moduleUri } from "../../graph/uri.ts";
import { unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { directiveOf, LAMBDA_PI } from "../../logics/lambda-pi/syntax.ts";
import type { ByteSource, Imported, Importer, ImportOptions } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { type Progress, parseConstant, parseDirective } from "./command-parser.ts";
import { Lexer, type Token } from "./lexer.ts";
import { manifest } from "./manifest.ts";
import { RuleParser } from "./rule-parser.ts";
import { TermParser } from "./term-parser.ts";

export const dedukti: Importer = {
  ...manifest,
  read: (source, moduleName, options) => [new FileReader(source, moduleName, options).read()],
};

/** Tokens that occur nowhere but at the start of a command. */
function startsCommand(token: Token): boolean {
  return /^(#|def|thm|private|require|assert|pragma|end of file)/.test(token);
}

class FileReader {
  private readonly lexer: Lexer;
  private readonly builder: TheoryBuilder;
  private readonly parser: TermParser;
  private readonly standard: boolean;

  constructor(source: ByteSource, moduleName: string, options: ImportOptions) {
    const { standard, narrowNames } = manifest.options.valuesIn(options);
    this.lexer = new Lexer(source, narrowNames);
    this.builder = new TheoryBuilder(moduleUri("", moduleName), options);
    this.parser = new TermParser(this.lexer, this.builder, standard);
    this.standard = standard;
  }

  read(): Imported {
    const { parser, builder } = this;
    while (!parser.at("end of file")) {
      builder.startCommand();
      if (parser.at("[") || parser.at("{")) this.rules();
      else this.command();
    }
    return builder.finish(LAMBDA_PI);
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
        const cause = resumed === undefined ? error : new InputError('the closing "." of this command is missing', place);
        this.builder.fail(cause, { standsFor, name: progress.name, subject: NONE }, place);
        parser.reset();
        if (resumed === undefined) {
          let separate = false;
          for (; stray && parser.at("invalid text"); lexer.next()) separate = lexer.endsWord();
          if (!separate || parser.at(":") || parser.at("(")) this.skip(place, "command");
          return;
        }
        [first, place, standsFor] = [resumed.word, resumed.place, "constant"];
      }
    }
  }

  private readCommand(progress: Progress, place: Place, first: number | undefined): void {
    const { parser, lexer } = this;
    if (first === undefined && parser.at("pragma")) {
      this.builder.add(directiveOf({ verb: "pragma", text: lexer.text }), place);
      lexer.next();
    } else if (first === undefined && parser.accept("#NAME")) {
      parser.expectName();
      parser.expect(".");
    } else if (first === undefined && (parser.accept("#REQUIRE") || parser.accept("require"))) {
      const name = unquoted(lexer.words.texts[parser.expectName()]!);
      // Even if the command turns out faulty, the module's rules are meant to hold from here on.
      this.builder.include(moduleUri("", name), place);
      parser.expect(".");
    } else {
      const command = first === undefined ? parseDirective(parser) : undefined;
      const declaration = command === undefined ? parseConstant(parser, progress, first) : directiveOf(command);
      parser.expect(".");
      this.builder.add(declaration, place);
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
        this.builder.add(rule, place);
        if (last) return;
      } catch (error) {
        const { head, closed } = this.skip(place, "rule");
        this.builder.fail(error, { standsFor: "rule", name: reader.name, subject: reader.head || head }, place);
        parser.reset();
        if (closed) return;
      }
    }
  }

  /** After a missing dot, the name of the next declaration has been taken for an argument. It is known by its column and colon. */
  private resumption(start: Place): { word: number; place: Place } | undefined {
    const { word, wordLine, wordColumn, line, token } = this.lexer;
    const found = token === ":" && wordColumn === 1 && wordLine === line && wordLine > start.line;
    return found ? { word, place: { line, column: 1 } } : undefined;
  }

  /**
   * Skips the rest of a faulty command or rule. On the way it notes the name behind a rule's context: the rule's head. A rule that is
   * skipped as part of a command gets a gap of its own, so that what needs it is found.
   */
  private skip(start: Place, unit: "command" | "rule"): { head: Term; closed: boolean } {
    const { lexer, parser } = this;
    let head = NONE;
    for (let previous: Token | undefined; ; previous = lexer.token, lexer.next()) {
      const { token, line, column } = lexer;
      const moved = line !== start.line || column !== start.column;
      if (token === "end of file" || (moved && column === 1 && startsCommand(token))) return { head, closed: true };
      if (moved && token === "[" && (unit === "rule" || column === 1)) return { head, closed: false };
      if (token === "-->" && unit === "command") {
        const error = new InputError("this rule is skipped with the faulty command that it stands in");
        this.builder.fail(error, { standsFor: "rule", name: "", subject: NONE }, lexer.place);
      }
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
