/** The manifest of the stage `modules`. */

import { GENERIC } from "../../graph/theory.ts";
import { CLOSED_CIC, FLAT_CIC } from "../../logics/cic/manifest.ts";
import { FLAT_MMT, MMT, NARRATION } from "../../logics/mmt/manifest.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "modules",
  description: "eliminates structures, views, modules and nested theories",
  logics: { [MMT]: FLAT_MMT, [NARRATION]: FLAT_MMT, [CLOSED_CIC]: FLAT_CIC },
  drops: GENERIC,
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).modules,
} satisfies StageManifest;
