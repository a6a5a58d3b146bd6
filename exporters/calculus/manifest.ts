/** The manifests of the exporters for Coq and Matita. */

import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { ExporterManifest } from "../exporter.ts";
import { coqJudge } from "./judge.ts";

export const coqManifest = {
  name: "coq",
  description: "a Coq project, from a library over STT∀",
  logics: [LAMBDA_PI, LAMBDA_PI_ETA],
  judge: coqJudge,
  load: async () => (await import("./index.ts")).coq,
} satisfies ExporterManifest;

export const matitaManifest = {
  name: "matita",
  description: "Matita sources, from a library over STT∀",
  logics: [LAMBDA_PI, LAMBDA_PI_ETA],
  load: async () => (await import("./index.ts")).matita,
} satisfies ExporterManifest;
