/**
 * Rival libraries. Coq accepts two libraries whose constraints on universes contradict each other, as long as nothing requires both.
 * A package numbers each level once, so one of the two must yield. Only its constraints that close a cycle are dropped, and so only
 * the declarations that need those are lost.
 */
import { reachable } from "../../graph/order.ts";
import { compareText, type ModuleUri } from "../../graph/uri.ts";
import { type Constraint, libraryOf } from "../../logics/cic/declarations.ts";
import { isPropositional, solve } from "./levels.ts";

/** What a library brings to the numbering. */
export interface Claim {
  readonly constraints: readonly Constraint[];
  /** Further constraints, which are dropped without a word if they cannot be met: see demands.ts. */
  readonly wishes?: readonly Constraint[];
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
  /** For each level above the least: the library that has raised it so far. */
  readonly causes: ReadonlyMap<string, ModuleUri>;
  /** For each library that has had to yield: to which libraries, and the error that says why. */
  readonly clashes: ReadonlyMap<ModuleUri, { readonly rivals: readonly ModuleUri[]; readonly reason: string }>;
}

/** The libraries of one `rank` are in one package. They yield to all those of a lower rank. */
export function numberLevels(claims: ReadonlyMap<ModuleUri, Claim>, rank: (library: ModuleUri) => number = () => 0): Numbering {
  const inOrder = [...claims.keys()].sort((left, right) => rank(left) - rank(right));
  const statedBy = (library: ModuleUri): Stated[] => claims.get(library)!.constraints.map((each) => [each, library]);
  const wishedBy = (library: ModuleUri): Stated[] => (claims.get(library)!.wishes ?? []).map((each) => [each, library]);
  const all = inOrder.flatMap((library) => [...statedBy(library), ...wishedBy(library)]);
  const together = solve(all);
  if (together.cycles.length === 0) return { ...together, clashes: new Map() };

  const requiredBy = (library: ModuleUri): Set<ModuleUri> =>
    new Set(reachable([library], (other) => claims.get(other)?.requires ?? []).keys());
  const graph = new ConsistentGraph();
  const dropped = new Set<Constraint>();
  const clashes = new Map<ModuleUri, { rivals: ModuleUri[]; reason: string }>();
  for (const library of byPrecedence(claims, requiredBy, rank)) {
    const lost = statedBy(library).flatMap((stated) => graph.add(stated) ?? []);
    for (const clash of lost) dropped.add(clash.dropped);
    if (lost.length > 0) clashes.set(library, describe(library, lost, requiredBy(library)));
  }
  for (const stated of inOrder.flatMap(wishedBy)) if (graph.add(stated) !== undefined) dropped.add(stated[0]);
  return { ...solve(all.filter(([constraint]) => !dropped.has(constraint))), clashes };
}

/**
 * Within a package, the library with the most at stake comes first: the most declarations, in itself and in all of the package that
 * require it. That puts each library after those that it requires.
 */
function byPrecedence(
  claims: ReadonlyMap<ModuleUri, Claim>,
  requiredBy: (library: ModuleUri) => Set<ModuleUri>,
  rank: (library: ModuleUri) => number,
): ModuleUri[] {
  const stakes = new Map<ModuleUri, number>();
  for (const [library, { size }] of claims)
    for (const required of requiredBy(library))
      if (claims.has(required) && rank(required) === rank(library)) stakes.set(required, (stakes.get(required) ?? 0) + size + 1);
  return [...claims.keys()].sort(
    (left, right) => rank(left) - rank(right) || stakes.get(right)! - stakes.get(left)! || compareText(left, right),
  );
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
    if ([left, right].some(isPropositional)) return undefined;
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
function describe(
  library: ModuleUri,
  lost: readonly Clash[],
  required: ReadonlySet<ModuleUri>,
): { rivals: ModuleUri[]; reason: string } {
  const name = nameOf(library);
  const ofRivals = ({ against }: Clash): Stated[] => against.filter(([, other]) => !required.has(other));
  const sentences = lost.slice(0, MOST_DESCRIBED).map((clash) => {
    const opposed = ofRivals(clash).map(([constraint, other]) => `${nameOf(other)} needs ${constraint.join(" ")}`);
    return `${[`${name} needs ${clash.dropped.join(" ")}`, ...opposed].join(", and ")}, which gives ${clash.cycle}`;
  });
  if (lost.length > MOST_DESCRIBED) sentences.push(`${lost.length - MOST_DESCRIBED} more constraints of ${name} clash too`);
  const rivals = [...new Set(lost.flatMap(ofRivals).map(([, other]) => other))];
  return { rivals, reason: `the constraints on universes cannot be met: ${sentences.join("; ")}` };
}

/** The error of a library that has had to yield. */
export function lossOf(library: ModuleUri, { rivals, reason }: { rivals: readonly ModuleUri[]; reason: string }): string {
  const name = nameOf(library);
  const advice =
    rivals.length === 0 ? "" : `. To keep that, convert ${name} in a package without ${rivals.map(nameOf).join(", ")}`;
  return `${reason}. What needs a constraint that ${name} gives up is lost${advice}`;
}
