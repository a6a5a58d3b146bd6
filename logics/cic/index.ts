import { asAxiom } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";
import type { Logic } from "../logic.ts";
import { withAssignments } from "./conformation.ts";

/** A Coq file as it is imported; without sections; without modules either; and with numerals for universes. */
export const CIC: ModuleUri = `${LOGICS}?CIC`;
export const CLOSED_CIC: ModuleUri = `${LOGICS}?ClosedCIC`;
export const FLAT_CIC: ModuleUri = `${LOGICS}?FlatCIC`;
export const NUMBERED_CIC: ModuleUri = `${LOGICS}?NumberedCIC`;

export function isCic(meta: ModuleUri): boolean {
  return meta === CIC || meta === CLOSED_CIC || meta === FLAT_CIC || meta === NUMBERED_CIC;
}

/** The meta-theory that a file's header names, by the flags that it was compiled with (section 3 of the paper). */
export const COQ: ModuleUri = `${LOGICS}?Coq`;
export const IMPREDICATIVE_COQ: ModuleUri = `${LOGICS}?ImpredicativeCoq`;
export const INCONSISTENT_COQ: ModuleUri = `${LOGICS}?InconsistentCoq`;

export function metaTheoryFor(flags: ReadonlySet<string>): ModuleUri {
  return flags.has("type-in-type") ? INCONSISTENT_COQ : flags.has("impredicative-set") ? IMPREDICATIVE_COQ : COQ;
}

export const cic: Logic = { metaTheories: [CIC, CLOSED_CIC], modular: true, elaborate: withAssignments, withoutProof: asAxiom };
export const flatCic: Logic = { metaTheories: [FLAT_CIC, NUMBERED_CIC], withoutProof: asAxiom };
