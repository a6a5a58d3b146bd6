/**
 * The `pure` stage: Isabelle's meta-logic as a shallow encoding over data/preludes/meta.dk, as in "Translating proofs between
 * Isabelle and Dedukti". Pure's binders become those of λΠ, so a proof keeps its shape. Nothing in it knows of any object logic.
 */

import { symbolUri } from "../../graph/names.ts";
import { headerPosition, scopesOf } from "../../graph/scopes.ts";
import { Substitution } from "../../graph/substitution.ts";
import { BINDING, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, ORIGIN, type Theory } from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import { LAMBDA_PI_ETA, LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { NO_PROOF } from "../../logics/pure/checker.ts";
import { declarationOf, plainNames } from "../../logics/pure/signature.ts";
import { unicode } from "../../logics/pure/symbols.ts";
import { entityOf, PURE, Pure, UNRECORDED } from "../../logics/pure/syntax.ts";
import { preludeUri, type Stage, type StageContext, type Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";

export const pure: Stage = {
  ...manifest,
  prelude: () => ({ name: "meta", meta: LAMBDA_PI_ETA }),
  trust: () => [
    "Isabelle's definitions and typedefs are axioms in λΠ. We have checked that they are conservative, and list any other as an axiom.",
  ],
  translate,
};

function translate(source: Theory, { find }: StageContext): Translation | undefined {
  const { terms } = source;
  const root = scopesOf(source).opened.get(headerPosition(source));
  if (root === undefined) return undefined;
  const syntax = new Pure(terms);
  const logic = new LambdaPi(terms);
  const out = new TranslationBuilder(source);
  const substitution = new Substitution(terms);
  const prelude = (name: string, ...operands: Term[]): Term => terms.apply(terms.symbol(preludeUri("meta"), name), operands);
  const builtIn = new Map((["fun", "prop", "imp", "all"] as const).map((name) => [syntax[name], prelude(name)]));
  const variable = (binding: Term): string => unicode(terms.boundName(binding).replace(/^[?']/, ""));
  const domainOf = (binding: Term): Term => {
    const domain = terms.domain(binding);
    return domain === syntax.type
      ? prelude("Set")
      : prelude(terms.binder(binding) === syntax.assume ? "Prf" : "El", image(domain));
  };
  const image: (term: Term) => Term = replacer(terms, (term) => {
    if (terms.shape(term) === BINDING) return logic.abstraction(variable(term), domainOf(term), image(terms.body(term)));
    if (terms.shape(term) !== SYMBOL) return undefined;
    const { unit, constant } = declarationOf(source, find, terms.symbolName(term));
    return builtIn.get(term) ?? terms.symbol(unit.uri, plainNames(unit).get(constant.name)!);
  });

  /** The outer quantifiers and implications of a statement are written as the products that they reduce to. */
  const statementOf = (term: Term, kind: string): Term => {
    const isQuantified = syntax.isBinary(term, syntax.all);
    const binding = isQuantified ? terms.argument(term) : term;
    if (syntax.binds(binding, isQuantified ? syntax.lambda : syntax.scheme))
      return logic.product(variable(binding), domainOf(binding), statementOf(terms.body(binding), kind));
    if (syntax.isBinary(term, syntax.imp))
      return logic.arrow(
        prelude("Prf", image(syntax.first(term))),
        substitution.shift(statementOf(terms.argument(term), kind), 1),
      );
    return kind === "type" ? prelude("Set") : prelude(kind === "const" ? "El" : "Prf", image(term));
  };

  for (const position of root.members) {
    const declared = source.declarations[position]!;
    if (declared.kind !== "constant") continue;
    const name = plainNames(source).get(declared.name)!;
    out.attempt(position, "constant", name, () => {
      const constant: Constant = {
        ...declared,
        name,
        type: statementOf(declared.type, entityOf(declared.name).kind),
        definiens: builtIn.get(terms.symbol(source.uri, declared.name)) ?? image(declared.definiens),
        attributes: [{ key: ORIGIN, value: terms.literal(terms.symbol(PURE, "text"), symbolUri(source.uri, declared.name)) }],
      };
      out.add(constant, position, attributeOf(declared, UNRECORDED) === undefined ? undefined : NO_PROOF);
    });
  }
  return out.finish(LAMBDA_PI_ETA);
}
