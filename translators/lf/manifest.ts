/** The manifest of the stage `lf`. */

import { LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { FLAT_MMT } from "../../logics/mmt/manifest.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "lf",
  description: "reads flat theories over LF as λΠ",
  logics: { [FLAT_MMT]: LAMBDA_PI_ETA },
  optional: false,
  // MMT stores a term whether or not it has passed the checker.
  needsCheck: true,
  load: async () => (await import("./index.ts")).lf,
} satisfies StageManifest;
