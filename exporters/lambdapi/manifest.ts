/** The manifest of the exporter for Lambdapi. */

import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { ExporterManifest } from "../exporter.ts";
import { lambdapiJudge } from "./judge.ts";

export const manifest = {
  name: "lambdapi",
  description: "a Lambdapi package",
  logics: [LAMBDA_PI, LAMBDA_PI_ETA],
  judge: lambdapiJudge,
  load: async () => (await import("./index.ts")).lambdapi,
} satisfies ExporterManifest;
