/** Higher-order logic, and OpenTheory's articles and packages, as the pipeline sees them. */
import { share } from "../../graph/sharing.ts";
import { asAxiom, type Theory } from "../../graph/theory.ts";
import type { Logic } from "../logic.ts";
import { displayHol } from "./display.ts";
import { checkHol } from "./replay.ts";
import { standingsOf } from "./standings.ts";
import { ARTICLE, HOL, Hol, PACKAGE } from "./syntax.ts";

const reading: Pick<Logic, "standingsOf" | "display"> = {
  standingsOf,
  display: displayHol,
};

export const hol: Logic = {
  metaTheories: [HOL],
  check: checkHol,
  kernelName: () => "HOL kernel",
  ...reading,
  withoutProof: asAxiom,
};
export const articles: Logic = { metaTheories: [ARTICLE], ...reading, withoutProof: asAxiom };
export const packages: Logic = { metaTheories: [PACKAGE], modular: true, assembles: true, withoutProof: asAxiom };

/** Free variables are names, so an auxiliary constant is only an abbreviation. It has no parameters, and stands for no bound variable. */
export function withHolSharing(theory: Theory): Theory {
  const syntax = new Hol(theory.terms);
  return share(theory, {
    abstraction: (name, domain, body) => syntax.binding(name, domain, body),
    isDefinable: () => true,
    bindsValue: () => true,
    mayShare: () => true,
    spelling: (name) => name,
  });
}
