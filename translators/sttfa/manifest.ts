/** The manifest of the stage `sttfa`. */

import { HOL } from "../../logics/hol/syntax.ts";
import { STT_FORALL } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "sttfa",
  description: "takes a Dedukti library over STT∀ to higher-order logic",
  logics: { [LAMBDA_PI]: HOL, [LAMBDA_PI_ETA]: HOL },
  needs: [STT_FORALL],
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).sttfa,
} satisfies StageManifest;
