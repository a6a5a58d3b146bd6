/** The manifest of the exporter for OMDoc. */

import { CIC, CLOSED_CIC, FLAT_CIC, NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import { dholManifest } from "../../logics/dhol/manifest.ts";
import { THF } from "../../logics/dhol/syntax.ts";
import { ARTICLE, HOL, PACKAGE } from "../../logics/hol/syntax.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { FLAT_MMT, MMT, NARRATION } from "../../logics/mmt/manifest.ts";
import { PURE } from "../../logics/pure/syntax.ts";
import type { ExporterManifest } from "../exporter.ts";

export const manifest = {
  name: "omdoc",
  description: "an MMT archive",
  // Each has its dialect in dialects.ts.
  logics: [
    LAMBDA_PI,
    LAMBDA_PI_ETA,
    MMT,
    FLAT_MMT,
    NARRATION,
    CIC,
    CLOSED_CIC,
    FLAT_CIC,
    NUMBERED_CIC,
    PURE,
    HOL,
    ARTICLE,
    PACKAGE,
    ...dholManifest.metaTheories,
    THF,
  ],
  load: async () => (await import("./index.ts")).omdoc,
} satisfies ExporterManifest;
