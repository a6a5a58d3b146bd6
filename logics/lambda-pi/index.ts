/** The λΠ-calculus modulo rewriting, as the pipeline sees it. */
import type { Logic } from "../logic.ts";
import { checkTheory } from "./checker.ts";
import { displayLambdaPi, roleInLambdaPi } from "./display.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA, withoutProof } from "./syntax.ts";

export const lambdaPi: Logic = {
  metaTheories: [LAMBDA_PI, LAMBDA_PI_ETA],
  check: (theory, lookup, options, selected) =>
    checkTheory(theory, lookup, { ...options, eta: theory.meta === LAMBDA_PI_ETA }, selected),
  roleOf: roleInLambdaPi,
  display: displayLambdaPi,
  withEta: () => LAMBDA_PI_ETA,
  withoutProof,
};
