/** The manifest of the stage `dhol`. */

import { declareOptions } from "../../graph/manifest.ts";
import { DHOL, PROBLEM, THF } from "../../logics/dhol/syntax.ts";
import type { StageManifest } from "../stage.ts";

export interface ErasureOptions {
  /** What TPTP is written in. Default: `th0`, with copies of what is polymorphic. */
  readonly dialect?: "th0" | "th1";
  /** The rules of choice in DHOL. Default: `strong`. */
  readonly choice?: "strong" | "weak";
  /** Erasure leaves simple types their equality. Default: true. */
  readonly shortcut?: boolean;
}

export const manifest = {
  name: "dhol",
  description: "checks dependent types, and erases them to simple ones",
  logics: { [PROBLEM]: THF, [DHOL]: THF },
  optional: false,
  needsCheck: false,
  options: declareOptions<ErasureOptions>({
    dialect: {
      flag: "--dialect <name>",
      help: "of TPTP output: th0, or th1 to keep polymorphism",
      description: "Of TPTP output",
      values: ["th0", "th1"],
      default: "th0",
    },
    choice: {
      flag: "--choice <rules>",
      help: "of choice in DHOL: strong or weak",
      description: "The rules of choice in DHOL",
      values: ["strong", "weak"],
      default: "strong",
    },
    shortcut: {
      flag: "--no-shortcut",
      help: "erase even simple types to partial equivalence relations",
      description: "Erasure leaves simple types their equality",
      default: true,
    },
  }),
  load: async () => (await import("./index.ts")).dhol,
} satisfies StageManifest;
