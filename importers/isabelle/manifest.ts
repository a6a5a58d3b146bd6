/** The manifest of the importer for Isabelle. */

import { theoryNameOf, WITHOUT_PROOFS } from "../../logics/pure/syntax.ts";
import type { ImporterManifest } from "../importer.ts";
import { SESSION_INFO } from "./session-info.ts";

export const manifest = {
  name: "isabelle",
  description: "Isabelle's theory exports, as folders or session databases",
  extension: ".db",
  bundles: {
    table: { name: "isabelle_exports", module: "theory_name", part: "name", body: "body" },
    marks: ["theory/parents", "theory/thms", "theory/facts", "PIDE/markup"],
    folders: ["theory", "proofs"],
    nameOf: theoryNameOf,
    missing: (name) =>
      `theory ${name} is missing: give its session's database or export as an input or with -I; to get that, ${WITHOUT_PROOFS}`,
    builds: SESSION_INFO,
  },
  load: async () => (await import("./index.ts")).isabelle,
} satisfies ImporterManifest;
