/** What the whole library decides: the numeral of each level, and the instances of each polymorphic declaration that are in use. */
import { headerPosition } from "../../graph/scopes.ts";
import { APPLICATION, BINDING, SYMBOL, type Term } from "../../graph/terms.ts";
import { type Constant, type Container, includesOf, type Theory } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { type Constraint, factOf } from "../../logics/cic/declarations.ts";
import { siblingName } from "../../logics/cic/environment.ts";
import { type Arity, type Elimination, isPolymorphic, ownInstance, splitSort } from "../../logics/cic/instances.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import { leastAbove, partsOf, valueIn } from "./levels.ts";
import { globalQualitiesIn, greatestRanks } from "./qualities.ts";
import { type Claim, numberLevels } from "./rivals.ts";

type Use = readonly [module: ModuleUri, name: string, levels: readonly string[]];

/** A polymorphic constant, or a block with its constructors: what is copied together. */
interface Group extends Arity {
  readonly names: string[];
  readonly constraints: readonly Constraint[];
  readonly eliminations?: readonly Elimination[];
  /** The levels of its proof alone. An early trace does not name those of an opaque proof. */
  readonly privateLevels?: readonly string[];
  readonly uses: Use[];
}

export interface Survey extends Claim {
  readonly eliminations: readonly Elimination[];
  /** The levels and the qualities in its terms and in its facts. */
  readonly mentioned: readonly string[];
  /** Those of the declarations that are not polymorphic. */
  readonly uses: readonly Use[];
  readonly groups: readonly Group[];
}

/** One module's part of the plan. */
export interface Share {
  readonly levels: readonly (readonly [string, number])[];
  /** Each copy has the values of the declaration's own instance, in its order, and then the numerals of its proof's own levels. */
  readonly groups: readonly {
    readonly names: readonly string[];
    readonly copies: readonly (readonly (readonly [string, number])[])[];
  }[];
  /** Why some of the module's constraints are not met. */
  readonly clash?: string;
}

