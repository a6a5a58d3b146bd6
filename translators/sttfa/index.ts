/** The `sttfa` stage: a Dedukti library over STT∀ becomes HOL, with the connectives of OpenTheory's standard library. */

import { Budget } from "../../graph/budget.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE } from "../../graph/terms.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import { baseTheory, overBase } from "../../logics/hol/base.ts";
import { HOL } from "../../logics/hol/syntax.ts";
import { Sttfa } from "../../logics/sttfa/signature.ts";
import type { Stage, StageContext, Translation } from "../stage.ts";
import { HOL_SYMBOL } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";
import { ABBREVIATION, Translator } from "./translator.ts";

export const sttfa: Stage = {
  ...manifest,
  prelude: baseTheory,
  certificates: { symbol: HOL_SYMBOL },
  translate,
};

function translate(source: Theory, { find, settings }: StageContext): Translation {
  const signature = new Sttfa(source, find);
  const development = overBase();
  const { terms } = development.kernel;
  const out = new TranslationBuilder({ ...source, terms });
  const budget = new Budget(terms, settings.budget);
  const translator = new Translator(signature, development, () => budget.spend());
  let origin = 0;
  development.onDeclared = (symbol, constant) => {
    if (terms.symbolName(symbol).module !== source.uri) return;
    out.add(constant, origin);
    if (development.kernel.hol.kindOf(constant) !== "theorem") out.certify("symbol");
  };
  const declare = ({ name, type, definiens }: Constant): void => {
    const symbol = source.terms.symbol(source.uri, name);
    if (signature.roleOf(symbol) !== undefined) return;
    if (signature.declarationOf(symbol).sort !== "proof") translator.constantOf(symbol);
    else if (type !== NONE) {
      const [opened, named] = [translator.opened(type), { module: source.uri, name }];
      const statement = { hypotheses: [], conclusion: translator.closedStatement(opened.conclusion, opened.steps) };
      development.kernel.assume(statement.conclusion);
      try {
        development.state(named, definiens === NONE ? statement : translator.theorem(definiens, opened));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        development.state(named, statement);
        out.blame({ severity: "error", message: error.message, statementHolds: true });
      }
    } else if (!ABBREVIATION.test(name))
      out.add({ kind: "gap", standsFor: "constant", name, subject: NONE }, origin, {
        severity: "warning",
        message: "it states no type, so it is written as no theorem; its proof is put in place of each use",
      });
  };
  for (const [position, declaration] of source.declarations.entries()) {
    origin = position;
    budget.begin();
    if (declaration.kind === "constant") out.attempt(position, "constant", declaration.name, () => declare(declaration));
    else if (declaration.kind === "rule") out.attempt(position, "constant", "", () => signature.checkRule(declaration));
  }
  return out.finish(HOL);
}
