/** The `packages` stage: each use of an article in a package becomes a theory, whose bound symbols and assumptions are those of others. */

import { symbolUri } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { type Attribute, attributeOf, type Constant, mapTerms, ORIGIN, type Theory } from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import { symbolKey } from "../../logics/hol/packages.ts";
import { fact, factOf, HIDDEN, HOL, Hol } from "../../logics/hol/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { ANSWER } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { type Instance, link, linkInTurn } from "./linking.ts";
import { manifest } from "./manifest.ts";
import { PRIMITIVES } from "./shapes.ts";
import { type ArticleSurvey, type PackageSurvey, survey } from "./survey.ts";

export const packages: Stage = {
  ...manifest,
  global: {
    survey,
    combine: (surveys) => link(surveys as ReadonlyMap<string, ArticleSurvey | PackageSurvey>),
    link: (surveys, linking) => linkInTurn(surveys as ReadonlyMap<string, ArticleSurvey | PackageSurvey>, linking),
    sourceOf: (share) => (share as Instance).source,
  },
  translate: (theory, { share }) => translate(theory, share as Instance),
};

function translate(source: Theory, instance: Instance): Translation {
  const out = new TranslationBuilder({ ...source, uri: instance.uri });
  const bound = new Set(instance.bound.map(([name]) => name));
  const warnings = new Map(instance.warnings);
  const image = imageIn(source, instance);
  const attributesOf = attributesIn(source, instance);
  for (const [position, declared] of source.declarations.entries()) {
    if (declared.kind !== "constant" || bound.has(declared.name)) continue;
    out.attempt(position, "constant", declared.name, () => {
      const message = warnings.get(declared.name);
      const constant: Constant = { ...declared, attributes: attributesOf(declared) };
      out.add(mapTerms(constant, image), position, message === undefined ? undefined : { severity: "warning", message });
    });
  }
  if (out.declarations.length > 0) for (const [about, text] of instance.answers) out.note(ANSWER, about, text);
  return out.finish(HOL);
}

/** Replaces the article's symbols by those that they are bound to, or by those of the instance. */
function imageIn({ terms, uri: source }: Theory, { uri, displaced, ...instance }: Instance): (term: Term) => Term {
  const bound = new Map(instance.bound);
  return replacer(terms, (term) => {
    if (terms.shape(term) !== SYMBOL) return undefined;
    const { module, name } = terms.symbolName(term);
    if (module === HOL && displaced.includes(name))
      throw new InputError(`it uses ${name}, which is primitive, and its package gives that name another meaning here`);
    if (module !== source) return undefined;
    const target = bound.get(name) ?? { module: uri, name };
    return terms.symbol(target.module, target.name);
  });
}

/** Gives the attributes that a declaration has in the instance: its names after the interpretation, and whether it is exported. */
function attributesIn(source: Theory, { uri, isPublic, ...instance }: Instance): (declared: Constant) => Attribute[] {
  const { terms } = source;
  const hol = new Hol(terms);
  const renamed = new Map(instance.renamed);
  const newKeys = new Map<string, string>();
  for (const each of source.declarations)
    if (each.kind === "constant" && renamed.has(each.name))
      newKeys.set(symbolKey(hol.kindOf(each) as "type", factOf(terms, each, "spelling")!), renamed.get(each.name)!);
  const respelt = (kind: "type" | "constant", old: string): string => {
    const key = newKeys.get(symbolKey(kind, old)) ?? symbolKey(kind, old);
    const spelling = key.slice(symbolKey(kind, "").length);
    // A reader, and any article that follows, would take it for the primitive.
    if (PRIMITIVES.has(key)) throw new InputError(`it defines ${spelling}, which is a primitive ${kind}`);
    return spelling;
  };
  return (declared) => {
    const kind = hol.kindOf(declared);
    const morphisms = factOf(terms, declared, "morphisms");
    const attributes: Attribute[] = [
      ...declared.attributes.filter(({ key }) => key !== "spelling" && key !== "morphisms"),
      ...(kind === "theorem" ? [] : fact(terms, "spelling", respelt(kind, factOf(terms, declared, "spelling")!))),
      ...fact(terms, "morphisms", morphisms && [respelt("constant", morphisms[0]), respelt("constant", morphisms[1])]),
    ];
    if (kind === "theorem" && !isPublic && attributeOf(declared, HIDDEN) === undefined)
      attributes.push({ key: HIDDEN, value: NONE });
    if (uri !== source.uri)
      attributes.push({ key: ORIGIN, value: terms.literal(hol.own("text"), symbolUri(source.uri, declared.name)) });
    return attributes;
  };
}
