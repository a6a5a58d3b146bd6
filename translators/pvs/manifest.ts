/** The manifest of the stage `pvs`. */

import { DHOL, PROBLEM } from "../../logics/dhol/syntax.ts";
import { ALL_OBJECT_LOGICS } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "pvs",
  description: "takes DHOL's refinement types to PVS-Cert's predicate subtypes",
  logics: { [PROBLEM]: LAMBDA_PI, [DHOL]: LAMBDA_PI },
  excludes: ALL_OBJECT_LOGICS,
  optional: true,
  needsCheck: true,
  load: async () => (await import("./index.ts")).pvs,
} satisfies StageManifest;
