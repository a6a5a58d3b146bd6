/** Theories in a logic that we need not know, as OMDoc gives them. Their terms are the objects of graph/openmath.ts. */

import { NONE } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";
import type { Logic } from "../logic.ts";
import { displayMmt } from "./display.ts";
import { standingsInMmt } from "./standings.ts";

/** With all of the module system; and with includes only. */
export const MMT: ModuleUri = `${LOGICS}?MMT`;
export const FLAT_MMT: ModuleUri = `${LOGICS}?FlatMMT`;
/** A narration document. It is one section of remarks, and its URI is the narration base with the document's path as the name. */
export const NARRATION: ModuleUri = `${LOGICS}?Narration`;
export const DEFAULT_NARRATION_BASE = "proofmill://narration";

/** The verb of a directive that states an obligation of a morphism. Its option is the relation between its two operands. */
export const OBLIGATION = "obligation";

/** Marks a constant that has lost its definiens, so that its copies are reported too. */
export const UNPROVED = "unproved";

function withoutProof(constant: Constant): Constant {
  const attributes = [...constant.attributes.filter(({ key }) => key !== "opaque"), { key: UNPROVED, value: NONE }];
  return { ...constant, definiens: NONE, opaque: false, attributes };
}

export const mmt: Logic = {
  metaTheories: [MMT],
  modular: true,
  open: true,
  standingsOf: standingsInMmt,
  guessesAxioms: true,
  display: displayMmt,
  withoutProof,
};
export const narration: Logic = { ...mmt, metaTheories: [NARRATION], narrates: true };
export const flatMmt: Logic = { metaTheories: [FLAT_MMT], withoutProof };
