/** The manifest of the stage `map`. */

import { JOINABLE, LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "map",
  description: "replaces constants by the images that --map gives",
  logics: { [LAMBDA_PI]: LAMBDA_PI, [LAMBDA_PI_ETA]: LAMBDA_PI_ETA },
  // The images may be over any logic.
  excludes: [],
  optional: true,
  needsCheck: true,
  claimVerb: JOINABLE,
  load: async () => (await import("./index.ts")).map,
} satisfies StageManifest;
