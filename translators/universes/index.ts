/**
 * The `universes` stage. Each level becomes the least numeral that the constraints of the whole library allow, and a polymorphic
 * declaration becomes one copy for each instance in use: `id@{2}` is `id!2`.
 */

import { symbolUri } from "../../graph/names.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { APPLICATION, BINDING, type Term } from "../../graph/terms.ts";
import { type Attribute, attributeOf, type Constant, type Container, ORIGIN, type Theory } from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import { CANONICAL, type Facts, fact, factOf, type Inductive } from "../../logics/cic/declarations.ts";
import { NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { numeralOf, partsOf } from "./levels.ts";
import { manifest } from "./manifest.ts";
import { combine, type Share, type Survey, survey } from "./plan.ts";

export const universes: Stage = {
  ...manifest,
  global: { survey, combine: (surveys) => combine(surveys as ReadonlyMap<string, Survey>) },
  translate: (theory, { share }) => translate(theory, share as Share),
};

type Levels = (level: string) => number | undefined;

const suffixOf = (numerals: readonly number[]): string => numerals.map((numeral) => `!${numeral}`).join("");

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
      return terms.symbol(module, name + suffixOf(view.levels.map((level) => numeralOf(level, levels))));
    });
    return numbered;
  };
  const add = (position: number, levels: Levels, numbered: (term: Term) => Term, suffix: string): void => {
    const constant = declarations[position] as Constant;
    const [inductive, constructs] = [factOf(terms, constant, "inductive"), factOf(terms, constant, "constructs")];
    const renamed = (names: readonly string[]): string[] => names.map((name) => name + suffix);
    const attributes: Attribute[] = [
      ...constant.attributes.filter(({ key }) => !["inductive", "constructs", "polymorphic", CANONICAL].includes(key)),
      ...fact(
        terms,
        "inductive",
        inductive && { ...inductive, block: renamed(inductive.block), constructors: renamed(inductive.constructors) },
      ),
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
      const [numbered, suffix] = [
        numbering(levels),
        suffixOf(copy.flatMap(([level, numeral]) => (level.startsWith("Var(") ? [numeral] : []))),
      ];
      for (const name of group!.names) add(positions.get(name)!, levels, numbered, suffix);
    }
  }
  out.declarations[0] = { ...(declarations[start] as Container), attributes: [], extent: out.declarations.length - 1 };
  return out.finish(NUMBERED_CIC);
}

/**
 * How the sort of an inductive type follows from its parameters. The XML export does not say which types are templates, so there
 * any may be.
 */
function templateOf(
  cic: Cic,
  arity: Term,
  { template, uniform, parameters }: Inductive,
  levels: Levels,
): Facts["template"] | undefined {
  const { terms } = cic;
  const end = (type: Term): { sort: string; domains: Term[] } => {
    const domains: Term[] = [];
    let rest = type;
    for (; terms.shape(rest) === BINDING; rest = terms.body(rest)) domains.push(terms.domain(rest));
    const view = cic.view(rest);
    return { sort: view.kind === "sort" ? view.sort : "Prop", domains };
  };
  const { sort, domains } = end(arity);
  const guessed = uniform === undefined ? domains.slice(0, parameters).map((domain) => end(domain).sort) : [];
  const deciders = (template ?? guessed).map((level) => (level?.includes(".") ? level : null));
  const parts = partsOf(sort);
  const follows = ([level, plus]: readonly [string, number]): boolean => plus === 0 && deciders.includes(level);
  const deciding = deciders.flatMap((level, position) =>
    parts.some((part) => follows(part) && part[0] === level) ? [position] : [],
  );
  const fixed = parts.filter((part) => !follows(part)).map(([level, plus]) => numeralOf(`${level}+${plus}`, levels));
  return deciding.length === 0 ? undefined : { least: Math.max(0, ...fixed), deciding };
}
