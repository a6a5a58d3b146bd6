/** The manifest of the stage `pure`. */

import { GENERIC } from "../../graph/theory.ts";
import { ALL_OBJECT_LOGICS } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { PURE } from "../../logics/pure/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "pure",
  description: "encodes Isabelle's types, terms and proofs in λΠ",
  logics: { [PURE]: LAMBDA_PI_ETA },
  drops: GENERIC,
  excludes: ALL_OBJECT_LOGICS,
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).pure,
} satisfies StageManifest;
