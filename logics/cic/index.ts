/** Coq's logic, as the pipeline sees it. */
import { NONE, type Terms } from "../../graph/terms.ts";
import { asAxiom, attributeOf, type Constant } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";
import type { Logic, Role } from "../logic.ts";
import { withAssignments } from "./conformation.ts";
import { CANONICAL, SEALED } from "./declarations.ts";
import { displayCic } from "./display.ts";

/** A Coq file as it is imported; without sections; without modules either; and with numerals for universes. */
export const CIC: ModuleUri = `${LOGICS}?CIC`;
export const CLOSED_CIC: ModuleUri = `${LOGICS}?ClosedCIC`;
export const FLAT_CIC: ModuleUri = `${LOGICS}?FlatCIC`;
export const NUMBERED_CIC: ModuleUri = `${LOGICS}?NumberedCIC`;

/** The meta-theory that a file's header names, by the flags that it was compiled with (section 3 of the paper). */
export const COQ: ModuleUri = `${LOGICS}?Coq`;
export const IMPREDICATIVE_COQ: ModuleUri = `${LOGICS}?ImpredicativeCoq`;
export const INCONSISTENT_COQ: ModuleUri = `${LOGICS}?InconsistentCoq`;

export function metaTheoryFor(flags: ReadonlySet<string>): ModuleUri {
  return flags.has("type-in-type") ? INCONSISTENT_COQ : flags.has("impredicative-set") ? IMPREDICATIVE_COQ : COQ;
}

function roleOf(_terms: Terms, constant: Constant): Role | undefined {
  const has = (key: string): boolean => attributeOf(constant, key) !== undefined;
  if (constant.definiens !== NONE) return constant.opaque ? "theorem" : undefined;
  return ["inductive", "constructs", CANONICAL].some(has) ? undefined : has(SEALED) ? "sealed" : "axiom";
}

/** Any of the modules around it may be the sealed one. */
function behindSeal(uri: string): string[] {
  return [...uri.matchAll(/[/?]/g)]
    .filter(({ index }) => index > uri.indexOf("?"))
    .map(({ index }) => `${uri.slice(0, index)}.impl${uri.slice(index)}`);
}

export const cic: Logic = {
  metaTheories: [CIC, CLOSED_CIC],
  modular: true,
  elaborate: withAssignments,
  roleOf,
  behindSeal,
  display: displayCic,
  withoutProof: asAxiom,
};
export const flatCic: Logic = { metaTheories: [FLAT_CIC, NUMBERED_CIC], withoutProof: asAxiom };
