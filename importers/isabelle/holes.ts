/** The steps of an exported proof that prove nothing, and the kind of assumption that each makes of its theorem. */
import { ASSUMPTION_KINDS, type AssumptionKind } from "../../graph/assumptions.ts";

/** A step that stands where a proof should. */
export interface Hole {
  readonly assumes: AssumptionKind;
  readonly message: string;
}

/** `MinProof`, which Isabelle writes in place of a proof that it has not recorded. */
export const OMITTED: Hole = { assumes: "unproved", message: "Isabelle has not recorded part of its proof" };
export const HYPOTHESIS: Hole = { assumes: "unproved", message: "Isabelle has not recorded a hypothesis of its proof" };
export const CLASS_REASONING: Hole = {
  assumes: "unproved",
  message: "Isabelle has not recorded the class reasoning of its proof",
};

/** Isabelle implements `sorry` as the oracle of this name. */
const SORRY = "Pure.skip_proof";

export function oracleHole(name: string): Hole {
  return name === SORRY
    ? { assumes: "admitted", message: "its proof uses sorry" }
    : { assumes: "oracle", message: `its proof uses the oracle ${name}` };
}

/** Of two holes in one proof, the one of the graver kind counts; of two of one kind, the earlier. */
export function graverOf(earlier: Hole | undefined, later: Hole): Hole {
  if (earlier === undefined) return later;
  return ASSUMPTION_KINDS.indexOf(later.assumes) < ASSUMPTION_KINDS.indexOf(earlier.assumes) ? later : earlier;
}
