/** Auxiliary definitions for the λΠ-calculus. */
import { share } from "../../graph/sharing.ts";
import type { Theory } from "../../graph/theory.ts";
import { unquoted } from "./identifiers.ts";
import { hasTrait, LambdaPi } from "./syntax.ts";

export function withSharing(theory: Theory): Theory {
  const logic = new LambdaPi(theory.terms);
  return share(theory, {
    abstraction: (name, domain, body) => logic.abstraction(name, domain, body),
    // Kinds have no type.
    isDefinable: (term) => term !== logic.type,
    bindsValue: () => false,
    mayShare: (constant) => !hasTrait(constant, "unshared"),
    spelling: unquoted,
  });
}
