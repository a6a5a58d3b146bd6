/** Theories in a logic that we need not know, as OMDoc gives them. Their terms are the objects of graph/openmath.ts. */

import type { Logic } from "../logic.ts";
import { displayMmt } from "./display.ts";
import { flatMmtManifest, mmtManifest, narrationManifest } from "./manifest.ts";
import { standingsInMmt } from "./standings.ts";

export const mmt: Logic = { ...mmtManifest, standingsOf: standingsInMmt, display: displayMmt };
export const narration: Logic = { ...mmt, ...narrationManifest };
export const flatMmt: Logic = flatMmtManifest;
