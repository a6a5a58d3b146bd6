/** TPTP's dialects and DHOL, as the pipeline sees them. A problem is checked by its erasure, and what is erased is checked again. */

import { Budget } from "../../graph/budget.ts";
import { type Finding, InputError } from "../../graph/problem.ts";
import { Terms } from "../../graph/terms.ts";
import { findConstant, type Lookup, type Theory } from "../../graph/theory.ts";
import { copier } from "../../graph/traversal.ts";
import type { CheckOptions, CheckResult, Logic, Selection } from "../logic.ts";
import { Checker } from "./checker.ts";
import { displayDhol } from "./display.ts";
import { dholManifest, thfManifest } from "./manifest.ts";
import { standingsInDhol } from "./standings.ts";
import { Dhol } from "./syntax.ts";

export const dhol: Logic = { ...dholManifest, standingsOf: standingsInDhol, display: displayDhol };
export const thf: Logic = { ...thfManifest, check };

function check(theory: Theory, _lookup: Lookup, { budget }: CheckOptions, selected: Selection): CheckResult {
  const terms = new Terms("ignore");
  const copy = copier(theory.terms, terms);
  const checker = new Checker(
    new Dhol(terms),
    (symbol) => copy(findConstant(theory, terms.symbolName(symbol).name)!.type),
    "total",
    new Budget(terms, budget),
  );
  const findings = theory.declarations.flatMap((constant, declaration): Finding[] => {
    try {
      if (
        constant.kind !== "constant" ||
        !selected(constant, declaration) ||
        checker.declaration(copy(constant.type)).obligations.length === 0
      )
        return [];
      throw new InputError("it is not simply typed");
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return [{ declaration, severity: "error", message: error.message }];
    }
  });
  return { findings, answers: [] };
}
