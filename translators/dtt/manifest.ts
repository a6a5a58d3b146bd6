/** The manifest of the stage `dtt`. */

import { NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import { DHOL } from "../../logics/dhol/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "dtt",
  description: "makes a problem in DHOL of each Coq lemma in the simple fragment",
  logics: { [NUMBERED_CIC]: DHOL },
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).dtt,
} satisfies StageManifest;
