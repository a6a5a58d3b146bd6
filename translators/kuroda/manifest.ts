/** The manifest of the stage `kuroda`. */

import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "kuroda",
  description: "makes classical proofs in higher-order natural deduction intuitionistic",
  logics: { [LAMBDA_PI]: LAMBDA_PI, [LAMBDA_PI_ETA]: LAMBDA_PI_ETA },
  optional: true,
  needsCheck: true,
  needsSignature: true,
  load: async () => (await import("./index.ts")).kuroda,
} satisfies StageManifest;
