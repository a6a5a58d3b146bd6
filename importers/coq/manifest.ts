/** The manifests of the importers for Coq's XML export, and for traces. */

import { libraryOf } from "../../logics/cic/declarations.ts";
import type { ImporterManifest } from "../importer.ts";
import { depthOf, indexOf, THEORY_FILE } from "./xml-names.ts";

const TRACE_FILE = ".trace.jsonl";

export const xmlManifest = {
  name: "coq-xml",
  description: "Coq libraries, as the XML exporter for Coq 8.9 writes them",
  extension: THEORY_FILE,
  archives: {
    pathsOf: (module) => [libraryOf(module).join("/") + THEORY_FILE],
    tree: { depthOf, indexOf, reads: (name) => /\.(role|xml|xml\.gz)$/.test(name) && !name.includes(".types.xml") },
  },
  load: async () => (await import("./xml.ts")).coqXml,
} satisfies ImporterManifest;

export const traceManifest = {
  name: "coq-trace",
  description: "Coq libraries, as proofmill trace writes them",
  extension: TRACE_FILE,
  archives: { pathsOf: (module) => [libraryOf(module).join(".") + TRACE_FILE] },
  load: async () => (await import("./trace.ts")).coqTrace,
} satisfies ImporterManifest;
