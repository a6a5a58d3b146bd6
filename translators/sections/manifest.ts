/** The manifest of the stage `sections`. */

import { CIC, CLOSED_CIC } from "../../logics/cic/manifest.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "sections",
  description: "abstracts Coq's declarations over their section variables",
  logics: { [CIC]: CLOSED_CIC },
  settles: true,
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).sections,
} satisfies StageManifest;
