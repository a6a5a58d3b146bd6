/** The manifest of the stage `thf`. */

import { THF } from "../../logics/dhol/syntax.ts";
import { HOL } from "../../logics/hol/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "thf",
  description: "states an erased TPTP problem in higher-order logic",
  logics: { [THF]: HOL },
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).thf,
} satisfies StageManifest;
