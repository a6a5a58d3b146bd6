/** Why the kernel refuses something. These are values; they are put into words outside the kernel. */
import { NONE, type Term } from "../../../graph/terms.ts";

export type Reason =
  | { readonly kind: "mismatch"; readonly term: Term; readonly expected: Term; readonly found: Term }
  | { readonly kind: "wrong-domain"; readonly term: Term; readonly expected: Term; readonly found: Term }
  | { readonly kind: "unexpected-abstraction" | "guard-type"; readonly term: Term; readonly expected: Term }
  | { readonly kind: "not-a-function" | "not-a-type" | "not-a-domain"; readonly term: Term; readonly found: Term }
  | { readonly kind: "missing-domain" | "kind-as-value" | "not-a-term"; readonly term: Term }
  | { readonly kind: "undeclared" | "redeclared" | "private" | "static" | "ac-rewritten" | "mixed-group"; readonly term: Term }
  | { readonly kind: "guard" | "unsatisfiable"; readonly expected: Term; readonly found: Term }
  | {
      readonly kind: "not-miller" | "arity" | "too-few-arguments" | "non-linear" | "escaping-type" | "circular-type";
      readonly variable: string;
    }
  | { readonly kind: "annotation"; readonly variable: string; readonly expected: Term; readonly found: Term }
  | { readonly kind: "not-a-pattern" | "open-guard" }
  | { readonly kind: "assertion" | "inconvertible"; readonly left: Term; readonly right: Term }
  | { readonly kind: "budget"; readonly steps: number };

export class Rejection extends Error {
  readonly reason: Reason;
  /** The names of the variables that the reason's terms lie under, outermost first. */
  readonly scope: readonly string[];
  /** The application whose last argument, or the binding, that was being checked; `NONE` if neither. */
  readonly site: Term;

  constructor(reason: Reason, scope: readonly string[] = [], site: Term = NONE) {
    super(reason.kind);
    this.reason = reason;
    this.scope = scope;
    this.site = site;
  }
}
