/**
 * Rival libraries. Coq accepts two libraries whose constraints on universes contradict each other, as long as nothing requires both.
 * A package numbers each level once, so one of the two must yield. Only its constraints that close a cycle are dropped, and so only
 * the declarations that need those are lost.
 */
import { reachable } from "../../graph/order.ts";
import { compareText, type ModuleUri } from "../../graph/uri.ts";
import { type Constraint, libraryOf } from "../../logics/cic/declarations.ts";
import { solve } from "./levels.ts";

/** What a library brings to the numbering. */
export interface Claim {
  readonly constraints: readonly Constraint[];
  readonly requires: readonly ModuleUri[];
  /** The number of its declarations. */
  readonly size: number;
}

/** A constraint, with the library that states it. */
type Stated = readonly [constraint: Constraint, library: ModuleUri];

/** A constraint that is dropped, and the kept ones that lead from its upper level back to its lower one. */
interface Clash {
  readonly dropped: Constraint;
  readonly against: readonly Stated[];
  readonly cycle: string;
}

export interface Numbering {
  readonly levels: Map<string, number>;
  /** For each library that has had to yield, the error that says to which. */
  readonly clashes: ReadonlyMap<ModuleUri, string>;
}

export function numberLevels(claims: ReadonlyMap<ModuleUri, Claim>): Numbering {
  const statedBy = (library: ModuleUri): Stated[] => claims.get(library)!.constraints.map((each) => [each, library]);
  const together = solve([...claims.keys()].flatMap(statedBy));
  if (together.cycles.length === 0) return { levels: together.levels, clashes: new Map() };

  const requiredBy = (library: ModuleUri): Set<ModuleUri> =>
    new Set(reachable([library], (other) => claims.get(other)?.requires ?? []).keys());
  const graph = new ConsistentGraph();
  const kept: Stated[] = [];
  const clashes = new Map<ModuleUri, string>();
  for (const library of byPrecedence(claims, requiredBy)) {
    const lost: Clash[] = [];
    for (const stated of statedBy(library)) {
      const clash = graph.add(stated);
      if (clash === undefined) kept.push(stated);
      else lost.push(clash);
    }
    if (lost.length > 0) clashes.set(library, describe(library, lost, requiredBy(library)));
  }
  return { levels: solve(kept).levels, clashes };
}

/**
 * The library with the most at stake comes first: the most declarations, in itself and in all that require it. That puts each
 * library after those that it requires.
 */
function byPrecedence(claims: ReadonlyMap<ModuleUri, Claim>, requiredBy: (library: ModuleUri) => Set<ModuleUri>): ModuleUri[] {
  const stakes = new Map<ModuleUri, number>();
  for (const [library, { size }] of claims)
    for (const required of requiredBy(library)) stakes.set(required, (stakes.get(required) ?? 0) + size + 1);
  return [...claims.keys()].sort((left, right) => stakes.get(right)! - stakes.get(left)! || compareText(left, right));
}

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly strict: boolean;
  /** Absent from the edges that put every level at or above `Set`. */
  readonly stated?: Stated;
}

/** Constraints that can all be met. It keeps heights that meet them, so that most new constraints are accepted at a glance. */
class ConsistentGraph {
  private readonly heights = new Map([["Set", 0]]);
  private readonly edges = new Map<string, Edge[]>([["Set", []]]);

  /** Adds the constraint, unless it closes a cycle through a strict one. */
  add(stated: Stated): Clash | undefined {
    const [left, relation, right] = stated[0];
    if ([left, right].some((level) => level === "Prop" || level === "SProp")) return undefined;
    for (const level of [left, right]) this.introduce(level);
    let cycle = this.addEdge({ from: left, to: right, strict: relation === "<", stated });
    if (cycle === undefined && relation === "=") {
      cycle = this.addEdge({ from: right, to: left, strict: false, stated });
      if (cycle !== undefined) this.edges.get(left)!.pop();
    }
    if (cycle === undefined) return undefined;
    return {
      dropped: stated[0],
      against: cycle.slice(1).flatMap((edge) => (edge.stated === undefined ? [] : [edge.stated])),
      cycle: cycle[0]!.from + cycle.map(({ strict, to }) => ` ${strict ? "<" : "<="} ${to}`).join(""),
    };
  }

  private introduce(level: string): void {
    if (this.heights.has(level)) return;
    this.heights.set(level, this.heights.get("Set")!);
    this.edges.set(level, []);
    this.edges.get("Set")!.push({ from: "Set", to: level, strict: false });
  }

  /** Raises what lies above the edge. If that would raise the edge's own start, nothing changes, and the result is the cycle. */
  private addEdge(added: Edge): Edge[] | undefined {
    const raised = new Map<string, { readonly height: number; readonly by: Edge }>();
    const heightOf = (level: string): number => raised.get(level)?.height ?? this.heights.get(level)!;
    const pending = [added];
    for (const edge of pending) {
      const height = heightOf(edge.from) + Number(edge.strict);
      if (heightOf(edge.to) >= height) continue;
      if (edge.to === added.from) {
        const backwards = [edge];
        while (backwards.at(-1) !== added) backwards.push(raised.get(backwards.at(-1)!.from)!.by);
        return backwards.reverse();
      }
      raised.set(edge.to, { height, by: edge });
      for (const next of this.edges.get(edge.to)!) pending.push(next);
    }
    for (const [level, { height }] of raised) this.heights.set(level, height);
    this.edges.get(added.from)!.push(added);
    return undefined;
  }
}

const MOST_DESCRIBED = 3;

const nameOf = (library: ModuleUri): string => libraryOf(library).join(".");

/** `required` has the library and all that it requires. Whoever else has a constraint on a cycle is its rival. */
function describe(library: ModuleUri, lost: readonly Clash[], required: ReadonlySet<ModuleUri>): string {
  const name = nameOf(library);
  const ofRivals = ({ against }: Clash): Stated[] => against.filter(([, other]) => !required.has(other));
  const sentences = lost.slice(0, MOST_DESCRIBED).map((clash) => {
    const opposed = ofRivals(clash).map(([constraint, other]) => `${nameOf(other)} needs ${constraint.join(" ")}`);
    return `${[`${name} needs ${clash.dropped.join(" ")}`, ...opposed].join(", and ")}, which gives ${clash.cycle}`;
  });
  if (lost.length > MOST_DESCRIBED) sentences.push(`${lost.length - MOST_DESCRIBED} more constraints of ${name} clash too`);
  const rivals = [...new Set(lost.flatMap(ofRivals).map(([, other]) => nameOf(other)))];
  const advice = rivals.length === 0 ? "" : `. To keep that, convert ${name} in a package without ${rivals.join(", ")}`;
  return `the constraints on universes cannot be met: ${sentences.join("; ")}. What needs a constraint that ${name} gives up is lost${advice}`;
}
