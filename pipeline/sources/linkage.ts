/**
 * The terms of a linked run, which converts several packages at once. Each module has a _home_: the one package that it is written
 * in, which is `ModuleRecord.package`. It is counted there too, unless it is a _copy_ of a module that another run has.
 */

import type { ModuleUri } from "../../graph/uri.ts";
import type { Costs } from "../work/costs.ts";
import type { Sources } from "./sources.ts";

/** A package of the night, with the files that it names. */
export interface Namer {
  readonly name: string;
  readonly sources: Sources;
}

/** A package of the run. */
export interface Member extends Namer {
  /** All that its configuration says it needs, directly or not, whether or not they are members too. */
  readonly needs: readonly string[];
  readonly targets: readonly string[];
  readonly sharing: boolean;
  readonly checkers: readonly string[];
  /** The time that a checker has for one of its modules. */
  readonly checkerSeconds: number;
}

/** That a package counts a module. It is kept under the module's _slot_: a text that is the same wherever the module is met. */
export interface Claim {
  readonly package: string;
  readonly uri: ModuleUri;
  /** The hash of its source. */
  readonly content: string;
}

export interface Linkage {
  /** In the order of the configuration. */
  readonly members: readonly Member[];
  /** The packages of other runs that have files in the same formats. */
  readonly outsiders: readonly Namer[];
  /** Those of the night's earlier runs, by their slots. */
  readonly claims: ReadonlyMap<string, Claim>;
  /** It is told what has been read, even if the run does not get to its end. `costs` goes on growing. */
  onRead(homes: Homes, costs: Costs): void;
}

/** What reading the sources has shown about the packages. */
export interface Homes {
  /** For each copy, the package that counts it. */
  readonly copies: ReadonlyMap<ModuleUri, string>;
  /** For all other modules, by their slots. */
  readonly claims: ReadonlyMap<string, Claim>;
  /** For each member, the other members that have a module which one of its own includes. */
  readonly uses: ReadonlyMap<string, ReadonlySet<string>>;
  /** The identities of all the files that were read. */
  readonly read: ReadonlySet<string>;
}

/** The packages of a run, once its sources have been read. */
export interface Linked extends Pick<Linkage, "members">, Pick<Homes, "copies" | "uses"> {}

/** Ends a linked run some of whose packages cannot be converted together with the others. */
export class Apart extends Error {
  /** For each of those packages, a clause that says why. */
  readonly reasons: ReadonlyMap<string, string>;

  constructor(reasons: ReadonlyMap<string, string>) {
    super(`these packages cannot be linked: ${[...reasons.keys()].join(", ")}`);
    this.reasons = reasons;
  }
}

/** Gives the first of some members, in the order of the run. */
export function firstAmong({ members }: Pick<Linkage, "members">): (names: Iterable<string>) => string | undefined {
  const ranks = new Map(members.map(({ name }, rank) => [name, rank]));
  return (names) => {
    let first = members.length;
    for (const name of names) first = Math.min(first, ranks.get(name) ?? first);
    return members[first]?.name;
  };
}
