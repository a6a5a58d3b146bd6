/** The manifests of TPTP's dialects with DHOL, and of what they are erased to. */

import { asAxiom } from "../../graph/theory.ts";
import type { LogicManifest } from "../logic.ts";
import { DHOL, DIALECTS, dialectUri, PROBLEM, THF } from "./syntax.ts";

export const dholManifest = {
  name: "dhol",
  description: "TPTP's dialects, and dependently typed higher-order logic",
  metaTheories: [...DIALECTS.map(dialectUri), PROBLEM, DHOL],
  hasStandings: true,
  withoutProof: asAxiom,
  load: async () => (await import("./index.ts")).dhol,
} satisfies LogicManifest;

export const thfManifest = {
  name: "thf",
  description: "simply typed TPTP problems",
  metaTheories: [THF],
  kernelName: () => "type checker for THF",
  withoutProof: asAxiom,
  load: async () => (await import("./index.ts")).thf,
} satisfies LogicManifest;
