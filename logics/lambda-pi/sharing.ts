/** Auxiliary definitions for the λΠ-calculus. */
import { share } from "../../graph/sharing.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import { unquoted } from "./identifiers.ts";
import { LambdaPi } from "./syntax.ts";

export function withSharing(theory: Theory, mayShare: (constant: Constant) => boolean = () => true): Theory {
  const logic = new LambdaPi(theory.terms);
  return share(theory, {
    abstraction: (name, domain, body) => logic.abstraction(name, domain, body),
    // Kinds have no type.
    isDefinable: (term) => term !== logic.type,
    bindsValue: () => false,
    mayShare,
    spelling: unquoted,
  });
}
