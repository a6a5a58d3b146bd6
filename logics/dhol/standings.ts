/** A TPTP problem has no proofs: each of its formulas is an axiom, or a conjecture that is still to be proved. */

import type { Theory } from "../../graph/theory.ts";
import type { Standing } from "../logic.ts";
import { Dhol } from "./syntax.ts";

export function standingsInDhol({ terms, declarations }: Theory): Standing[] {
  const dhol = new Dhol(terms);
  return declarations.flatMap((constant, declaration): Standing[] => {
    const role = constant.kind === "constant" ? dhol.roleOf(constant) : "type";
    if (role === "type") return [];
    return [{ declaration, assumes: role === "conjecture" || role === "question" ? "unproved" : "axiom" }];
  });
}
