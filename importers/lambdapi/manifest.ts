/** The manifest of the importer for Lambdapi. */

import type { ImporterManifest } from "../importer.ts";

export const manifest = {
  name: "lambdapi",
  description: "explicit Lambdapi: no tactics, implicit arguments or notations",
  extension: ".lp",
  packages: { manifest: "lambdapi.pkg", rootOf: (text) => /^\s*root_path\s*=\s*(\S+)/m.exec(text)?.[1] },
  usualTarget: "dedukti",
  load: async () => (await import("./index.ts")).lambdapi,
} satisfies ImporterManifest;
