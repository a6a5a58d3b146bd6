/**
 * What polymorphic declarations demand of the global levels, beyond the constraints that their users' files state.
 *
 * Coq adds a declaration's constraints to the global ones only where it is used, and we copy it even if it is not. And Coq asks of a
 * proof's private levels only that they fit between the others in some order, while numerals need room: `u < p < v` is `u + 2 <= v`.
 */
import type { ModuleUri } from "../../graph/uri.ts";
import type { Constraint } from "../../logics/cic/declarations.ts";
import type { Groups } from "./groups.ts";
import { isPropositional, LOCAL } from "./levels.ts";
import type { Group, Survey, Use } from "./survey.ts";

/** `lower + width <= upper`, where the width is 2 or more. */
type Gap = readonly [lower: string, width: number, upper: string];

/** All that a copy of a declaration must meet. Its `locals` are the levels that it chooses itself. */
export interface Demand {
  readonly constraints: readonly Constraint[];
  readonly locals: readonly string[];
}

const isBound = (level: string): boolean => level.startsWith("Var(");
const levelsOf = (constraints: readonly Constraint[]): string[] => [
  ...new Set(constraints.flatMap(([left, , right]) => [left, right])),
];

export class Demands {
  private readonly groups: Groups;
  private readonly demands = new Map<Group, Demand>();
  private readonly gaps = new Map<Group, readonly Gap[]>();

  constructor(surveys: ReadonlyMap<ModuleUri, Survey>, groups: Groups) {
    this.groups = groups;
    const stated = new Set([...surveys.values()].flatMap(({ constraints }) => levelsOf(constraints)));
    const mayBePrivate = (level: string): boolean =>
      !isBound(level) && level !== "Set" && !isPropositional(level) && !stated.has(level);
    for (const group of groups.homes.keys()) {
      const inherited = this.chainsFor(group.uses, "");
      const own = levelsOf(group.constraints).filter((level) => group.privateLevels?.includes(level) ?? mayBePrivate(level));
      const locals = [...own, ...levelsOf(inherited).filter((level) => level.startsWith(LOCAL))];
      const demand = { constraints: [...group.constraints, ...inherited], locals };
      this.demands.set(group, demand);
      this.gaps.set(group, gapsOf(demand));
    }
  }

  of(group: Group): Demand {
    return this.demands.get(group)!;
  }

  /** The further constraints on the global levels that a module would have met. */
  wishesOf(uri: ModuleUri, { uses, groups }: Survey): Constraint[] {
    const ofGroups = groups.flatMap((group) => {
      const { constraints, locals } = this.of(group);
      const isOwn = (level: string): boolean => isBound(level) || locals.includes(level);
      if (levelsOf(constraints).every((level) => isOwn(level) || level === "Set" || isPropositional(level))) return [];
      const fresh = (level: string): string => (isOwn(level) ? `${LOCAL}${uri} ${group.names[0]} ${level}` : level);
      return constraints.map(([left, relation, right]): Constraint => [fresh(left), relation, fresh(right)]);
    });
    return [...this.chainsFor(uses, uri), ...ofGroups];
  }

  /** The gaps that some uses need, each as a chain of strict constraints through fresh levels. */
  private chainsFor(uses: readonly Use[], owner: string): Constraint[] {
    const needed = uses.flatMap((use) => {
      const given = (level: string): string =>
        isBound(level) ? (use[2][Number(level.slice("Var(".length, -1))] ?? level) : level;
      return (this.gaps.get(this.groups.of(use)!) ?? []).map(([lower, width, upper]): Gap => [given(lower), width, given(upper)]);
    });
    return [...new Map(needed.map((gap) => [gap.join(" "), gap]))].flatMap(([name, [lower, width, upper]]) => {
      const step = (at: number): string => (at === 0 ? lower : at === width ? upper : `${LOCAL}${owner} ${name} ${at}`);
      return Array.from({ length: width }, (_, at): Constraint => [step(at), "<", step(at + 1)]);
    });
  }
}

/** The longest paths between a declaration's other levels that lead through its local ones. Coq has checked the shorter ones. */
function gapsOf({ constraints, locals }: Demand): Gap[] {
  const isLocal = new Set(locals);
  const edges = constraints
    .filter(([left, , right]) => (isLocal.has(left) || isLocal.has(right)) && !isPropositional(left))
    .flatMap(([left, relation, right]): Constraint[] =>
      relation === "="
        ? [
            [left, "<=", right],
            [right, "<=", left],
          ]
        : [[left, relation, right]],
    );
  if (edges.every(([, , right]) => isLocal.has(right))) return [];
  const lowers = new Set(["Set", ...edges.map(([left]) => left).filter((level) => !isLocal.has(level))]);
  return [...lowers].flatMap((lower) => {
    const distances = new Map(lower === "Set" ? locals.map((level) => [level, 0]) : []);
    for (let round = 0; round <= locals.length; round++)
      for (const [left, relation, right] of edges) {
        const from = isLocal.has(left) ? distances.get(left) : left === lower ? 0 : undefined;
        if (from !== undefined) distances.set(right, Math.max(distances.get(right) ?? 0, from + Number(relation === "<")));
      }
    return [...distances].flatMap(([upper, width]): Gap[] => (width >= 2 && !isLocal.has(upper) ? [[lower, width, upper]] : []));
  });
}
