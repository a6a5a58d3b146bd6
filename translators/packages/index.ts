/** The `packages` stage: each use of an article in a package becomes a theory, whose bound symbols and assumptions are those of others. */
import { symbolUri } from "../../graph/names.ts";
import { NONE, SYMBOL } from "../../graph/terms.ts";
import { type Attribute, attributeOf, type Constant, mapTerms, ORIGIN, type Theory } from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import { symbolKey } from "../../logics/hol/packages.ts";
import { ARTICLE, fact, factOf, HIDDEN, HOL, Hol, PACKAGE } from "../../logics/hol/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { type Instance, link } from "./linking.ts";
import { type ArticleSurvey, type PackageSurvey, survey } from "./survey.ts";

export const packages: Stage = {
  name: "packages",
  description: "links OpenTheory's articles as their packages say",
  logics: { [ARTICLE]: HOL, [PACKAGE]: HOL },
  settles: true,
  optional: false,
  // An article has passed the kernel alone. That its symbols fit those that they are bound to is still to be seen.
  needsCheck: true,
  global: {
    survey,
    combine: (surveys) => link(surveys as ReadonlyMap<string, ArticleSurvey | PackageSurvey>),
    sourceOf: (share) => (share as Instance).source,
  },
  translate: (theory, { share }) => translate(theory, share as Instance),
};

function translate(source: Theory, { uri, isPublic, ...instance }: Instance): Translation {
  const { terms } = source;
  const [hol, out] = [new Hol(terms), new TranslationBuilder({ ...source, uri })];
  const [bound, renamed] = [new Map(instance.bound), new Map(instance.renamed)];
  const image = replacer(terms, (term) => {
    if (terms.shape(term) !== SYMBOL || terms.symbolName(term).module !== source.uri) return undefined;
    const { module, name } = bound.get(terms.symbolName(term).name) ?? { module: uri, name: terms.symbolName(term).name };
    return terms.symbol(module, name);
  });
  const spellings = new Map<string, string>();
  for (const each of source.declarations)
    if (each.kind === "constant" && renamed.has(each.name))
      spellings.set(symbolKey(hol.kindOf(each) as "type", factOf(terms, each, "spelling")!), renamed.get(each.name)!);
  const respelt = (kind: "type" | "constant", spelling: string): string =>
    spellings.get(symbolKey(kind, spelling))?.slice(kind.length + 1) ?? spelling;

  for (const [position, declared] of source.declarations.entries()) {
    if (declared.kind !== "constant" || bound.has(declared.name)) continue;
    const [kind, morphisms] = [hol.kindOf(declared), factOf(terms, declared, "morphisms")];
    const attributes: Attribute[] = [
      ...declared.attributes.filter(({ key }) => key !== "spelling" && key !== "morphisms"),
      ...(kind === "theorem" ? [] : fact(terms, "spelling", respelt(kind, factOf(terms, declared, "spelling")!))),
      ...fact(terms, "morphisms", morphisms && [respelt("constant", morphisms[0]), respelt("constant", morphisms[1])]),
    ];
    if (kind === "theorem" && !isPublic && attributeOf(declared, HIDDEN) === undefined)
      attributes.push({ key: HIDDEN, value: NONE });
    if (uri !== source.uri)
      attributes.push({ key: ORIGIN, value: terms.literal(hol.own("text"), symbolUri(source.uri, declared.name)) });
    out.add(mapTerms({ ...declared, attributes } satisfies Constant, image), position);
  }
  return out.finish(HOL);
}
