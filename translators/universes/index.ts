/**
 * The `universes` stage. Each level becomes the least numeral that the constraints of the whole library allow, and a polymorphic
 * declaration becomes one copy for each instance in use: `id@{2}` is `id!2`, and `box@{Prop;2}` is `box!2!Prop`.
 */

import { symbolUri } from "../../graph/names.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { APPLICATION, type Term } from "../../graph/terms.ts";
import {
  type Attribute,
  attributeOf,
  type Constant,
  type Container,
  constantPositions,
  ORIGIN,
  type Theory,
} from "../../graph/theory.ts";
import { replacer } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { CANONICAL, fact, factOf, flagsOf, type Inductive, WIDENED } from "../../logics/cic/declarations.ts";
import { isQuality, ownInstance } from "../../logics/cic/instances.ts";
import { NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { type Levels, numeralOf, valueIn } from "./levels.ts";
import { manifest } from "./manifest.ts";
import { combine, copyKey, link, type Share } from "./plan.ts";
import { nameOfRank, rankOf } from "./qualities.ts";
import { isTypeInType, type Survey, survey } from "./survey.ts";
import { templateOf, unboundedOf } from "./templates.ts";

export const universes: Stage = {
  ...manifest,
  global: {
    survey,
    combine: (surveys) => combine(surveys as ReadonlyMap<string, Survey>),
    link: (surveys, linking) => link(surveys as ReadonlyMap<string, Survey>, linking),
    sourceOf: (share) => (share as Share).source,
  },
  translate: (theory, { share }) => new Numberer(theory, share as Share).translate(),
};

/** The levels at which some declarations are written: the global ones, and those of a copy. */
interface Reading {
  readonly levels: Levels;
  readonly numbered: (term: Term) => Term;
  /** What the names of the copy end in. */
  readonly suffix: string;
  /** The numerals of its wide copy, if it has one. */
  readonly wide?: readonly number[] | undefined;
}

/** The facts that a numbered constant has in another form, or not at all. */
const REPLACED = ["inductive", "constructs", "polymorphic", "flags", CANONICAL];

/** What the name of a copy ends in. `words` tells the qualities from the levels. */
const suffixOf = (words: readonly string[], numerals: readonly number[]): string =>
  numerals.map((numeral, at) => `!${isQuality(words[at]!) ? nameOfRank(numeral) : numeral}`).join("");

class Numberer {
  private readonly source: Theory;
  private readonly share: Share;
  private readonly cic: Cic;
  private readonly out: TranslationBuilder;
  private readonly global: ReadonlyMap<string, number>;
  private readonly moved: ReadonlyMap<string, ModuleUri>;
  private readonly isTypeInType: boolean;

  constructor(source: Theory, share: Share) {
    this.source = source;
    this.share = share;
    this.cic = new Cic(source.terms);
    this.out = new TranslationBuilder({ ...source, uri: share.uri });
    this.global = new Map(share.levels);
    this.moved = new Map(share.moved);
    this.isTypeInType = isTypeInType(source);
  }

  translate(): Translation {
    const { source, share, out } = this;
    const { declarations } = source;
    const isWhole = share.uri === share.source;
    const start = headerPosition(source);
    const message = share.clash;
    out.add(
      declarations[start]!,
      start,
      message === undefined ? undefined : { severity: "error", message, statementHolds: true },
    );
    const groups = new Map(share.groups.flatMap((group) => group.names.map((name) => [name, group] as const)));
    const monomorphic = this.readingOf(new Map(), "");
    for (const [position, declaration] of declarations.entries()) {
      const group = declaration.kind === "constant" ? groups.get(declaration.name) : undefined;
      if (declaration.kind === "structure" && isWhole) out.add(declaration, position);
      if (declaration.kind !== "constant") continue;
      if (group === undefined && isWhole) this.add(position, monomorphic);
      if (group?.names[0] === declaration.name) this.addCopies(group);
    }
    out.declarations[0] = { ...(declarations[start] as Container), attributes: [], extent: out.declarations.length - 1 };
    return out.finish(NUMBERED_CIC);
  }

  private addCopies({ names, copies }: Share["groups"][number]): void {
    const positions = names.map((name) => constantPositions(this.source).get(name)!);
    const words = this.instanceOf(positions[0]!);
    for (const { values, wide } of copies) {
      const numerals = values.slice(0, words.length).map(([, value]) => value);
      const reading = { ...this.readingOf(new Map(values), suffixOf(words, numerals)), wide };
      for (const position of positions) this.add(position, reading);
    }
  }

  private instanceOf(position: number): string[] {
    return ownInstance(factOf(this.source.terms, this.source.declarations[position] as Constant, "polymorphic")!);
  }

  private readingOf(values: ReadonlyMap<string, number>, suffix: string): Reading {
    const { cic } = this;
    const { terms } = cic;
    const levels: Levels = (level) => values.get(level) ?? this.global.get(level);
    const numbered: (term: Term) => Term = replacer(terms, (term) => {
      const arity = terms.shape(term) === APPLICATION ? cic.arity(terms.head(term)) : 0;
      const view = arity > 0 && arity <= 3 && terms.arguments(term).length === arity ? cic.view(term) : undefined;
      if (view?.kind === "sort") return cic.build({ kind: "sort", sort: `${numeralOf(view.sort, levels)}` });
      // A projection does not say which copy of its record it is about. The type of its subject does.
      if (view?.kind === "project") return cic.build({ ...view, record: cic.list([]), subject: numbered(view.subject) });
      if (view?.kind !== "reference") return undefined;
      const { module, name } = terms.symbolName(view.symbol);
      const numerals = view.levels.map((word) => valueIn(word, levels));
      return this.copyOf(module, name, view.levels, numerals);
    });
    return { levels, numbered, suffix };
  }

  private copyOf(module: ModuleUri, name: string, words: readonly string[], numerals: readonly number[]): Term {
    return this.source.terms.symbol(this.moved.get(copyKey(module, name, numerals)) ?? module, name + suffixOf(words, numerals));
  }

  private add(position: number, reading: Reading): void {
    const { source, cic } = this;
    const { numbered, suffix, wide } = reading;
    const constant = source.declarations[position] as Constant;
    const attributes = [...constant.attributes.filter(({ key }) => !REPLACED.includes(key)), ...this.factsOf(constant, reading)];
    if (wide !== undefined)
      attributes.push({ key: WIDENED, value: this.copyOf(source.uri, constant.name, this.instanceOf(position), wide) });
    if (suffix !== "" && attributeOf(constant, ORIGIN) === undefined)
      attributes.push({ key: ORIGIN, value: cic.text(symbolUri(source.uri, constant.name)) });
    const { name, type, definiens } = constant;
    this.out.add(
      { ...constant, name: name + suffix, type: numbered(type), definiens: numbered(definiens), attributes },
      position,
    );
  }

  private factsOf(constant: Constant, { levels, suffix }: Reading): Attribute[] {
    const { source, cic } = this;
    const { terms } = source;
    const inductive = factOf(terms, constant, "inductive");
    const constructs = factOf(terms, constant, "constructs");
    const flags = [...new Set([...flagsOf(source, constant), ...(this.isTypeInType ? ["type-in-type"] : [])])];
    return [
      ...fact(terms, "flags", flags.length === 0 ? undefined : flags),
      ...fact(terms, "inductive", inductive && copiedInductive(inductive, levels, suffix)),
      ...fact(terms, "unbounded", inductive && unboundedOf(cic, constant.type, inductive, levels)),
      ...fact(terms, "template", inductive && templateOf(cic, constant.type, inductive, levels)),
      ...fact(terms, "constructs", constructs && { ...constructs, type: constructs.type + suffix }),
    ];
  }
}

/** The facts of a copy of an inductive type. Of the qualities that may squash it, only the greatest is kept. */
function copiedInductive({ squashedBy = [], ...inductive }: Inductive, levels: Levels, suffix: string): Inductive {
  const renamed = (names: readonly string[]): string[] => names.map((name) => name + suffix);
  const greatest = Math.max(0, ...squashedBy.map((quality) => rankOf(quality, levels)));
  return {
    ...inductive,
    block: renamed(inductive.block),
    constructors: renamed(inductive.constructors),
    ...(greatest > 0 && { squashedBy: [`@${nameOfRank(greatest)}`] }),
  };
}
