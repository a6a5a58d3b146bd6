/** The manifest of the stage `ecumenical`. */

import { NATURAL_DEDUCTION, STT_FORALL } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "ecumenical",
  description: "embeds constructive and classical libraries in Ecumenical STT",
  logics: { [LAMBDA_PI]: LAMBDA_PI, [LAMBDA_PI_ETA]: LAMBDA_PI_ETA },
  needs: [STT_FORALL, NATURAL_DEDUCTION],
  excludes: [STT_FORALL, NATURAL_DEDUCTION],
  optional: true,
  needsCheck: true,
  needsSignature: true,
  load: async () => (await import("./index.ts")).ecumenical,
} satisfies StageManifest;
