/** A TPTP problem has no proofs: each of its formulas is an axiom, or a conjecture that is still to be proved from all of those. */

import { reachable } from "../../graph/order.ts";
import { NONE } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import { includesOf } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import type { Origin } from "../../graph/well-formedness.ts";
import type { Standing } from "../logic.ts";
import { CONJECTURE, Dhol } from "./syntax.ts";

export function standingsInDhol(theory: Theory, find: Finder): Standing[] {
  const axioms = formulasOf(theory, false).map((declaration): Standing => ({ declaration, assumes: "axiom" }));
  const conjectures = formulasOf(theory, true);
  if (conjectures.length === 0) return axioms;
  const files = reachable([theory], (file) => includesOf(file).flatMap((uri) => find(uri) ?? []));
  const relies = [...files.keys()].flatMap((file) => formulasOf(file, false).map((position): Origin => [file.uri, position]));
  return [...axioms, ...conjectures.map((declaration): Standing => ({ declaration, assumes: "unproved", relies }))];
}

/** The positions of a file's conjectures, or of its other formulas. */
function formulasOf({ terms, declarations }: Theory, areConjectures: boolean): number[] {
  const dhol = new Dhol(terms);
  return [...declarations.keys()].filter((position) => {
    const constant = declarations[position]!;
    if (constant.kind !== "constant" || dhol.formulaOf(constant) === NONE) return false;
    return (dhol.roleOf(constant) === CONJECTURE) === areConjectures;
  });
}
