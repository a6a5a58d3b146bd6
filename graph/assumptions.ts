/** The ways in which a declaration can be assumed rather than established. docs/trust.md has examples of each. */

/** From the gravest to the mildest. */
export const ASSUMPTION_KINDS = [
  /** A check that the logic demands was switched off for it. */
  "unchecked",
  /** Its author has left its proof open, as with `Admitted` or `sorry`. */
  "admitted",
  /** Its proof takes the word of a procedure outside the logic. */
  "oracle",
  /** It is declared without a proof. */
  "axiom",
  /** Its proof is missing, fails, passes its budget, or was lost on the way to a target. */
  "unproved",
  /** It has a body, which is not at hand. */
  "sealed",
  /** It is an operation or a type of the machine. */
  "primitive",
] as const;

export type AssumptionKind = (typeof ASSUMPTION_KINDS)[number];
