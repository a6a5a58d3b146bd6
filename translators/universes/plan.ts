/** What the whole library decides: the numeral of each level, the copies of each polymorphic declaration, and where each is written. */
import { reachable } from "../../graph/order.ts";
import { compareText, type ModuleUri, namespaceOf } from "../../graph/uri.ts";
import { isQuality } from "../../logics/cic/instances.ts";
import type { LinkedShares, Linking } from "../stage.ts";
import { Copies, type Copy } from "./copies.ts";
import { Demands } from "./demands.ts";
import { Groups } from "./groups.ts";
import { Hosts } from "./hosts.ts";
import { LEAST_GLOBAL, LOCAL } from "./levels.ts";
import { globalQualitiesIn, greatestRanks } from "./qualities.ts";
import { lossOf, type Numbering, numberLevels } from "./rivals.ts";
import type { Group, Survey } from "./survey.ts";

type Values = readonly (readonly [word: string, value: number])[];

/** One theory's part of the plan. A theory that is not its `source` has only copies, which a later package needs. */
export interface Share {
  readonly uri: ModuleUri;
  readonly source: ModuleUri;
  /** A global level that is not here is the least. */
  readonly levels: Values;
  readonly groups: readonly {
    readonly names: readonly string[];
    /** Each has the values of the declaration's own instance and of its local levels; and those of its wide copy, which comes earlier. */
    readonly copies: readonly { readonly values: Values; readonly wide?: readonly number[] }[];
  }[];
  /** The theory of each copy that it has or mentions, unless that is the declaration's own. The keys are made by `copyKey`. */
  readonly moved: readonly (readonly [key: string, theory: ModuleUri])[];
  /** Why some of the module's constraints are not met. */
  readonly clash?: string;
}

export const copyKey = (module: ModuleUri, name: string, numerals: readonly number[]): string => `${module} ${name} ${numerals}`;

export function combine(surveys: ReadonlyMap<ModuleUri, Survey>): ReadonlyMap<ModuleUri, unknown> {
  return link(surveys, { packages: [{ name: "", needs: [] }], homes: new Map([...surveys.keys()].map((uri) => [uri, ""])) })
    .shares;
}

export function link(surveys: ReadonlyMap<ModuleUri, Survey>, linking: Linking): LinkedShares {
  const groups = new Groups(surveys);
  const demands = new Demands(surveys, groups);
  const { numbering, apart } = numberPackages(surveys, demands, linking);
  const levels = new Map([...numbering.levels].filter(([level]) => !level.startsWith(LOCAL)));
  const raised = new Map(
    [...levels]
      .filter(([, value]) => value > LEAST_GLOBAL)
      .map(([level, value]) => [level, [value, numbering.causes.get(level)!] as const]),
  );
  const eliminations = [...surveys.values()].flatMap((each) => each.eliminations);
  for (const [quality, rank] of greatestRanks(eliminations, globalQualitiesIn(eliminations), () => undefined))
    levels.set(quality, rank);
  const dealer = new Dealer(surveys, linking, groups, new Copies(groups, demands, (word) => levels.get(word)));
  const isDecided = (word: string): boolean => levels.has(word) && (isQuality(word) || levels.get(word)! > LEAST_GLOBAL);
  const shares = new Map<ModuleUri, Share>();
  const homes = new Map<ModuleUri, string>();
  for (const [uri, { source, host, copies }] of dealer.theories) {
    const clash = uri === source ? numbering.clashes.get(uri) : undefined;
    if (uri !== source) homes.set(uri, host);
    shares.set(uri, {
      uri,
      source,
      levels: surveys.get(source)!.mentioned.flatMap((word) => (isDecided(word) ? [[word, levels.get(word)!] as const] : [])),
      groups: surveys.get(source)!.groups.map((group) => ({ names: group.names, copies: describe(copies.get(group) ?? []) })),
      moved: dealer.movedFor(uri),
      ...(clash && { clash: lossOf(uri, clash) }),
    });
  }
  return { shares, homes, apart, numbers: { least: LEAST_GLOBAL, raised } };
}

function describe(copies: readonly Copy[]): Share["groups"][number]["copies"] {
  const inOrder = copies.toSorted(
    (left, right) =>
      Number(left.wide !== undefined) - Number(right.wide !== undefined) || compareText(`${left.numerals}`, `${right.numerals}`),
  );
  return inOrder.map(({ values, wide }) => ({ values: [...values], ...(wide && { wide: wide.numerals }) }));
}

