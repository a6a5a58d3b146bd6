/** The `lf` stage: flat theories over MMT's LF become λΠ modules. So do the rules and marks that our own OMDoc adds to LF. */

import { OpenMath } from "../../graph/openmath.ts";
import { InputError } from "../../graph/problem.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { NONE, SYMBOL } from "../../graph/terms.ts";
import {
  attributeOf,
  type Constant,
  type Container,
  type Declaration,
  isUndefined,
  ORIGIN,
  type Theory,
} from "../../graph/theory.ts";
import { treeSizes } from "../../graph/traversal.ts";
import { directiveOf, isTrait, LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";
import { LfTerms } from "./terms.ts";

export const lf: Stage = {
  ...manifest,
  certificates: { rule: "Our own OMDoc has a rewrite rule as a constant without a definition." },
  translate,
};

/** Statements are written as trees, and a morphism may have made a small one astronomical. */
const LARGEST_STATEMENT = 10_000_000;

function translate(source: Theory): Translation {
  const { terms } = source;
  const out = new TranslationBuilder(source);
  const objects = new LfTerms(new OpenMath(terms));
  const sizes = treeSizes(terms);
  const translated = (declaration: Declaration): Declaration | undefined => {
    const statements =
      declaration.kind === "constant" ? [declaration.type] : declaration.kind === "directive" ? declaration.operands : [];
    if (statements.some((term) => sizes[term]! > LARGEST_STATEMENT))
      throw new InputError(`written out, its statement is larger than the limit of ${LARGEST_STATEMENT} names`);
    if (declaration.kind === "include") return declaration;
    if (declaration.kind === "constant") return constant(declaration, objects);
    if (declaration.kind !== "directive") return undefined;
    const [left, right] = declaration.operands.map((operand) => objects.term(operand));
    const relation = declaration.options[0] === "has-type" ? "has-type" : "convertible";
    return directiveOf({ verb: "assert", negated: false, relation, left: left!, right: right! });
  };
  for (const [position, declaration] of source.declarations.entries()) {
    const name = declaration.kind === "constant" ? declaration.name : "";
    out.attempt(position, declaration.kind === "constant" ? "constant" : "directive", name, () => {
      const result = translated(declaration);
      if (result !== undefined) out.add(result, position);
      if (result?.kind === "rule" && isUndefined(declaration)) out.certify("rule");
    });
  }
  const meta = (source.declarations[headerPosition(source)] as Container | undefined)?.from ?? NONE;
  const withoutEta = terms.shape(meta) === SYMBOL && terms.symbolName(meta).module === LAMBDA_PI;
  return out.finish(withoutEta ? LAMBDA_PI : LAMBDA_PI_ETA);
}

function constant(declared: Constant, objects: LfTerms): Declaration {
  const rule = objects.rule(declared.type);
  if (rule !== undefined) return { kind: "rule", name: "", ...rule, joined: attributeOf(declared, "joined") !== undefined };
  if (declared.type === NONE && declared.definiens === NONE) throw new InputError("it has neither a type nor a definition");
  const attributes = declared.attributes.flatMap(({ key, value }) =>
    isTrait(key) ? [{ key, value: objects.term(value) }] : key === ORIGIN ? [{ key, value }] : [],
  );
  const [type, definiens] = [objects.term(declared.type), objects.term(declared.definiens)];
  const opaque = attributeOf(declared, "opaque") !== undefined && definiens !== NONE;
  return { kind: "constant", name: declared.name, type, definiens, opaque, attributes };
}
