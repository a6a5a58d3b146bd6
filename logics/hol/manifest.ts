/** The manifests of higher-order logic, and of OpenTheory's articles and packages. */

import { asAxiom } from "../../graph/theory.ts";
import type { LogicManifest } from "../logic.ts";
import { ARTICLE, HOL, PACKAGE } from "./syntax.ts";

export const holManifest = {
  name: "hol",
  description: "higher-order logic",
  metaTheories: [HOL],
  kernelName: () => "HOL kernel",
  hasStandings: true,
  withoutProof: asAxiom,
  load: async () => (await import("./index.ts")).hol,
} satisfies LogicManifest;

export const articlesManifest = {
  name: "articles",
  description: "OpenTheory's articles, before they are linked",
  metaTheories: [ARTICLE],
  hasStandings: true,
  withoutProof: asAxiom,
  load: async () => (await import("./index.ts")).articles,
} satisfies LogicManifest;

export const packagesManifest = {
  name: "packages",
  description: "OpenTheory's packages",
  metaTheories: [PACKAGE],
  modular: true,
  assembles: true,
  withoutProof: asAxiom,
  load: async () => (await import("./index.ts")).packages,
} satisfies LogicManifest;
