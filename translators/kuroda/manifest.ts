/** The manifest of the stage `kuroda`. */

import { NATURAL_DEDUCTION } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "kuroda",
  description: "makes classical proofs in higher-order natural deduction intuitionistic",
  logics: { [LAMBDA_PI]: LAMBDA_PI, [LAMBDA_PI_ETA]: LAMBDA_PI_ETA },
  needs: [NATURAL_DEDUCTION],
  optional: true,
  needsCheck: true,
  needsSignature: true,
  load: async () => (await import("./index.ts")).kuroda,
} satisfies StageManifest;
