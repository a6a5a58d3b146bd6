/**
 * The certified fixpoints and cofixpoints of one module, in the encoding `codes`. Each is declared once, under the name of the first
 * declaration `c` that has it:
 *
 *   c!fix1     : Description := over (given A …) (λx…. recursion R G F)    closed over the variables that it needs
 *   c!guarded1 : Guarded c!fix1                                            the certificate
 *
 * and each copy is `fix c!fix1 c!guarded1 x …`. Neither statement mentions a term of Coq's, so neither can fail to check. If the
 * description is ill typed and loses its body, every copy loses its type. So each declaration that has one answers for the fault.
 */
import { type Term, Terms } from "../../graph/terms.ts";
import { copier, looseVariables, renameVariables } from "../../graph/traversal.ts";
import type { Context } from "../../logics/cic/inference.ts";
import type { Codes } from "./codes.ts";
import { generate } from "./declarations.ts";

export class CertifiedFixpoints {
  /** Gives one number to all the terms of the target that differ only in the names of their bound variables. */
  private readonly identify: (term: Term) => Term;
  /** `fix c!fix1 c!guarded1`, by the number of the description. */
  private readonly declared = new Map<Term, Term>();
  private owner = "";
  private owned = 0;

  constructor(terms: Terms) {
    this.identify = copier(terms, new Terms("ignore"));
  }

  /** Starts on a declaration of the source. What is new from now on is named after it. */
  begin(owner: string): void {
    this.owner = owner;
    this.owned = 0;
  }

  /** The value of `recursion R G F`, a term in `context`. */
  solution(codes: Codes, open: Term, context: Context): Term {
    const { terms } = codes.target;
    const variables = neededVariables(codes, open, context);
    const description = closedOver(codes, variables, open);
    const identity = this.identify(description);
    const closed = this.declared.get(identity) ?? this.declare(codes, description);
    this.declared.set(identity, closed);
    return terms.apply(
      closed,
      variables.map(({ index }) => terms.variable(index)),
    );
  }

  private declare(codes: Codes, description: Term): Term {
    const { target } = codes;
    this.owned++;
    const named = target.terms.symbol(target.uri, `${this.owner}!fix${this.owned}`);
    const certificate = target.terms.symbol(target.uri, `${this.owner}!guarded${this.owned}`);
    generate(target, named, codes.prelude("Description"), { definiens: description });
    generate(target, certificate, codes.prelude("Guarded", named), { certificate: "guard" });
    return codes.prelude("fix", named, certificate);
  }
}

/** A variable of a context, with the code of its type. The code lies in the whole context. */
interface Variable {
  readonly index: number;
  readonly code: Term;
}

/**
 * The variables of a term of the target, each after those that its type needs. They come in the order in which they occur, so
 * nothing else about the context shows in the result.
 */
function neededVariables(codes: Codes, open: Term, context: Context): Variable[] {
  const { environment, inference, target } = codes;
  const needed = new Map<number, Variable>();
  const addThoseOf = (term: Term): void => {
    for (const index of looseVariables(target.terms, term)) {
      if (needed.has(index)) continue;
      const code = codes.code(inference.typeOf(environment.terms.variable(index), context), context);
      addThoseOf(code);
      needed.set(index, { index, code });
    }
  };
  addThoseOf(open);
  return [...needed.values()];
}

/** over (given A₁ (λx₁. … given Aₙ (λxₙ. done))) (λx₁…xₙ. open) */
function closedOver(codes: Codes, variables: readonly Variable[], open: Term): Term {
  const positions = new Map(variables.map(({ index }, position) => [index, position]));
  const under = (count: number, term: Term): Term =>
    renameVariables(codes.target.terms, term, (index) => count - 1 - positions.get(index)!);
  let context = codes.prelude("done");
  let body = under(variables.length, open);
  for (const [position, { code }] of [...variables.entries()].reverse()) {
    const own = under(position, code);
    const domain = codes.prelude("T", own);
    context = codes.prelude("given", own, codes.logic.abstraction("x", domain, context));
    body = codes.logic.abstraction("x", domain, body);
  }
  return codes.prelude("over", context, body);
}
