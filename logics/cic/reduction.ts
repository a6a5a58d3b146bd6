/**
 * Weak head reduction for Coq's terms: β, δ, ζ, ι and the primitives. No variable has a value, so each term of the DAG is
 * reduced at most once.
 */
import { BINDING, NONE, type Term } from "../../graph/terms.ts";
import type { Environment } from "./environment.ts";
import { PrimitiveReduction } from "./primitives.ts";
import type { CicTerm, Recursion } from "./syntax.ts";

export class Reduction {
  private readonly environment: Environment;
  private readonly normal = new Map<Term, Term>();
  private readonly primitives: PrimitiveReduction;

  constructor(environment: Environment) {
    this.environment = environment;
    this.primitives = new PrimitiveReduction(environment, (term) => this.weakHeadNormalForm(term));
  }

  weakHeadNormalForm(term: Term): Term {
    if (this.environment.terms.shape(term) === BINDING) return term;
    let current = this.normal.get(term);
    if (current === undefined) {
      current = term;
      for (let next = this.step(current); next !== NONE; next = this.step(current)) {
        this.environment.budget.spend();
        current = this.normal.get(next) ?? next;
      }
      this.normal.set(term, current);
    }
    return current;
  }

  /** `(λx₁…xₙ. t) a₁ … aₘ`, reduced as far as the abstractions go. */
  beta(head: Term, operands: readonly Term[]): Term {
    const { terms, cic, substitution } = this.environment;
    let [body, taken] = [head, 0];
    for (; taken < operands.length && terms.shape(body) === BINDING && terms.binder(body) === cic.fun; taken++)
      body = terms.body(body);
    return terms.apply(substitution.instantiate(body, operands, 0, taken), operands.slice(taken));
  }

  private split(term: Term): [head: CicTerm, operands: readonly Term[], headTerm: Term] {
    const view = this.environment.cic.view(term);
    return view.kind === "application" ? [this.environment.cic.view(view.head), view.operands, view.head] : [view, [], term];
  }

  private step(term: Term): Term {
    const { environment } = this;
    const { terms, substitution } = environment;
    const [head, operands, headTerm] = this.split(term);
    switch (head.kind) {
      case "abstraction":
        return operands.length === 0 ? NONE : this.beta(headTerm, operands);
      case "reference": {
        const entry = environment.entry(head.symbol);
        if (entry.primitive !== undefined) return this.primitives.step(entry, operands);
        const body = entry.body();
        return body === NONE ? NONE : this.beta(body, operands);
      }
      case "let":
        return terms.apply(substitution.instantiate(head.body, [head.value]), operands);
      case "cast":
      case "vmCast":
      case "nativeCast":
        return terms.apply(head.term, operands);
      case "match":
      case "invert": {
        const built = this.constructed(this.forced(head.subject));
        const branch = built && head.branches[built.index];
        return built === undefined || branch === undefined ? NONE : this.beta(branch, [...built.fields, ...operands]);
      }
      case "project": {
        const field = this.constructed(this.forced(head.subject))?.fields[head.field];
        return field === undefined ? NONE : terms.apply(field, operands);
      }
      case "fix": {
        const position = head.decreasing[head.chosen]!;
        const decreasing = position < operands.length ? this.weakHeadNormalForm(operands[position]!) : NONE;
        if (decreasing === NONE || this.constructed(decreasing) === undefined) return NONE;
        return this.beta(this.unfolded("fix", head), operands.with(position, decreasing));
      }
      default:
        return NONE;
    }
  }

  private unfolded(kind: "fix" | "cofix", recursion: Recursion): Term {
    const { cic, substitution } = this.environment;
    const functions = recursion.names.map((_, chosen) => cic.build({ ...recursion, kind, chosen }));
    return substitution.instantiate(recursion.bodies[recursion.chosen]!, functions);
  }

  /** A cofixpoint unfolds only where it is taken apart. */
  private forced(subject: Term): Term {
    const normal = this.weakHeadNormalForm(subject);
    const [head, operands] = this.split(normal);
    this.environment.budget.spend();
    return head.kind === "cofix" ? this.forced(this.beta(this.unfolded("cofix", head), operands)) : normal;
  }

  private constructed(term: Term): { readonly index: number; readonly fields: readonly Term[] } | undefined {
    const { environment } = this;
    const entry = environment.atHead(term);
    if (entry?.constructs === undefined) return undefined;
    const parameters = environment.sibling(entry, entry.constructs.type).inductive?.parameters;
    return { index: entry.constructs.index, fields: environment.terms.arguments(term).slice(parameters) };
  }
}
