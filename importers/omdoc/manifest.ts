/** The manifest of the importer for OMDoc. */

import { MANIFEST, modulePath } from "../../logics/mmt/archive.ts";
import type { ImporterManifest } from "../importer.ts";

export const manifest = {
  name: "omdoc",
  description: "MMT archives and OMDoc files",
  extension: ".omdoc",
  archives: {
    manifest: MANIFEST,
    pathsOf: (uri) => [...new Set([modulePath(uri), modulePath(uri, "NONE")])].map((path) => `content/${path}.omdoc`),
  },
  isInterpreted: (path) => /^content\/(coq\.\.|proofmill\.\.logics\/.*Coq)/.test(path),
  usualTarget: "omdoc",
  load: async () => (await import("./index.ts")).omdoc,
} satisfies ImporterManifest;
