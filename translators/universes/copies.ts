/** The copies of polymorphic declarations that some modules need, directly or through other copies. */
import { ownInstance } from "../../logics/cic/instances.ts";
import type { Demands } from "./demands.ts";
import type { Groups } from "./groups.ts";
import { type Levels, leastAbove, valueIn } from "./levels.ts";
import { greatestRanks } from "./qualities.ts";
import type { Group, Survey, Use } from "./survey.ts";
import { Widening } from "./widening.ts";

/** A package may need so many copies of one declaration. */
export const MOST_COPIES = 256;

export interface Copy {
  readonly group: Group;
  /** The values of the declaration's own instance, in its order. */
  readonly numerals: readonly number[];
  /** The same by their words, and then the numerals of its local levels. */
  readonly values: ReadonlyMap<string, number>;
  /** The copy that it shares its values with, if it is a narrow instance of a cumulative block. */
  readonly wide: Copy | undefined;
}

export class Copies {
  private readonly groups: Groups;
  private readonly demands: Demands;
  private readonly widening: Widening;
  private readonly global: Levels;
  private readonly made = new Map<Group, Map<string, Copy>>();
  private readonly mentions = new Map<Copy, readonly Copy[]>();

  constructor(groups: Groups, demands: Demands, global: Levels) {
    this.groups = groups;
    this.demands = demands;
    this.widening = new Widening(groups);
    this.global = global;
  }

  /** Those that the monomorphic declarations of a module mention. */
  usedBy({ uses }: Survey): Copy[] {
    return this.instances(uses, new Map());
  }

  /** Those that a copy mentions. */
  mentionedBy(copy: Copy): readonly Copy[] {
    if (!this.mentions.has(copy))
      this.mentions.set(copy, [...this.instances(copy.group.uses, copy.values), ...(copy.wide ? [copy.wide] : [])]);
    return this.mentions.get(copy)!;
  }

  /** All that some modules need. One of their declarations that none of them uses gets a copy too, at its least instance. */
  neededBy(surveys: readonly Survey[]): Set<Copy> {
    const needed = new Set<Copy>();
    const counts = new Map<Group, number>();
    const follow = (roots: readonly Copy[]): void => {
      const pending = [...roots];
      for (let copy = pending.pop(); copy !== undefined; copy = pending.pop()) {
        if (needed.has(copy) || counts.get(copy.group) === MOST_COPIES) continue;
        needed.add(copy);
        counts.set(copy.group, (counts.get(copy.group) ?? 0) + 1);
        for (const mentioned of this.mentionedBy(copy)) pending.push(mentioned);
      }
    };
    follow(surveys.flatMap((survey) => this.usedBy(survey)));
    // The last comes first, as it may use the others.
    for (const group of surveys.flatMap(({ groups }) => groups).reverse()) if (!counts.has(group)) follow([this.least(group)]);
    return needed;
  }

  private instances(uses: readonly Use[], values: ReadonlyMap<string, number>): Copy[] {
    const levels: Levels = (word) => values.get(word) ?? this.global(word);
    const found = uses.flatMap((use) => {
      const group = this.groups.of(use);
      const numerals = use[2].map((word) => valueIn(word, levels));
      return group === undefined || numerals.length !== ownInstance(group).length ? [] : [this.at(group, numerals)];
    });
    return [...new Set(found)];
  }

  private least(group: Group): Copy {
    const bound = ownInstance(group);
    const { constraints, locals } = this.demands.of(group);
    const levels = bound.slice(0, group.levels);
    const numerals = leastAbove(constraints, [...levels, ...locals], this.global);
    const ranks = greatestRanks(group.eliminations ?? [], bound.slice(group.levels), this.global);
    return this.at(group, [...levels.map((level) => numerals.get(level)!), ...ranks.values()]);
  }

  private at(group: Group, numerals: readonly number[]): Copy {
    if (!this.made.has(group)) this.made.set(group, new Map());
    const made = this.made.get(group)!;
    const key = numerals.join();
    if (!made.has(key)) {
      const { constraints, locals } = this.demands.of(group);
      const given = new Map(ownInstance(group).map((word, at) => [word, numerals[at]!]));
      const values = new Map([...given, ...leastAbove(constraints, locals, (level) => given.get(level) ?? this.global(level))]);
      const widened = this.widening.of(group, numerals, this.global);
      made.set(key, { group, numerals, values, wide: widened.join() === key ? undefined : this.at(group, widened) });
    }
    return made.get(key)!;
  }
}
