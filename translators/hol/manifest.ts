/** The manifest of the stage `hol`. */

import { HOL } from "../../logics/hol/syntax.ts";
import { ALL_OBJECT_LOGICS } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "hol",
  description: "encodes higher-order logic in λΠ",
  logics: { [HOL]: LAMBDA_PI },
  excludes: ALL_OBJECT_LOGICS,
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).hol,
} satisfies StageManifest;
