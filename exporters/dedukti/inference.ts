/**
 * Finds the abstractions whose domains `dk` cannot work out. It reads a missing domain off the type that it expects, and has no other
 * way, where Lambdapi also infers one from the uses of the variable.
 */
import type { Finding } from "../../graph/problem.ts";
import { APPLICATION, BINDING, NONE, type Term } from "../../graph/terms.ts";
import { type Declaration, interfaceTerms, proofOf, type Theory } from "../../graph/theory.ts";
import { commandOf, LambdaPi } from "../../logics/lambda-pi/syntax.ts";

/** The bits of a term's mark: its type cannot be inferred; it holds such a term, applied to an argument. */
const NEEDS_TYPE = 1;
const HOLDS_UNTYPED_REDEX = 2;

const MESSAGE = "dk cannot infer the type of a variable here; give each variable of the abstraction a type";

export function uninferableDomains(theory: Theory): Finding[] {
  const marks = markTerms(new LambdaPi(theory.terms));
  const holdsRedex = (term: Term): boolean => (marks[term]! & HOLDS_UNTYPED_REDEX) !== 0;
  return theory.declarations.flatMap((declaration, position): Finding[] => {
    const isFaulty =
      inferredTerms(declaration).some((term) => marks[term] !== 0) ||
      [...interfaceTerms(declaration), proofOf(declaration)].some(holdsRedex);
    if (!isFaulty) return [];
    const statementHolds = declaration.kind === "constant" && declaration.type !== NONE && !holdsRedex(declaration.type);
    return [{ declaration: position, severity: "error", message: MESSAGE, statementHolds }];
  });
}

/** The terms of a declaration for which `dk` is given no type to expect. */
function inferredTerms(declaration: Declaration): Term[] {
  if (declaration.kind === "constant") return declaration.type === NONE ? [declaration.definiens] : [];
  if (declaration.kind !== "directive") return [];
  const command = commandOf(declaration);
  if (command.verb === "evaluate" || command.verb === "infer") return [command.term];
  return command.verb === "assert" && command.relation === "convertible" ? [command.left, command.right] : [];
}

/** A term is greater than its parts, so one pass over the arena marks them all. */
function markTerms(logic: LambdaPi): Uint8Array {
  const { terms } = logic;
  const marks = new Uint8Array(terms.size);
  for (let term = 1 as Term; term < marks.length; term++) {
    const shape = terms.shape(term);
    if (shape === BINDING) {
      const domain = terms.domain(term);
      marks[term] = marks[terms.body(term)]! | (domain === NONE ? NEEDS_TYPE : marks[domain]! & HOLDS_UNTYPED_REDEX);
    } else if (shape === APPLICATION) {
      const isFaulty = marks[terms.operator(term)] !== 0 || (marks[terms.argument(term)]! & HOLDS_UNTYPED_REDEX) !== 0;
      marks[term] = isFaulty ? HOLDS_UNTYPED_REDEX : 0;
    }
  }
  return marks;
}
