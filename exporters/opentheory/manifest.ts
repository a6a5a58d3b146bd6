/** The manifest of the exporter for OpenTheory. */

import { HOL } from "../../logics/hol/syntax.ts";
import type { ExporterManifest } from "../exporter.ts";
import { opentheoryJudge } from "./judge.ts";

export const manifest = {
  name: "opentheory",
  description: "an OpenTheory package",
  logics: [HOL],
  judge: opentheoryJudge,
  load: async () => (await import("./index.ts")).opentheory,
} satisfies ExporterManifest;
