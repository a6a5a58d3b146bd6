/** The manifest of the stage `cumulativity`. */

import { declareOptions } from "../../graph/manifest.ts";
import { NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import { ALL_OBJECT_LOGICS } from "../../logics/lambda-pi/manifest.ts";
import { LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { StageManifest } from "../stage.ts";

export interface CumulativityOptions {
  /** How Coq's cumulativity is put into λΠ. Default: `codes`. */
  readonly encoding?: "codes" | "lifts";
}

export const manifest = {
  name: "cumulativity",
  description: "encodes Coq's terms in λΠ",
  logics: { [NUMBERED_CIC]: LAMBDA_PI_ETA },
  excludes: ALL_OBJECT_LOGICS,
  optional: false,
  needsCheck: true,
  needsCheckedSource: true,
  includesOnlyMentioned: true,
  options: declareOptions<CumulativityOptions>({
    encoding: {
      flag: "--encoding <name>",
      help: "of Coq in λΠ: codes, or lifts for the pure calculus of constructions",
      description: "Of Coq in λΠ",
      values: ["codes", "lifts"],
      default: "codes",
    },
  }),
  load: async () => (await import("./index.ts")).cumulativity,
} satisfies StageManifest;
