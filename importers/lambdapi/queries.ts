/** Lambdapi's queries that become directives: `compute`, `type`, `assert` and `assertnot`. */
import type { Command } from "../../logics/lambda-pi/syntax.ts";
import type { TermParser } from "./term-parser.ts";

/** Reads a query up to its semicolon. */
export function parseQuery(parser: TermParser): Command {
  const { token } = parser.lexer;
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