/** A package with a library that must yield to one of an earlier package is set apart, and so is all that needs it. */
function numberPackages(
  surveys: ReadonlyMap<ModuleUri, Survey>,
  demands: Demands,
  { packages, homes }: Linking,
): { numbering: Numbering; apart: Map<string, string> } {
  const ranks = new Map(packages.map(({ name }, rank) => [name, rank]));
  const rank = (library: ModuleUri): number => ranks.get(homes.get(library)!)!;
  const claims = new Map([...surveys].map(([uri, survey]) => [uri, { ...survey, wishes: demands.wishesOf(uri, survey) }]));
  const apart = new Map<string, string>();
  for (;;) {
    const numbering = numberLevels(claims, rank);
    const [first] = [...numbering.clashes].filter(([library, { rivals }]) => rivals.some((rival) => rank(rival) < rank(library)));
    if (first === undefined) return { numbering, apart };
    const name = homes.get(first[0])!;
    apart.set(name, first[1].reason);
    const leaving = packages.filter((each) => each.name === name || each.needs.includes(name)).map((each) => each.name);
    for (const library of claims.keys()) if (leaving.includes(homes.get(library)!)) claims.delete(library);
  }
}

interface Planned {
  readonly source: ModuleUri;
  /** The package that it is written in. */
  readonly host: string;
  readonly copies: Map<Group, Copy[]>;
}

/** Deals the copies out to theories. */
class Dealer {
  readonly theories = new Map<ModuleUri, Planned>();
  private readonly surveys: ReadonlyMap<ModuleUri, Survey>;
  private readonly homes: Linking["homes"];
  private readonly groups: Groups;
  private readonly copies: Copies;
  private readonly hosts: Hosts;

  constructor(surveys: ReadonlyMap<ModuleUri, Survey>, { packages, homes }: Linking, groups: Groups, copies: Copies) {
    this.surveys = surveys;
    this.homes = homes;
    this.groups = groups;
    this.copies = copies;
    const members = new Map(packages.map(({ name }) => [name, [] as ModuleUri[]]));
    for (const uri of surveys.keys()) {
      members.get(homes.get(uri)!)!.push(uri);
      this.theories.set(uri, { source: uri, host: homes.get(uri)!, copies: new Map() });
    }
    const needed = new Map([...members].map(([name, uris]) => [name, copies.neededBy(uris.map((uri) => surveys.get(uri)!))]));
    // A package may use another that it does not say it needs.
    const direct = new Map(
      packages.map(({ name, needs }) => {
        const required = members
          .get(name)!
          .flatMap((uri) => surveys.get(uri)!.requires.flatMap((other) => homes.get(other) ?? []));
        return [name, new Set([...needs, ...required])];
      }),
    );
    const below = (name: string): string[] => [...reachable([name], (other) => direct.get(other) ?? []).keys()];
    this.hosts = new Hosts(
      packages.map(({ name }) => ({ name, needs: below(name) })),
      needed,
    );
    for (const [name, wanted] of needed) for (const copy of wanted) if (this.hostOf(copy, name) === name) this.place(copy, name);
  }

  movedFor(uri: ModuleUri): Share["moved"] {
    const { source, host, copies } = this.theories.get(uri)!;
    const own = [...copies.values()].flat();
    const mentioned = [
      ...(uri === source ? this.copies.usedBy(this.surveys.get(uri)!) : []),
      ...own.flatMap((copy) => this.copies.mentionedBy(copy)),
    ];
    const moved = [...new Set([...own, ...mentioned])].flatMap((copy) => {
      const home = this.groups.homes.get(copy.group)!;
      const theory = this.theoryOf(home, this.hostOf(copy, host));
      return theory === home ? [] : copy.group.names.map((name) => [copyKey(home, name, copy.numerals), theory] as const);
    });
    return moved.sort(([left], [right]) => compareText(left, right));
  }

  private hostOf(copy: Copy, user: string): string {
    const home = this.homes.get(this.groups.homes.get(copy.group)!)!;
    return this.hosts.of(copy, user, home) ?? home;
  }

  private place(copy: Copy, host: string): void {
    const source = this.groups.homes.get(copy.group)!;
    const uri = this.theoryOf(source, host);
    if (!this.theories.has(uri)) this.theories.set(uri, { source, host, copies: new Map() });
    const { copies } = this.theories.get(uri)!;
    copies.set(copy.group, [...(copies.get(copy.group) ?? []), copy]);
  }

  /** No step of a Coq library's name has a hyphen, so the namespace of a package's copies is no library's. */
  private theoryOf(source: ModuleUri, host: string): ModuleUri {
    const namespace = namespaceOf(source);
    return this.homes.get(source) === host ? source : `${namespace}/copies-${host}${source.slice(namespace.length)}`;
  }
}
