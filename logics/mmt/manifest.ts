/** The manifests of theories in a logic that we need not know, and the words that mark their declarations. */

import { NONE } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";
import type { LogicManifest } from "../logic.ts";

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

export const mmtManifest = {
  name: "mmt",
  description: "MMT's theories, in any logic",
  metaTheories: [MMT],
  modular: true,
  open: true,
  hasStandings: true,
  guessesAxioms: true,
  withoutProof,
  load: async () => (await import("./index.ts")).mmt,
} satisfies LogicManifest;

export const narrationManifest = {
  ...mmtManifest,
  name: "narration",
  description: "MMT's narration documents",
  metaTheories: [NARRATION],
  narrates: true,
  load: async () => (await import("./index.ts")).narration,
} satisfies LogicManifest;

export const flatMmtManifest = {
  name: "flat-mmt",
  description: "MMT's theories, with includes only",
  metaTheories: [FLAT_MMT],
  withoutProof,
  load: async () => (await import("./index.ts")).flatMmt,
} satisfies LogicManifest;
