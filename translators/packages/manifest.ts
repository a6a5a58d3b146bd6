/** The manifest of the stage `packages`. */

import { ARTICLE, HOL, PACKAGE } from "../../logics/hol/syntax.ts";
import type { StageManifest } from "../stage.ts";

export const manifest = {
  name: "packages",
  description: "links OpenTheory's articles as their packages say",
  logics: { [ARTICLE]: HOL, [PACKAGE]: HOL },
  settles: true,
  discharges: true,
  optional: false,
  // An article has passed the kernel alone. That its symbols fit those that they are bound to is still to be seen.
  needsCheck: true,
  load: async () => (await import("./index.ts")).packages,
} satisfies StageManifest;
