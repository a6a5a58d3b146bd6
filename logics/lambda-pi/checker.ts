/** Runs the kernel over a stretch of a theory. It goes on after a failure, words what went wrong, and answers the directives. */
import { fingerprinter } from "../../graph/fingerprint.ts";
import { type Finding, InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { type Declaration, gapFor, type Lookup, type Theory } from "../../graph/theory.ts";
import type { CheckResult, Selection } from "../logic.ts";
import { evaluate } from "./evaluation.ts";
import { Kernel } from "./kernel/kernel.ts";
import type { KernelOptions } from "./kernel/options.ts";
import { Rejection } from "./kernel/rejection.ts";
import { explain, show } from "./messages.ts";
import { explainShortfall, type Subject } from "./shortfalls.ts";
import { type Command, commandOf, JOINABLE, withoutProof } from "./syntax.ts";

/** A kernel is replaced between two declarations once its arena has this many terms, so memory follows the largest proof. */
export const RENEWAL_SIZE = 1 << 21;
/** How much of an answer to a directive is shown, in bytes. */
const ANSWER_SIZE = 1 << 20;

/** Checks the declarations that are `selected`, and takes the others on trust. */
export function checkTheory(source: Theory, lookup: Lookup, options: KernelOptions, selected: Selection): CheckResult {
  const declarations = [...source.declarations];
  const theory: Theory = { ...source, declarations };
  const findings: Finding[] = [];
  const answers: CheckResult["answers"][number][] = [];
  let fast: Kernel | undefined;
  let verbose: Kernel | undefined;
  let groupStart = 0;

  for (let position = 0; position < declarations.length; position++) {
    const declaration = declarations[position]!;
    if (declaration.kind === "gap" || declaration.kind === "include") continue;
    const joined = declaration.kind === "rule" && declaration.joined && source.declarations[groupStart]!.kind === "rule";
    if (!joined) groupStart = position;
    if (!selected(declaration, position)) continue;
    const judge = (kernel: Kernel): Judgement => judgeDeclaration(kernel, theory, groupStart, position);
    const judgeVerbosely = (): Judgement => {
      if (verbose === undefined || verbose.logic.terms.size > RENEWAL_SIZE)
        verbose = new Kernel(theory, lookup, options, "distinguish");
      return judge(verbose);
    };
    if (fast === undefined || fast.logic.terms.size > RENEWAL_SIZE) fast = new Kernel(theory, lookup, options, "ignore");
    let judgement = declaration.kind === "directive" && declaration.verb !== "assert" ? judgeVerbosely() : judge(fast);
    // The fast kernel's verdict stands, but only the other can word it with the source's names.
    if (judgement.finding !== undefined && !judgement.exhausted) {
      const worded = judgeVerbosely();
      if (worded.finding?.severity === judgement.finding.severity && !worded.exhausted) judgement = worded;
    }
    if (judgement.exhausted) fast = verbose = undefined;
    if (judgement.answer !== undefined) answers.push({ declaration: position, text: judgement.answer });
    const { finding } = judgement;
    if (finding === undefined) continue;
    findings.push(finding);
    if (finding.severity !== "error") continue;
    declarations[position] =
      finding.statementHolds && declaration.kind === "constant" ? withoutProof(declaration) : gapFor(declaration);
  }
  return { findings, answers };
}

interface Judgement {
  readonly finding?: Finding;
  readonly answer?: string;
  /** The kernel ran into a limit, and is not to be used again. */
  readonly exhausted?: boolean;
}

function judgeDeclaration(kernel: Kernel, theory: Theory, groupStart: number, position: number): Judgement {
  const declaration: Declaration = theory.declarations[position]!;
  let statementHolds = false;
  const found = (severity: Finding["severity"], message: string, site = NONE): Finding => ({
    declaration: position,
    severity,
    message,
    statementHolds,
    ...(site !== NONE && { site: fingerprinter(kernel.logic.terms)(site) }),
  });
  try {
    kernel.seek(groupStart);
    for (let at = groupStart; at < position; at++) {
      const earlier = theory.declarations[at]!;
      if (earlier.kind === "include") kernel.include(earlier.theory);
    }
    if (declaration.kind === "constant") {
      kernel.checkStatement(declaration);
      statementHolds = declaration.type !== NONE;
      if (declaration.definiens !== NONE) kernel.checkDefiniens(declaration);
    } else if (declaration.kind === "rule") {
      const warning = kernel.checkRule(declaration);
      if (warning !== undefined) return { finding: found("warning", explain(kernel.logic, theory, warning)) };
    } else if (declaration.kind === "directive" && declaration.verb === JOINABLE) {
      const [left, right] = declaration.operands.map(kernel.copy) as [Term, Term];
      if (!kernel.reducer.convertible(left, right)) throw new Rejection({ kind: "inconvertible", left, right });
    } else if (declaration.kind === "directive") {
      const answer = obey(kernel, theory, commandOf(declaration));
      if (answer !== undefined) return { answer };
    }
    return {};
  } catch (error) {
    if (error instanceof Rejection) {
      return {
        finding: found(
          "error",
          wordRejection(kernel, theory, error, declaration.kind === "rule" ? "rule" : "declaration"),
          error.site,
        ),
        exhausted: error.reason.kind === "budget",
      };
    }
    const message = exhaustion(error);
    return { finding: found("error", message), exhausted: true };
  }
}

export function wordRejection(kernel: Kernel, theory: Theory, rejection: Rejection, subject: Subject): string {
  return explainShortfall(kernel.reducer, theory, rejection, subject) ?? explain(kernel.logic, theory, rejection);
}

/** Words a limit of the kernel other than the budget. Anything else is a bug, and is thrown again. */
export function exhaustion(error: unknown): string {
  if (error instanceof InputError) return `checking needs ${error.message}: the rules may loop`;
  if (error instanceof RangeError && /call stack/.test(error.message))
    return "checking recurses past the limit of depth: the rules may loop";
  throw error;
}

function obey(kernel: Kernel, theory: Theory, command: Command): string | undefined {
  const { copy, logic, reducer, typing } = kernel;
  switch (command.verb) {
    case "assert":
    case "check": {
      const [left, right] = [copy(command.left), copy(command.right)];
      const holds = command.relation === "has-type" ? kernel.hasType(left, right) : kernel.areConvertible(left, right);
      if (command.verb === "check") return holds !== command.negated ? "YES" : "NO";
      if (holds === command.negated) throw new Rejection({ kind: "assertion", left, right });
      return undefined;
    }
    case "evaluate":
    case "infer": {
      const term = copy(command.term);
      const type = typing.infer(term);
      return show(logic, theory, evaluate(reducer, command.verb === "infer" ? type : term, command.options), [], ANSWER_SIZE);
    }
    case "print":
      return command.text;
    case "rules": {
      const symbol = copy(command.symbol);
      const count = reducer.rulesOf(reducer.signature.entry(symbol)).length;
      return `${show(logic, theory, symbol)} has ${count} ${count === 1 ? "rule" : "rules"} in force`;
    }
    case "pragma":
      return undefined;
  }
}
