/** The λΠ-calculus modulo rewriting, as the pipeline sees it. */

import type { Logic } from "../logic.ts";
import { checkTheory } from "./checker.ts";
import { displayLambdaPi } from "./display.ts";
import { standingsInLambdaPi } from "./standings.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA, withoutProof } from "./syntax.ts";

export const lambdaPi: Logic = {
  metaTheories: [LAMBDA_PI, LAMBDA_PI_ETA],
  check: (theory, lookup, options, selected) =>
    checkTheory(theory, lookup, { ...options, eta: theory.meta === LAMBDA_PI_ETA }, selected),
  kernelName: ({ coc }) => (coc ? "λΠ kernel with --coc" : "λΠ kernel"),
  rewrites: true,
  standingsOf: standingsInLambdaPi,
  guessesAxioms: true,
  display: displayLambdaPi,
  withEta: () => LAMBDA_PI_ETA,
  withoutProof,
};
