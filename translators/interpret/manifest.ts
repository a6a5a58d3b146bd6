/** The manifest of the stage `interpret`. */

import { INTERPRETATIONS } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "interpret",
  description: "carries a library to another theory, along the interpretation that --parameters gives",
  logics: { [LAMBDA_PI]: LAMBDA_PI, [LAMBDA_PI_ETA]: LAMBDA_PI_ETA },
  needs: [INTERPRETATIONS],
  // The parameters may be over any logic.
  excludes: [],
  optional: true,
  needsCheck: true,
  needsSignature: true,
  load: async () => (await import("./index.ts")).interpret,
} satisfies StageManifest;
