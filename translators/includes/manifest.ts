/** The manifest of the stage `includes`. */

import { DIALECTS, dialectUri, PROBLEM } from "../../logics/dhol/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "includes",
  description: "puts the files that a TPTP problem includes into it",
  logics: Object.fromEntries(DIALECTS.map((dialect) => [dialectUri(dialect), PROBLEM])),
  optional: false,
  needsCheck: false,
  load: async () => (await import("./index.ts")).includes,
} satisfies StageManifest;
