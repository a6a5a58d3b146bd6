/** Higher-order logic, and OpenTheory's articles and packages, as the pipeline sees them. */

import { share } from "../../graph/sharing.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Logic } from "../logic.ts";
import { displayHol } from "./display.ts";
import { articlesManifest, holManifest, packagesManifest } from "./manifest.ts";
import { checkHol } from "./replay.ts";
import { standingsOf } from "./standings.ts";
import { Hol } from "./syntax.ts";

export const hol: Logic = { ...holManifest, check: checkHol, standingsOf, display: displayHol };
export const articles: Logic = { ...articlesManifest, standingsOf, display: displayHol };
export const packages: Logic = packagesManifest;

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
