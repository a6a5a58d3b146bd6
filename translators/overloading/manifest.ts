/** The manifest of the stage `overloading`. */

import { GENERIC } from "../../graph/theory.ts";
import { HOL } from "../../logics/hol/syntax.ts";
import { PURE } from "../../logics/pure/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "overloading",
  description: "takes Isabelle/HOL to higher-order logic, without classes and overloading",
  logics: { [PURE]: HOL },
  drops: GENERIC,
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).overloading,
} satisfies StageManifest;
