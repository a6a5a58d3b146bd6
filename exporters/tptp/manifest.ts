/** The manifest of the exporter for TPTP. */

import { THF } from "../../logics/dhol/syntax.ts";
import type { ExporterManifest } from "../exporter.ts";

export const manifest = {
  name: "tptp",
  description: "TPTP problems in TH0 or TH1, with their typing obligations",
  logics: [THF],
  load: async () => (await import("./index.ts")).tptp,
} satisfies ExporterManifest;
