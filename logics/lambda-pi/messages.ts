/** The kernel's terms and rejections, put into words. */
import { ByteWriter } from "../../graph/bytes.ts";
import { isCompound, readableName } from "../../graph/names.ts";
import type { Term } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import { moduleNameOf, type SymbolName } from "../../graph/uri.ts";
import { symbolsIn } from "../../graph/variable-scope.ts";
import { identifierOfName, unquoted } from "./identifiers.ts";
import type { Rejection } from "./kernel/rejection.ts";
import { RULE_VARIABLES } from "./kernel/signature.ts";
import { DEDUKTI_SIGNS, guardsInBraces, TermPrinter } from "./printer.ts";
import type { LambdaPi } from "./syntax.ts";

/** How much of a term a message shows, in bytes. */
const READABLE = 400;

export const NO_INSTANCE = "no instance of the left side is well typed";

class Enough extends Error {}

/**
 * A term as Dedukti's users read it, cut at `limit` bytes: the DAG may be small where the tree is astronomical. `scope` names its loose
 * variables, the outermost first. They get the same identifiers in all the terms that are shown `together`.
 */
export function show(
  logic: LambdaPi,
  home: Theory,
  term: Term,
  scope: readonly string[] = [],
  limit = READABLE,
  together: readonly Term[] = [term],
): string {
  const symbol = ({ module, name }: SymbolName): string =>
    (module === home.uri || module.startsWith(RULE_VARIABLES) ? "" : `${moduleNameOf(module)}.`) +
    (isCompound(name) ? readableName(name) : identifierOfName(name));
  const taken = new Set(symbolsIn(logic.terms, together).map(symbol));
  const chunks: Buffer[] = [];
  let length = 0;
  const out = new ByteWriter((chunk) => {
    chunks.push(chunk);
    length += chunk.length;
    if (length > limit) throw new Enough();
  });
  const printer = new TermPrinter(
    logic,
    out,
    { ...DEDUKTI_SIGNS, colon: ":" },
    {
      symbol,
      variable: (name, suffix) => identifierOfName(suffix === "" ? name : unquoted(name) + suffix),
      isTaken: (identifier) => taken.has(identifier),
    },
  );
  printer.special = guardsInBraces(logic, printer);
  for (const name of scope) printer.scope.bind(name);
  try {
    printer.term(term);
    chunks.push(out.finish());
  } catch (error) {
    if (!(error instanceof Enough)) throw error;
  }
  const bytes = Buffer.concat(chunks);
  return bytes.length <= limit ? bytes.toString() : `${bytes.toString("utf8", 0, limit).replace(/\ufffd$/, "")} …`;
}

type Row = readonly [label: string, term: Term];

/** A headline, and under it an indented line for each term. */
export function withTerms(
  logic: LambdaPi,
  home: Theory,
  scope: readonly string[],
  headline: string,
  rows: readonly Row[],
): string {
  const together = rows.map(([, term]) => term);
  const shown = rows.map(([label, term]) => `  ${`${label}:`.padEnd(10)}${show(logic, home, term, scope, READABLE, together)}`);
  return [headline, ...shown].join("\n");
}

/** The first line says what is wrong. Further lines are indented, and show terms. */
export function explain(logic: LambdaPi, home: Theory, { reason, scope }: Rejection): string {
  const text = (term: Term): string => show(logic, home, term, scope);
  const lines = (headline: string, ...rows: Row[]): string => withTerms(logic, home, scope, headline, rows);
  switch (reason.kind) {
    case "mismatch":
      return lines("a term has the wrong type", ["term", reason.term], ["expected", reason.expected], ["found", reason.found]);
    case "wrong-domain":
      return lines(
        "an abstraction has the wrong domain",
        ["term", reason.term],
        ["expected", reason.expected],
        ["found", reason.found],
      );
    case "unexpected-abstraction":
      return lines("an abstraction stands where no function is expected", ["term", reason.term], ["expected", reason.expected]);
    case "not-a-function":
      return lines("a term that is no function is applied to an argument", ["term", reason.term], ["its type", reason.found]);
    case "not-a-type":
      return lines("a type or a kind is expected", ["term", reason.term], ["its type", reason.found]);
    case "not-a-domain": {
      const advice = reason.found === logic.kind ? " (--coc allows kinds)" : "";
      return lines(`a domain must be a type${advice}`, ["term", reason.term], ["its type", reason.found]);
    }
    case "missing-domain":
      return lines("the type of this abstraction cannot be inferred; give its variable a type", ["term", reason.term]);
    case "kind-as-value":
      return lines("a kind cannot be the body of a definition or an abstraction", ["term", reason.term]);
    case "not-a-term":
      return "this is not a term of the λΠ-calculus";
    case "undeclared":
      return `${text(reason.term)} is not declared`;
    case "redeclared":
      return `${text(reason.term)} is declared twice`;
    case "private":
      return `${text(reason.term)} is private to its module`;
    case "static":
      return `${text(reason.term)} is static, so no rule may rewrite it; declare it with "def"`;
    case "ac-rewritten":
      return `the AC symbol ${text(reason.term)} cannot be rewritten without arguments`;
    case "mixed-group":
      return `a rule for ${text(reason.term)} shares its closing dot with a rule for another symbol; give each symbol's rules a dot`;
    case "guard":
      return lines("a rule fired although its guard does not hold", ["expected", reason.expected], ["found", reason.found]);
    case "guard-type":
      return lines(
        "a guard's type depends on a bound or a later variable",
        ["guard", reason.term],
        ["its type", reason.expected],
      );
    case "unsatisfiable":
      return lines(NO_INSTANCE, ["expected", reason.expected], ["found", reason.found]);
    case "not-a-pattern":
      return "the left side is not a pattern";
    case "open-guard":
      return "a guard mentions a variable that the left side binds";
    case "not-miller":
      return `in a left side, ${reason.variable} may be applied to distinct bound variables only`;
    case "arity":
      return `${reason.variable} occurs in the left side with different numbers of arguments`;
    case "too-few-arguments":
      return `${reason.variable} has fewer arguments in the right side than in the left (--eta allows that)`;
    case "non-linear":
      return `${reason.variable} occurs twice in the left side, which --ll forbids`;
    case "escaping-type":
      return `the type of ${reason.variable} depends on a bound variable that it is not applied to`;
    case "circular-type":
      return `the type of ${reason.variable} depends on itself or on a later variable`;
    case "annotation":
      return lines(`${reason.variable} is annotated with the wrong type`, ["expected", reason.expected], ["found", reason.found]);
    case "assertion":
      return lines("the assertion does not hold", ["left", reason.left], ["right", reason.right]);
    case "inconvertible":
      return lines("the two sides are not convertible", ["left", reason.left], ["right", reason.right]);
    case "budget":
      return `checking takes more than the budget of ${reason.steps} steps: the rules may loop; if they do not, raise --budget`;
  }
}
