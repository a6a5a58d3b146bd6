/** Dedukti's commands other than rules and requires: declarations, definitions and directives. */
import { InputError, MAXIMUM_DEPTH } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Attribute, Constant } from "../../graph/theory.ts";
import { type Command, trait } from "../../logics/lambda-pi/syntax.ts";
import type { TermParser } from "./term-parser.ts";

const STATIC: readonly Attribute[] = [];
const DEFINABLE = [trait("definable")];

/** What a parser has learnt of the command at hand, in case it turns out faulty. */
export interface Progress {
  name: string;
}

/** Reads a declaration up to its closing dot. `first` is its first word, if that has been taken already. */
export function parseConstant(parser: TermParser, progress: Progress, first?: number): Constant {
  const named = (word = parser.expectName()): string => {
    progress.name = parser.nameOf(word);
    return progress.name;
  };
  if (first !== undefined) return signature(parser, named(first), STATIC, "type");
  if (parser.accept("def")) return signature(parser, named(), DEFINABLE, "type or body");
  if (parser.accept("thm")) return { ...signature(parser, named(), STATIC, "body"), opaque: true };
  const hidden = parser.accept("private") ? [trait("private"), ...DEFINABLE] : undefined;
  const unital = parser.accept("defacu");
  if (unital || parser.accept("defac")) return operator(parser, named(), hidden ?? DEFINABLE, unital);
  if (hidden === undefined && !parser.at("name")) throw parser.unexpected("a declaration, a rule or a directive");
  const word = parser.expectName();
  // `injective` is a modifier only before a name; elsewhere it is the ordinary name that it was before release 2.7.
  if (parser.lexer.words.texts[word] === "injective" && parser.at("name")) {
    return signature(parser, named(), [...(hidden ?? DEFINABLE), trait("injective")], "type");
  }
  return signature(parser, named(word), hidden ?? STATIC, "type");
}

/** (x : A)* [: T] [:= t] */
function signature(
  parser: TermParser,
  name: string,
  attributes: readonly Attribute[],
  parts: "type" | "body" | "type or body",
): Constant {
  const parameters: [name: string, domain: Term][] = [];
  while (parser.accept("(")) {
    if (parameters.length >= MAXIMUM_DEPTH) throw new InputError(`more than ${MAXIMUM_DEPTH} parameters`, parser.lexer.place);
    const word = parser.expectName();
    parser.expect(":");
    parameters.push([parser.nameOf(word), parser.term()]);
    parser.expect(")");
    parser.bind(word);
  }
  let type = parser.accept(":") ? parser.term() : NONE;
  let definiens = parts !== "type" && parser.accept(":=") ? parser.term() : NONE;
  if (definiens === NONE && (type === NONE || parts === "body")) {
    throw parser.unexpected(parts === "type" ? '":"' : type === NONE ? '":" or ":="' : '":="');
  }
  for (const [parameter, domain] of parameters.reverse()) {
    parser.unbind();
    if (type !== NONE) type = parser.logic.product(parameter, domain, type);
    if (definiens !== NONE) definiens = parser.logic.abstraction(parameter, domain, definiens);
  }
  return { kind: "constant", name, type, definiens, opaque: false, attributes: definiens === NONE ? attributes : STATIC };
}

/** [A] or [A, e] */
function operator(parser: TermParser, name: string, base: readonly Attribute[], unital: boolean): Constant {
  parser.expect("[");
  const carrier = parser.term();
  const attributes = [...base, trait("ac")];
  if (unital) {
    parser.expect(",");
    attributes.push(trait("neutral", parser.term()));
  }
  parser.expect("]");
  const type = parser.logic.arrow(carrier, parser.logic.arrow(carrier, carrier));
  return { kind: "constant", name, type, definiens: NONE, opaque: false, attributes };
}

/** Reads a directive up to its closing dot, if one starts here. */
export function parseDirective(parser: TermParser): Command | undefined {
  const { lexer } = parser;
  const token = lexer.token;
  switch (token) {
    case "assert":
    case "#ASSERT":
    case "#ASSERTNOT":
    case "#CHECK":
    case "#CHECKNOT": {
      lexer.next();
      const left = parser.application();
      const relation = parser.accept(":") ? "has-type" : parser.accept("==") ? "convertible" : undefined;
      if (relation === undefined) throw parser.unexpected('":" or "=="');
      const verb = token.startsWith("#CHECK") ? "check" : "assert";
      return { verb, negated: token.endsWith("NOT"), relation, left, right: parser.term() };
    }
    case "#EVAL":
    case "#INFER":
      lexer.next();
      return { verb: token === "#EVAL" ? "evaluate" : "infer", options: reductionOptions(parser), term: parser.term() };
    case "#PRINT":
      lexer.next();
      if (!parser.at("string")) throw parser.unexpected("a string");
      return taken(parser, { verb: "print", text: lexer.text });
    case "#GDT":
      lexer.next();
      if (!parser.at("name") && !parser.at("qualified name")) throw parser.unexpected("a name");
      return taken(parser, { verb: "rules", symbol: parser.symbol(lexer.word, lexer.line, lexer.column) });
    default:
      return undefined;
  }
}

function taken(parser: TermParser, command: Command): Command {
  parser.lexer.next();
  return command;
}

function reductionOptions(parser: TermParser): string[] {
  const options: string[] = [];
  if (!parser.accept("[")) return options;
  const open = [/^(SNF|WHNF)$/, /^CB(N|V|SV)$/, /^\d{1,15}$/];
  do {
    const { place } = parser.lexer;
    const option = parser.nameOf(parser.expectName());
    const group = open.findIndex((pattern) => pattern.test(option));
    if (group < 0) throw new InputError("give at most one each of SNF or WHNF; CBN, CBV or CBSV; and a number of steps", place);
    open.splice(group, 1);
    options.push(option);
  } while (parser.accept(","));
  parser.expect("]");
  return options;
}
