/** The manifests of the importers for Dedukti's modules, and for the files of `--map`. */

import { declareOptions } from "../../graph/manifest.ts";
import type { ImporterManifest } from "../importer.ts";

export interface DeduktiOptions {
  /** A Dedukti module must be required before it is mentioned. */
  readonly standard?: boolean;
  /** Read Dedukti's identifiers as release 2.7 does, so that `A->B` is an arrow. */
  readonly narrowNames?: boolean;
}

export const manifest = {
  name: "dedukti",
  description: "Dedukti modules",
  extension: ".dk",
  options: declareOptions<DeduktiOptions>({
    standard: {
      flag: "--standard",
      help: "a Dedukti module must be required before it is mentioned",
      description: "A Dedukti module must be required before it is mentioned",
      default: false,
    },
    narrowNames: {
      flag: "--narrow-names",
      help: "read identifiers as Dedukti 2.7 does, so that A->B is an arrow",
      description: "Read identifiers as Dedukti 2.7 does",
      default: false,
    },
  }),
  load: async () => (await import("./index.ts")).dedukti,
} satisfies ImporterManifest;

export const mapManifest = {
  name: "map",
  description: "images for constants",
  extension: ".map",
  load: async () => (await import("./map.ts")).map,
} satisfies ImporterManifest;
