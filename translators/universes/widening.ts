/**
 * Two instances of a cumulative inductive type are convertible if they differ only in irrelevant levels ("Cumulative Inductive Types
 * in Coq"). So all of them share one *wide* copy, in which those levels are as high as the constraints allow, up to `WIDE`.
 */
import type { Groups } from "./groups.ts";
import { type Levels, levelOf } from "./levels.ts";
import type { Group } from "./survey.ts";

/** It does not depend on the library, so that a later one changes nothing. An instance above it is a type of its own. */
export const WIDE = 9;

export class Widening {
  private readonly groups: Groups;
  private readonly free = new Map<Group, ReadonlySet<string>>();

  constructor(groups: Groups) {
    this.groups = groups;
    for (const group of groups.homes.keys()) this.free.set(group, this.findFree(group));
  }

  /** The numerals of the wide copy that an instance shares. They are the given ones, unless the group is a cumulative block. */
  of(group: Group, numerals: readonly number[], global: Levels): readonly number[] {
    const free = this.free.get(group)!;
    if (group.irrelevant === undefined || free.size === 0) return numerals;
    const given = new Map(numerals.slice(0, group.levels).map((numeral, at) => [`Var(${at})`, numeral]));
    const values = new Map([...given].map(([level, numeral]) => [level, free.has(level) ? Math.max(WIDE, numeral) : numeral]));
    const value = (level: string): number => values.get(level) ?? levelOf(level, global);
    const lower = (level: string, most: number): void => {
      if (free.has(level)) values.set(level, Math.max(given.get(level)!, Math.min(value(level), most)));
    };
    for (let round = 0; round <= free.size; round++)
      for (const [left, relation, right] of group.constraints) {
        lower(left, value(right) - Number(relation === "<"));
        if (relation === "=") lower(right, value(left));
      }
    return [...values.values(), ...numerals.slice(group.levels)];
  }

  /**
   * The levels that a copy's identity does not hang on. A definition has none of its own, and an axiom or an opaque proof has all of
   * it in its instance. Any group hangs on the levels that it passes to such a place in another.
   */
  private findFree(group: Group): Set<string> {
    const positions = group.irrelevant ?? (group.isTransparent ? Array.from({ length: group.levels }, (_, at) => at) : []);
    const free = new Set(positions.map((at) => `Var(${at})`));
    for (const use of free.size === 0 ? [] : group.uses) {
      const used = this.groups.of(use);
      if (used === group) continue;
      for (const [at, level] of use[2].entries()) if (!this.free.get(used!)?.has(`Var(${at})`)) free.delete(level);
    }
    return free;
  }
}
