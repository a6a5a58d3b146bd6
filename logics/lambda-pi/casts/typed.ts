/** What elaboration makes of a term, and where the term stands. */
import type { Term } from "../../../graph/terms.ts";

export interface Typed {
  readonly term: Term;
  readonly type: Term;
  /** Of all the conversions in it, each counted as often as it occurs. */
  readonly cost: number;
}

/**
 * Where a term stands. A cast changes the term that it is put in, so where later types may hold that term, there should be few. A
 * cast's own types must stay as they are.
 */
export const IN_PROOF = 0;
export const IN_TYPE = 1;
export const IN_CAST = 2;
export type Place = typeof IN_PROOF | typeof IN_TYPE | typeof IN_CAST;

/** By place, the steps from which a conversion is worth a cast. */
export const WORTH_A_CAST = [300_000, 2_000_000, Number.POSITIVE_INFINITY];
