/** The manifest of Isabelle's Pure. */

import { asAxiom } from "../../graph/theory.ts";
import type { LogicManifest } from "../logic.ts";
import { PURE } from "./syntax.ts";

export const manifest = {
  name: "pure",
  description: "Isabelle's Pure",
  metaTheories: [PURE],
  modular: true,
  kernelName: () => "Pure kernel",
  hasStandings: true,
  withoutProof: asAxiom,
  load: async () => (await import("./index.ts")).pure,
} satisfies LogicManifest;
