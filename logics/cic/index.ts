/** Coq's logic, as the pipeline sees it. */

import { asAxiom } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";
import type { Logic } from "../logic.ts";
import { withAssignments } from "./conformation.ts";
import { displayCic } from "./display.ts";
import { projectionsIn } from "./projections.ts";
import { standingsInCic } from "./standings.ts";

/** A Coq file as it is imported; without sections; without modules either; and with numerals for universes. */
export const CIC: ModuleUri = `${LOGICS}?CIC`;
export const CLOSED_CIC: ModuleUri = `${LOGICS}?ClosedCIC`;
export const FLAT_CIC: ModuleUri = `${LOGICS}?FlatCIC`;
export const NUMBERED_CIC: ModuleUri = `${LOGICS}?NumberedCIC`;

export const cic: Logic = {
  metaTheories: [CIC, CLOSED_CIC],
  modular: true,
  elaborate: withAssignments,
  standingsOf: standingsInCic,
  impliedUses: projectionsIn,
  display: displayCic,
  withoutProof: asAxiom,
};
export const flatCic: Logic = { metaTheories: [FLAT_CIC, NUMBERED_CIC], withoutProof: asAxiom };
