/** The manifest of the importer for TPTP. */

import type { ImporterManifest } from "../importer.ts";

export const manifest = {
  name: "tptp",
  description: "TPTP problems, from CNF to DHF",
  extension: ".p",
  furtherExtensions: { inputs: [".ax", ".tptp"], needed: [] },
  homeVariable: "TPTP",
  pathsOf: (module) => [module],
  usualTarget: "tptp",
  load: async () => (await import("./index.ts")).tptp,
} satisfies ImporterManifest;
