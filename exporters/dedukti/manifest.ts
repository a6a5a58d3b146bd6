/** The manifest of the exporter for Dedukti. */

import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { ExporterManifest } from "../exporter.ts";
import { deduktiJudge } from "./judge.ts";

export const manifest = {
  name: "dedukti",
  description: "Dedukti modules, with a makefile that checks them",
  logics: [LAMBDA_PI, LAMBDA_PI_ETA],
  judge: deduktiJudge,
  isStrict: true,
  load: async () => (await import("./index.ts")).dedukti,
} satisfies ExporterManifest;