export function survey(theory: Theory): Survey {
  const { terms, declarations } = theory;
  const cic = new Cic(terms);
  const [sortHead, instanceHead] = [
    cic.build({ kind: "sort", sort: "u" }),
    cic.build({ kind: "reference", symbol: cic.fun, levels: ["u"] }),
  ].map((term) => terms.head(term));
  const mentioned = new Set<string>();
  const visits = new Int32Array(terms.size);
  const collect = (term: Term, uses: Use[], search: number): void => {
    if (visits[term] === search) return;
    visits[term] = search;
    const [shape, head] = [terms.shape(term), terms.head(term)];
    const view = shape === APPLICATION && (head === sortHead || head === instanceHead) ? cic.view(term) : undefined;
    if (view?.kind === "sort") {
      for (const [level] of partsOf(view.sort)) mentioned.add(level);
      const { quality } = splitSort(view.sort);
      if (quality !== undefined) mentioned.add(quality);
    } else if (view?.kind === "reference") {
      for (const level of view.levels) mentioned.add(level);
      uses.push([terms.symbolName(view.symbol).module, terms.symbolName(view.symbol).name, view.levels]);
    } else if (shape === APPLICATION || shape === BINDING)
      for (const part of shape === BINDING
        ? [terms.domain(term), terms.body(term)]
        : [terms.operator(term), terms.argument(term)])
        collect(part, uses, search);
  };
  const [uses, groups] = [[] as Use[], new Map<string, Group>()];
  for (const [position, constant] of declarations.entries()) {
    if (constant.kind !== "constant") continue;
    const polymorphic = factOf(terms, constant, "polymorphic");
    const { templateBounds = [], squashedBy = [] } = factOf(terms, constant, "inductive") ?? {};
    for (const word of [...templateBounds.map(([, , upper]) => upper), ...squashedBy]) mentioned.add(word);
    const leader = polymorphic !== undefined && isPolymorphic(polymorphic) ? leaderOf(theory, constant, groups) : undefined;
    if (leader !== undefined && !groups.has(leader))
      groups.set(leader, { names: [], ...(!constant.opaque && { privateLevels: [] }), ...polymorphic!, uses: [] });
    const group = leader === undefined ? undefined : groups.get(leader)!;
    group?.names.push(constant.name);
    for (const term of [constant.type, constant.definiens])
      collect(term, group?.uses ?? uses, group === undefined ? 1 : position + 2);
  }
  const header = declarations[headerPosition(theory)] as Container;
  const constraints = factOf(terms, header, "constraints") ?? [];
  const eliminations = factOf(terms, header, "eliminations") ?? [];
  const claim = { constraints, requires: requirementsOf(theory), size: declarations.length };
  return { ...claim, eliminations, mentioned: [...mentioned], uses, groups: [...groups.values()] };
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

/** A polymorphic declaration may be copied this often. */
export const MOST_COPIES = 256;

export function combine(surveys: ReadonlyMap<ModuleUri, Survey>): Map<ModuleUri, Share> {
  const { levels, clashes } = numberLevels(surveys);
  const eliminations = [...surveys.values()].flatMap((each) => each.eliminations);
  for (const [quality, rank] of greatestRanks(eliminations, globalQualitiesIn(eliminations), () => undefined))
    levels.set(quality, rank);
  const global = (word: string): number | undefined => levels.get(word);
  const groupOf = new Map(
    [...surveys].flatMap(([uri, { groups }]) =>
      groups.flatMap((group) => group.names.map((name) => [`${uri} ${name}`, group] as const)),
    ),
  );
  const copies = new Map([...groupOf.values()].map((group) => [group, new Map<string, Map<string, number>>()]));
  const copy = (group: Group, numerals: readonly number[]): void => {
    const made = copies.get(group)!;
    const bound = ownInstance(group);
    if (made.has(numerals.join()) || made.size >= MOST_COPIES || numerals.length !== bound.length) return;
    const given = new Map(bound.map((level, index) => [level, numerals[index]!]));
    const own = group.constraints
      .flatMap(([left, , right]) => [left, right])
      .filter((level) => group.privateLevels?.includes(level) ?? (!given.has(level) && !levels.has(level)));
    const instance = new Map([...given, ...leastAbove(group.constraints, own, (level) => given.get(level) ?? levels.get(level))]);
    made.set(numerals.join(), instance);
    pending.push([group.uses, instance]);
  };
  const pending: [readonly Use[], ReadonlyMap<string, number>][] = [...surveys.values()].map(({ uses }) => [uses, new Map()]);
  const follow = (): void => {
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [uses, instance] = next;
      for (const [module, name, given] of uses) {
        const group = groupOf.get(`${module} ${name}`);
        if (group !== undefined)
          copy(
            group,
            given.map((level) => valueIn(level, (each) => instance.get(each) ?? levels.get(each))),
          );
      }
    }
  };
  follow();
  // What nothing uses is still translated, at its least instance. The last comes first, as it may use the others.
  for (const [group, made] of [...copies].reverse()) {
    if (made.size > 0) continue;
    const bound = ownInstance(group);
    const numerals = leastAbove(group.constraints, bound.slice(0, group.levels), global);
    const ranks = greatestRanks(group.eliminations ?? [], bound.slice(group.levels), global);
    copy(group, [...numerals.values(), ...ranks.values()]);
    follow();
  }
  const shareOf = (uri: ModuleUri, { mentioned, groups }: Survey): Share => ({
    levels: mentioned.flatMap((level) => (levels.has(level) ? [[level, levels.get(level)!] as const] : [])),
    groups: groups.map((group) => ({
      names: group.names,
      copies: [...copies.get(group)!.keys()].sort().map((key) => [...copies.get(group)!.get(key)!]),
    })),
    ...(clashes.has(uri) && { clash: clashes.get(uri)! }),
  });
  return new Map([...surveys].map(([uri, each]) => [uri, shareOf(uri, each)]));
}
