/**
 * The `pvs` stage: a problem with refinement types, in PVS-Cert. Each obligation that a refinement gives becomes an axiom, with a
 * warning.
 */

import { Budget } from "../../graph/budget.ts";
import { joinSteps, readableName } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term, Terms } from "../../graph/terms.ts";
import { type Constant, GENERATED, type Theory } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { copier } from "../../graph/traversal.ts";
import { Checker } from "../../logics/dhol/checker.ts";
import { CONJECTURE, Dhol } from "../../logics/dhol/syntax.ts";
import { holdsOfAllTypes, ONLY_SMALL_TYPES } from "../../logics/dhol/universes.ts";
import { show } from "../../logics/lambda-pi/messages.ts";
import { LAMBDA_PI, LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import type { Stage, StageContext, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { Elaboration } from "./elaboration.ts";
import { manifest } from "./manifest.ts";

export const pvs: Stage = {
  ...manifest,
  prelude: () => ({ name: "pvs", meta: LAMBDA_PI }),
  trust: () => [
    "In PVS-Cert each typing obligation is an axiom, and has a warning. A conjecture is a defined proposition, without a proof.",
  ],
  certificates: { sort: "The type of individuals.", obligation: "Nothing does: each has a warning in the report." },
  translate,
};

function translate(source: Theory, { settings }: StageContext): Translation {
  const terms = new Terms("ignore");
  const dhol = new Dhol(terms);
  const original = new Dhol(source.terms);
  const copy = copier(source.terms, terms);
  const out = new TranslationBuilder({ ...source, terms });
  const declared = new Map<Term, Term>();
  const made = new Map<Term, Term>();
  const isGeneral = holdsOfAllTypes(
    original,
    source.declarations.filter((each) => each.kind === "constant"),
  );
  let origin = 0;
  let current = "";
  const typeOf = (symbol: Term): Term => {
    if (!declared.has(symbol)) throw new Wanting(`it needs ${readableName(terms.symbolName(symbol).name)}, which failed`);
    return declared.get(symbol)!;
  };
  /** One constant for each key. */
  const generated = (key: Term, name: string, type: Term): Term => {
    if (!made.has(key)) {
      made.set(key, terms.symbol(source.uri, name));
      const message = `a typing obligation is assumed: ${show(new LambdaPi(terms), source, type).replaceAll("pvs.", "")}`;
      out.add(
        dhol.symbolDeclaration(name, type, [{ key: GENERATED, value: NONE }]),
        origin,
        key === type ? { severity: "warning", message, assumes: "unproved" } : undefined,
      );
      out.certify(key === type ? "obligation" : "sort");
    }
    return made.get(key)!;
  };
  const checker = new Checker(dhol, typeOf, "total", new Budget(terms, settings.budget));
  const elaboration: Elaboration = new Elaboration(checker.context, {
    typeOf,
    assume: (type) => generated(type, joinSteps([current, "obligation", `${made.size + 1}`]), type),
    individuals: () => generated(dhol.own("$i"), joinSteps(["tptp", "i"]), elaboration.own("Set")),
  });
  for (const [position, given] of source.declarations.entries()) {
    if (given.kind !== "constant") continue;
    origin = position;
    current = given.name;
    // PVS-Cert has one sort of types. A type constructor can be extended to larger types, but a statement or a value cannot.
    if (!isGeneral(given) && original.roleOf(given) === "axiom") {
      const message = `${readableName(given.name)} is left out of PVS-Cert: ${ONLY_SMALL_TYPES}`;
      out.add({ kind: "gap", standsFor: "constant", name: given.name, subject: NONE }, position, {
        severity: "warning",
        message,
      });
      continue;
    }
    out.attempt(position, "constant", given.name, () => {
      if (!isGeneral(given) && !original.isKind(given.type)) throw new InputError(ONLY_SMALL_TYPES);
      const checked: Constant = { ...given, type: checker.declaration(copy(given.type)).type, attributes: [] };
      const formula = dhol.formulaOf(checked);
      if (original.roleOf(given) === CONJECTURE)
        out.add({ ...checked, type: NONE, definiens: elaboration.declaration(formula, "proposition") }, position);
      else
        out.add(
          { ...checked, type: elaboration.declaration(formula || checked.type, formula === NONE ? "symbol" : "axiom") },
          position,
        );
      if (formula === NONE) declared.set(terms.symbol(source.uri, given.name), checked.type);
    });
  }
  return out.finish(LAMBDA_PI);
}
