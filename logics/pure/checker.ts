/** Runs Pure's kernel over a stretch of a theory, and words what goes wrong. */
import { type Finding, InputError } from "../../graph/problem.ts";
import { scopesOf } from "../../graph/scopes.ts";
import { NONE, type Term, Terms } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Lookup, type Theory } from "../../graph/theory.ts";
import { copier } from "../../graph/traversal.ts";
import { isFoundation } from "../../graph/uri.ts";
import type { CheckOptions, CheckResult, Selection } from "../logic.ts";
import { type Context, EMPTY, type Entry, Kernel, Refusal } from "./kernel.ts";
import { showPure } from "./printer.ts";
import { declarationOf } from "./signature.ts";
import { entityOf, UNRECORDED, WITHOUT_PROOFS } from "./syntax.ts";

/** A kernel is replaced between two declarations once its arena has this many terms. */
const RENEWAL_SIZE = 1 << 20;
const SHOWN_LENGTH = 400;

export const NO_PROOF = {
  severity: "error",
  message: `Isabelle has not recorded its proof; ${WITHOUT_PROOFS}`,
  statementHolds: true,
  assumed: true,
  assumes: "unproved",
} as const;

export function checkPure(theory: Theory, lookup: Lookup, { budget }: CheckOptions, selected: Selection): CheckResult {
  const findings: Finding[] = [];
  const { homes } = scopesOf(theory);
  let session: Session | undefined;
  for (const [position, constant] of theory.declarations.entries()) {
    if (constant.kind !== "constant" || homes[position]?.kind !== "theory" || !selected(constant, position)) continue;
    if (session === undefined || session.kernel.terms.size > RENEWAL_SIZE) session = new Session(theory, lookup, budget);
    let statementHolds = false;
    try {
      session.checkStatement(constant);
      statementHolds = true;
      if (constant.definiens !== NONE) session.checkDefiniens(constant);
      else if (attributeOf(constant, UNRECORDED) !== undefined) findings.push({ ...NO_PROOF, declaration: position });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      findings.push({ declaration: position, severity: "error", message: session.explain(error), statementHolds });
    }
  }
  return { findings, answers: [] };
}

/** A kernel, with the declarations that have been copied into its arena. */
export class Session {
  readonly kernel: Kernel;
  private readonly theory: Theory;
  private readonly lookup: Lookup;
  private readonly copiers = new Map<Theory, (term: Term) => Term>();
  private readonly entries = new Map<Term, Entry>();

  constructor(theory: Theory, lookup: Lookup, budget: number) {
    this.theory = theory;
    this.lookup = lookup;
    this.kernel = new Kernel(new Terms("ignore"), (symbol) => this.entry(symbol), budget);
  }

  copy(term: Term, from = this.theory): Term {
    if (!this.copiers.has(from)) this.copiers.set(from, copier(from.terms, this.kernel.terms));
    return this.copiers.get(from)!(term);
  }

  checkStatement({ name, type }: Constant): void {
    const { kernel } = this;
    const { kind } = entityOf(name);
    const [context, body] = this.underTypeVariables(this.copy(type));
    kernel.begin();
    if (kind === "const") kernel.checkType(body, context);
    else if (kind !== "type") kernel.checkTerm(body, kernel.pure.prop, context);
  }

  checkDefiniens({ name, type, definiens }: Constant): void {
    const { kernel } = this;
    const { kind } = entityOf(name);
    const [[context, statement], [own, body]] = [
      this.underTypeVariables(this.copy(type)),
      this.underTypeVariables(this.copy(definiens)),
    ];
    kernel.begin();
    if (own !== context) throw new Refusal("its type variables are not those of its statement", EMPTY);
    if (kind === "type") kernel.checkType(body, context);
    else if (kind === "const") kernel.checkTerm(body, statement, context);
    else kernel.checkProof(body, statement, context);
  }

  explain(error: InputError): string {
    if (!(error instanceof Refusal)) return error.message;
    const { contexts, terms } = this.kernel;
    const scope: string[] = [];
    for (let at = error.context; at !== EMPTY; at = contexts[at]!.outer) scope.unshift(terms.boundName(contexts[at]!.binding));
    const lines = Object.entries(error.shown).map(([role, term]) => {
      const text = showPure(terms, term, scope, (symbol) => declarationOf(this.theory, this.lookup, symbol), SHOWN_LENGTH);
      return `\n  ${`${role}:`.padEnd(9)} ${text}`;
    });
    return error.message + lines.join("");
  }

  private underTypeVariables(term: Term): [Context, Term] {
    const { terms, pure } = this.kernel;
    let [context, body] = [EMPTY, term];
    for (
      ;
      [pure.scheme, pure.fix, pure.lambda].some((binder) => pure.binds(body, binder)) && terms.domain(body) === pure.type;
      body = terms.body(body)
    )
      context = this.kernel.extend(context, body);
    return [context, body];
  }

  private entry(symbol: Term): Entry {
    let entry = this.entries.get(symbol);
    if (entry === undefined) {
      const name = this.kernel.terms.symbolName(symbol);
      if (isFoundation(name.module)) throw new Refusal(`${name.name} cannot stand here`, EMPTY);
      const { unit, constant } = declarationOf(this.theory, this.lookup, name);
      entry = { kind: entityOf(constant.name).kind, ...this.kernel.pure.open(this.copy(constant.type, unit)) };
      this.entries.set(symbol, entry);
    }
    return entry;
  }
}
