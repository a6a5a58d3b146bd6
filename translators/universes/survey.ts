/** What the plan for a whole library has to know of one module: its constraints, and its polymorphic declarations with their uses. */

import { siblingName } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import { headerPosition } from "../../graph/scopes.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Container, GENERATED, includesOf, type Theory } from "../../graph/theory.ts";
import { partsOf as partsOfTerm } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { CANONICAL, type Constraint, factOf, flagsOf } from "../../logics/cic/declarations.ts";
import { type Arity, type Elimination, isPolymorphic, ownInstance, splitSort } from "../../logics/cic/instances.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import { partsOf } from "./levels.ts";
import type { Claim } from "./rivals.ts";

/** A mention of a polymorphic constant, with its instance. */
export type Use = readonly [module: ModuleUri, name: string, levels: readonly string[]];

/** A polymorphic constant, or a block with its constructors: what is copied together. */
export interface Group extends Arity {
  readonly names: string[];
  readonly constraints: readonly Constraint[];
  readonly eliminations?: readonly Elimination[];
  /** The levels of its proof alone. An early trace does not name those of an opaque proof. */
  readonly privateLevels?: readonly string[];
  readonly uses: Use[];
  /** It is a definition that conversion may unfold. */
  readonly isTransparent: boolean;
  /** Of a cumulative block: the positions of the levels that are irrelevant, and that its parameters have only as their last sorts. */
  readonly irrelevant?: readonly number[];
}

export interface Survey extends Claim {
  readonly eliminations: readonly Elimination[];
  /** The levels and the qualities in its terms and in its facts. */
  readonly mentioned: readonly string[];
  /** Those of the declarations that are not polymorphic. */
  readonly uses: readonly Use[];
  readonly groups: readonly Group[];
}

export function survey(theory: Theory): Survey {
  const { terms, declarations } = theory;
  const collector = new Collector(theory);
  const isCollapsed = isTypeInType(theory);
  const uses: Use[] = [];
  const groups = new Map<string, Group>();
  for (const [position, constant] of declarations.entries()) {
    if (constant.kind !== "constant") continue;
    const polymorphic = factOf(terms, constant, "polymorphic");
    const { templateBounds = [], squashedBy = [] } = factOf(terms, constant, "inductive") ?? {};
    for (const word of [...templateBounds.map(([, , upper]) => upper), ...squashedBy]) collector.mentioned.add(word);
    const leader = polymorphic !== undefined && isPolymorphic(polymorphic) ? leaderOf(theory, constant, groups) : undefined;
    if (leader !== undefined && !groups.has(leader)) groups.set(leader, groupLedBy(theory, constant, isCollapsed));
    const group = leader === undefined ? undefined : groups.get(leader)!;
    group?.names.push(constant.name);
    for (const term of [constant.type, constant.definiens])
      collector.collect(term, group?.uses ?? uses, group === undefined ? 1 : position + 2);
  }
  const header = declarations[headerPosition(theory)] as Container;
  const constraints = isCollapsed ? [] : (factOf(terms, header, "constraints") ?? []);
  const eliminations = factOf(terms, header, "eliminations") ?? [];
  const claim = { constraints, requires: requirementsOf(theory), size: declarations.length };
  return { ...claim, eliminations, mentioned: [...collector.mentioned], uses, groups: [...groups.values()] };
}

/**
 * Whether a whole file is compiled with `-type-in-type`. Coq has then taken all its universes for one, so they get no constraints
 * that would tell them apart.
 */
export function isTypeInType(theory: Theory): boolean {
  const own = theory.declarations.filter(
    (each): each is Constant =>
      each.kind === "constant" && [CANONICAL, GENERATED].every((key) => attributeOf(each, key) === undefined),
  );
  return own.length > 0 && own.every((constant) => flagsOf(theory, constant).includes("type-in-type"));
}

