/** The manifest of the stage `universes`. */

import { FLAT_CIC, NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "universes",
  description: "gives Coq's universes numbers, and copies polymorphic declarations",
  logics: { [FLAT_CIC]: NUMBERED_CIC },
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).universes,
} satisfies StageManifest;
