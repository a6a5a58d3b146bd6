/** The λΠ-calculus modulo rewriting, as the pipeline sees it. */

import type { Logic } from "../logic.ts";
import { checkTheory } from "./checker.ts";
import { displayLambdaPi } from "./display.ts";
import { manifest } from "./manifest.ts";
import { vouchingOf } from "./shortfalls.ts";
import { standingsInLambdaPi } from "./standings.ts";
import { LAMBDA_PI_ETA } from "./syntax.ts";

export const lambdaPi: Logic = {
  ...manifest,
  check(theory, lookup, options, selected) {
    const switches = {
      ...manifest.options.valuesIn(options),
      eta: theory.meta === LAMBDA_PI_ETA,
      pairing: vouchingOf(theory) !== undefined,
    };
    return checkTheory(theory, lookup, { ...options, ...switches }, selected);
  },
  standingsOf: standingsInLambdaPi,
  display: displayLambdaPi,
};