function groupLedBy(theory: Theory, constant: Constant, isCollapsed: boolean): Group {
  const { terms } = theory;
  const polymorphic = factOf(terms, constant, "polymorphic")!;
  const { variance, parameters = 0 } = factOf(terms, constant, "inductive") ?? {};
  const aboveSet = ownInstance({ levels: polymorphic.levels }).map((level): Constraint => ["Set", "<", level]);
  const inner = variance === undefined ? new Set() : levelsWithinParameters(new Cic(terms), constant.type, parameters);
  const irrelevant = variance?.flatMap((each, at) => (each === "irrelevant" && !inner.has(`Var(${at})`) ? [at] : []));
  return {
    names: [],
    ...(!constant.opaque && { privateLevels: [] }),
    ...polymorphic,
    ...(isCollapsed && { constraints: aboveSet }),
    uses: [],
    isTransparent: constant.definiens !== NONE && !constant.opaque,
    ...(irrelevant && !isCollapsed && { irrelevant }),
  };
}

/** The levels of the sorts in the types of an arity's parameters, but for the sorts that those types end in. */
function levelsWithinParameters(cic: Cic, arity: Term, parameters: number): Set<string> {
  const { terms } = cic;
  const inner: Term[] = [];
  let rest = arity;
  for (let left = parameters; left > 0 && terms.shape(rest) === BINDING; left--, rest = terms.body(rest)) {
    let end = terms.domain(rest);
    for (; terms.shape(end) === BINDING; end = terms.body(end)) inner.push(terms.domain(end));
    if (cic.view(end).kind !== "sort") inner.push(end);
  }
  const parts = reachable(inner, (term) => partsOfTerm(terms, term));
  const sorts = [...parts.keys()].filter((term) => terms.shape(term) === APPLICATION && terms.operator(term) === sortHeadOf(cic));
  return new Set(sorts.flatMap((sort) => partsOf(terms.literalValue(terms.argument(sort))).map(([level]) => level)));
}

const sortHeadOf = (cic: Cic): Term => cic.terms.head(cic.build({ kind: "sort", sort: "u" }));

/** Finds the levels and the uses in terms. */
class Collector {
  readonly mentioned = new Set<string>();
  private readonly cic: Cic;
  private readonly heads: readonly Term[];
  private readonly visits: Int32Array;

  constructor({ terms }: Theory) {
    this.cic = new Cic(terms);
    this.heads = [sortHeadOf(this.cic), terms.head(this.cic.build({ kind: "reference", symbol: this.cic.fun, levels: ["u"] }))];
    this.visits = new Int32Array(terms.size);
  }

  /** A term that has been visited under the same `search` is passed over. */
  collect(term: Term, uses: Use[], search: number): void {
    const { cic, mentioned } = this;
    const { terms } = cic;
    if (this.visits[term] === search) return;
    this.visits[term] = search;
    const view = terms.shape(term) === APPLICATION && this.heads.includes(terms.head(term)) ? cic.view(term) : undefined;
    if (view?.kind === "sort") {
      for (const [level] of partsOf(view.sort)) mentioned.add(level);
      const { quality } = splitSort(view.sort);
      if (quality !== undefined) mentioned.add(quality);
    } else if (view?.kind === "reference") {
      for (const level of view.levels) mentioned.add(level);
      uses.push([terms.symbolName(view.symbol).module, terms.symbolName(view.symbol).name, view.levels]);
    } else for (const part of partsOfTerm(terms, term)) this.collect(part, uses, search);
  }
}

/** What a library requires is included by a structure, and what it only mentions by a plain include. */
function requirementsOf(theory: Theory): ModuleUri[] {
  const { terms, declarations } = theory;
  const required = declarations.flatMap((declaration) =>
    declaration.kind === "structure" && terms.shape(declaration.from) === SYMBOL
      ? [terms.symbolName(declaration.from).module]
      : [],
  );
  return [...new Set([...required, ...includesOf(theory)])];
}

function leaderOf({ terms }: Theory, constant: Constant, groups: ReadonlyMap<string, Group>): string {
  const [inductive, constructs] = [factOf(terms, constant, "inductive"), factOf(terms, constant, "constructs")];
  if (constructs === undefined) return inductive === undefined ? constant.name : siblingName(constant.name, inductive.block[0]!);
  const type = siblingName(constant.name, constructs.type);
  return [...groups].findLast(([, { names }]) => names.includes(type))?.[0] ?? constant.name;
}
