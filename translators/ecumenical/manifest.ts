/** The manifest of the stage `ecumenical`. */

import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "ecumenical",
  description: "embeds constructive and classical libraries in Ecumenical STT",
  logics: { [LAMBDA_PI]: LAMBDA_PI, [LAMBDA_PI_ETA]: LAMBDA_PI_ETA },
  optional: true,
  needsCheck: true,
  needsSignature: true,
  load: async () => (await import("./index.ts")).ecumenical,
} satisfies StageManifest;
