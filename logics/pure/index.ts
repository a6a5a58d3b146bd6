/** Isabelle's Pure, as the pipeline sees it. Object logics such as HOL and ZF are theories in it. */

import { share } from "../../graph/sharing.ts";
import { APPLICATION, BINDING, SYMBOL } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Logic } from "../logic.ts";
import { checkPure } from "./checker.ts";
import { manifest } from "./manifest.ts";
import { displayPure } from "./printer.ts";
import { standingsOf } from "./standings.ts";
import { entityOf, Pure } from "./syntax.ts";
import { withImpliedAssignments } from "./views.ts";

export const pure: Logic = {
  ...manifest,
  elaborate: withImpliedAssignments,
  check: checkPure,
  standingsOf,
  display: displayPure,
};

/** The parameters of an auxiliary constant are bound by `lambda`, whether they are types, terms or proofs. */
export function withPureSharing(theory: Theory): Theory {
  const { terms } = theory;
  const syntax = new Pure(terms);
  return share(theory, {
    abstraction: (name, domain, body) => syntax.bind("lambda", name, domain, body),
    // Part of a type is no type.
    isDefinable: (term) =>
      terms.shape(term) === BINDING ||
      (terms.shape(term) === APPLICATION &&
        (terms.shape(terms.head(term)) !== SYMBOL || entityOf(terms.symbolName(terms.head(term)).name).kind !== "type")),
    bindsValue: () => false,
    mayShare: () => true,
    spelling: (name) => name,
  });
}
