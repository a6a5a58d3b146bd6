/** Reads the file that `--map` names. Each line `module.constant := term.` is in Dedukti's syntax, and becomes one directive. */

import { parseName } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import type { Term } from "../../graph/terms.ts";
import { LOGICS } from "../../graph/uri.ts";
import { unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { LAMBDA_PI, MAPS } from "../../logics/lambda-pi/syntax.ts";
import type { Importer } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { Lexer } from "./lexer.ts";
import { mapManifest } from "./manifest.ts";
import { TermParser } from "./term-parser.ts";

export const map: Importer = {
  ...mapManifest,
  read(source, _moduleName, options) {
    const lexer = new Lexer(source, false);
    const builder = new TheoryBuilder(`${LOGICS}/user?map`, options);
    const parser = new TermParser(lexer, builder, false);
    /** A name without a module must be a URI in quotes. */
    const byUri = (word: number): Term => {
      const [text, place] = [unquoted(lexer.words.texts[word]!), { line: lexer.wordLine, column: lexer.wordColumn }];
      const [, module, name] = /^([^?]+\?[^?]+)\?(.+)$/.exec(text) ?? [];
      if (module === undefined) throw new InputError(`${text} is not bound; write a constant as module.${text}`, place);
      builder.include(module, place);
      return builder.symbol(module, parseName(name!), place);
    };
    parser.freeName = byUri;
    while (!parser.at("end of file")) {
      const { place, word } = lexer;
      if (!parser.at("name") && !parser.at("qualified name")) throw parser.unexpected("the name of a constant");
      const constant = parser.at("name") ? byUri(word) : parser.symbol(word, place.line, place.column);
      lexer.next();
      parser.expect(":=");
      const image = parser.term();
      parser.expect(".");
      builder.add({ kind: "directive", verb: MAPS, options: [], operands: [constant, image] }, place);
    }
    return [builder.finish(LAMBDA_PI)];
  },
};
