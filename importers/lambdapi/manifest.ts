/** The manifest of the importer for Lambdapi. */

import type { ImporterManifest } from "../importer.ts";

export const manifest = {
  name: "lambdapi",
  description: "explicit Lambdapi, and what proofmill trace lambdapi makes of any other",
  extension: ".lp",
  packages: { manifest: "lambdapi.pkg", rootOf: (text) => /^\s*root_path\s*=\s*(\S+)/m.exec(text)?.[1] },
  usualTarget: "dedukti",
  load: async () => (await import("./index.ts")).lambdapi,
} satisfies ImporterManifest;
