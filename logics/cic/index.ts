/** Coq's logic, as the pipeline sees it. */

import type { Logic } from "../logic.ts";
import { checkCic } from "./checking.ts";
import { withAssignments } from "./conformation.ts";
import { displayCic } from "./display.ts";
import { cicManifest, flatCicManifest } from "./manifest.ts";
import { projectionsIn } from "./projections.ts";
import { standingsInCic } from "./standings.ts";

export const cic: Logic = {
  ...cicManifest,
  check: checkCic,
  elaborate: withAssignments,
  standingsOf: standingsInCic,
  impliedUses: projectionsIn,
  display: displayCic,
};
export const flatCic: Logic = flatCicManifest;
