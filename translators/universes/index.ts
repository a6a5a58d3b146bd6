/**
 * The `universes` stage. Each level becomes the least numeral that the constraints of the whole library allow, and a polymorphic
 * declaration becomes one copy for each instance in use: `id@{2}` is `id!2`, and `box@{Prop;2}` is `box!2!Prop`.
 */

import { symbolUri } from "../../graph/names.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { APPLICATION, type Term } from "../../graph/terms.ts";
import { type Attribute, attributeOf, type Constant, type Container, ORIGIN, type Theory } from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import { CANONICAL, fact, factOf, type Inductive } from "../../logics/cic/declarations.ts";
import { isQuality, TYPE_QUALITY } from "../../logics/cic/instances.ts";
import { NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { type Levels, numeralOf, valueIn } from "./levels.ts";
import { manifest } from "./manifest.ts";
import { combine, type Share, type Survey, survey } from "./plan.ts";
import { nameOfRank, rankOf, TYPE_RANK } from "./qualities.ts";
import { templateOf, unboundedOf } from "./templates.ts";

export const universes: Stage = {
  ...manifest,
  global: { survey, combine: (surveys) => combine(surveys as ReadonlyMap<string, Survey>) },
  translate: (theory, { share }) => translate(theory, share as Share),
};

/** What the name of a copy ends in. */
function suffixOf(instance: readonly string[], levels: Levels): string {
  return instance.map((word) => `!${isQuality(word) ? nameOfRank(rankOf(word, levels)) : valueIn(word, levels)}`).join("");
}

/** The facts of a copy of an inductive type. `SProp` is `Prop` from here on, so only a quality that is `Type` can squash it. */
function copiedInductive({ squashedBy = [], ...inductive }: Inductive, levels: Levels, suffix: string): Inductive {
  const renamed = (names: readonly string[]): string[] => names.map((name) => name + suffix);
  const isSquashed = squashedBy.some((quality) => rankOf(quality, levels) === TYPE_RANK);
  return {
    ...inductive,
    block: renamed(inductive.block),
    constructors: renamed(inductive.constructors),
    ...(isSquashed && { squashedBy: [TYPE_QUALITY] }),
  };
}

function translate(source: Theory, share: Share): Translation {
  const { terms, declarations } = source;
  const [cic, out, global] = [new Cic(terms), new TranslationBuilder(source), new Map(share.levels)];
  const numbering = (levels: Levels): ((term: Term) => Term) => {
    const numbered: (term: Term) => Term = replacer(terms, (term) => {
      const arity = terms.shape(term) === APPLICATION ? cic.arity(terms.head(term)) : 0;
      const view = arity > 0 && arity <= 3 && terms.arguments(term).length === arity ? cic.view(term) : undefined;
      if (view?.kind === "sort") return cic.build({ kind: "sort", sort: `${numeralOf(view.sort, levels)}` });
      // A projection does not say which copy of its record it is about. The type of its subject does.
      if (view?.kind === "project") return cic.build({ ...view, record: cic.list([]), subject: numbered(view.subject) });
      if (view?.kind !== "reference") return undefined;
      const { module, name } = terms.symbolName(view.symbol);
      return terms.symbol(module, name + suffixOf(view.levels, levels));
    });
    return numbered;
  };
  const add = (position: number, levels: Levels, numbered: (term: Term) => Term, suffix: string): void => {
    const constant = declarations[position] as Constant;
    const [inductive, constructs] = [factOf(terms, constant, "inductive"), factOf(terms, constant, "constructs")];
    const attributes: Attribute[] = [
      ...constant.attributes.filter(({ key }) => !["inductive", "constructs", "polymorphic", CANONICAL].includes(key)),
      ...fact(terms, "inductive", inductive && copiedInductive(inductive, levels, suffix)),
      ...fact(terms, "unbounded", inductive && unboundedOf(cic, constant.type, inductive, levels)),
      ...fact(terms, "template", inductive && templateOf(cic, constant.type, inductive, levels)),
      ...fact(terms, "constructs", constructs && { ...constructs, type: constructs.type + suffix }),
    ];
    if (suffix !== "" && attributeOf(constant, ORIGIN) === undefined)
      attributes.push({ key: ORIGIN, value: cic.text(symbolUri(source.uri, constant.name)) });
    out.add(
      {
        ...constant,
        name: constant.name + suffix,
        type: numbered(constant.type),
        definiens: numbered(constant.definiens),
        attributes,
      },
      position,
    );
  };

  const start = headerPosition(source);
  const message = share.clash;
  out.add(declarations[start]!, start, message === undefined ? undefined : { severity: "error", message, statementHolds: true });
  const positions = new Map(
    declarations.flatMap((declaration, position) =>
      declaration.kind === "constant" ? [[declaration.name, position] as const] : [],
    ),
  );
  const groups = new Map(share.groups.flatMap((group) => group.names.map((name) => [name, group] as const)));
  const monomorphic = numbering((level) => global.get(level));
  for (const [position, declaration] of declarations.entries()) {
    const group = declaration.kind === "constant" ? groups.get(declaration.name) : undefined;
    if (declaration.kind === "structure") out.add(declaration, position);
    if (declaration.kind !== "constant") continue;
    if (group === undefined) add(position, (level) => global.get(level), monomorphic, "");
    for (const copy of group?.names[0] === declaration.name ? group.copies : []) {
      const instance = new Map(copy);
      const levels: Levels = (level) => instance.get(level) ?? global.get(level);
      const numbered = numbering(levels);
      const suffix = suffixOf(
        [...instance.keys()].filter((word) => /^@?Var\(/.test(word)),
        levels,
      );
      for (const name of group!.names) add(positions.get(name)!, levels, numbered, suffix);
    }
  }
  out.declarations[0] = { ...(declarations[start] as Container), attributes: [], extent: out.declarations.length - 1 };
  return out.finish(NUMBERED_CIC);
}
