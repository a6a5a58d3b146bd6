/** Why the kernel refuses a declaration. A refusal names a rule and what has broken it; `../wording.ts` makes a sentence of that. */
import type { Context } from "./context.ts";
import type { Term } from "./terms.ts";

export type Rule =
  // Terms
  | "unreadable"
  | "out-of-scope"
  | "mismatch"
  | "not-a-type"
  | "not-a-function"
  | "not-inductive"
  | "branch-count"
  | "motive"
  | "elimination"
  | "inversion"
  | "projection"
  | "literal"
  // Universes
  | "instance-length"
  | "unbound-level"
  | "constraint"
  | "universe-cycle"
  | "quality-cycle"
  | "template-bound"
  | "private-levels"
  // Inductive types
  | "block"
  | "arity"
  | "parameters"
  | "conclusion"
  | "negative"
  | "not-strictly-positive"
  | "nested-argument"
  | "nested-mutual"
  | "recursive-instance"
  | "recursive-variant"
  | "field-sort"
  | "claimed-elimination"
  | "claimed-uniform"
  | "template"
  | "variance"
  | "record"
  // Recursion
  | "decreasing-argument"
  | "strict-recursion"
  | "not-smaller"
  | "partial-call"
  | "not-coinductive"
  | "unguarded-corecursion"
  | "misplaced-corecursion"
  // Primitives and modules
  | "primitive"
  | "alias"
  | "missing-field"
  | "extra-field"
  | "field-kind"
  | "field-type"
  | "field-body"
  | "field-universes"
  | "field-block"
  | "functor-arity"
  // Limits
  | "budget";

/** Something that a refusal is about. A term lies in the refusal's context. */
export type Subject = Term | string | number;

export class Refusal extends Error {
  readonly rule: Rule;
  readonly context: Context | undefined;
  readonly subjects: readonly Subject[];

  constructor(rule: Rule, context: Context | undefined, ...subjects: Subject[]) {
    super(rule);
    this.rule = rule;
    this.context = context;
    this.subjects = subjects;
  }
}

/** The refusal that `check` ends with, if any. An exhausted budget is no verdict on what was tried, so that is passed on. */
export function refusalOf(check: () => void): Refusal | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal && error.rule !== "budget") return error;
    throw error;
  }
}

/** The steps that are left for the declaration at hand. Every loop of the kernel spends some, so every check ends. */
export class Steps {
  private readonly allowed: number;
  private left = 0;

  constructor(allowed: number) {
    this.allowed = allowed;
    this.begin();
  }

  begin(): void {
    this.left = this.allowed;
  }

  /** For work that belongs to no declaration, and is linear in its input. */
  lift(): void {
    this.left = Number.POSITIVE_INFINITY;
  }

  spend(count = 1): void {
    this.left -= count;
    if (this.left < 0) throw new Refusal("budget", undefined, this.allowed);
  }
}
