/**
 * Universes as a graph of constraints. Every level is at least `Set`, and a global one is above it. The graph of a file has the
 * constraints of all that it requires; a polymorphic declaration extends that graph by its own.
 */
import { type Arity, isQuality } from "../instances.ts";
import { Qualities } from "./qualities.ts";
import { Refusal, type Steps } from "./refusal.ts";
import {
  type Bound,
  type Constraint,
  indexOfLevel,
  indexOfQuality,
  isGlobalLevel,
  type Level,
  PROP,
  parseLevel,
  type Sort,
  SPROP,
} from "./sorts.ts";

/** Leads to a level that is greater by at least the number. */
type Edge = Bound;

export class Universes {
  readonly qualities: Qualities;
  private readonly steps: Steps;
  private readonly outer: Universes | undefined;
  /** How many levels `Var(n)` and qualities `@Var(n)` there are. */
  private readonly bound: Arity;
  private readonly edges = new Map<Level, Edge[]>();
  private readonly answers = new Map<string, boolean>();

  constructor(steps: Steps, constraints: Iterable<Constraint>, bound: Arity = { levels: 0 }, outer?: Universes) {
    this.steps = steps;
    this.outer = outer;
    this.bound = bound;
    this.qualities = new Qualities(steps, outer?.qualities);
    for (const [left, relation, right] of constraints) {
      if (relation === "->") this.qualities.add([left, right]);
      else this.addEdge(left, right, relation === "<" ? 1 : 0);
      if (relation === "=") this.addEdge(right, left, 0);
    }
  }

  /** This graph with further constraints, and with the levels and qualities of a declaration's own. */
  extended(constraints: readonly Constraint[], bound = this.bound): Universes {
    return new Universes(this.steps, constraints, bound, this);
  }

  /** Whether a constraint of this graph itself, and not of the one that it extends, names the level. */
  constrains(level: Level): boolean {
    return this.edges.has(level);
  }

  insistOnLevel(level: Level): void {
    const { levels, qualities = 0 } = this.bound;
    if (isQuality(level) ? indexOfQuality(level) >= qualities : indexOfLevel(level) >= levels)
      throw new Refusal("unbound-level", undefined, level);
  }

  holds([left, relation, right]: Constraint): boolean {
    if (relation === "->") return this.qualities.eliminates(left, right);
    return this.reaches(left, right, relation === "<" ? 1 : 0) && (relation !== "=" || this.reaches(right, left, 0));
  }

  /** Cumulativity: `Prop ≤ Set ≤ Type`, and `SProp` is below nothing else. A variable quality may be `SProp`. */
  isBelow(lower: Sort, upper: Sort): boolean {
    if (lower === upper) return true;
    if (lower === SPROP || upper === SPROP || upper === PROP || lower.variable !== upper.variable) return false;
    return this.fits(lower, upper);
  }

  /** Whether the level of one sort is at most that of another, whatever their qualities. `Prop` and `SProp` fit anywhere. */
  fits(lower: Sort, upper: Sort): boolean {
    return lower.bounds.every(([level, increment]) =>
      upper.bounds.some(([other, more]) => this.reaches(level, other, increment - more)),
    );
  }

  /** Refuses the constraints of this graph if they put a level strictly above itself. The graph that it extends must be consistent. */
  insistOnConsistency(): void {
    this.qualities.insistOnConsistency();
    // A file's graph is large, and is gone through once. A declaration adds few edges, and a way back is sought for each.
    const components = this.outer === undefined ? this.components() : undefined;
    for (const [from, edges] of this.edges) {
      this.insistOnLevel(from);
      if (this.outer === undefined) parseLevel(from);
      for (const [to, gap] of edges) {
        const closesCycle =
          components === undefined || to === "Set"
            ? this.reaches(to, from, 1 - gap)
            : gap > 0 && components.get(from) === components.get(to);
        if (closesCycle) throw new Refusal("universe-cycle", undefined, from);
      }
    }
  }

  private addEdge(from: Level, to: Level, gap: number): void {
    if (!this.edges.has(from)) this.edges.set(from, []);
    if (!this.edges.has(to)) this.edges.set(to, []);
    this.edges.get(from)!.push([to, gap]);
  }

  /** Whether `from + gap ≤ to` follows from the constraints. */
  private reaches(from: Level, to: Level, gap: number): boolean {
    if (gap <= 0 && (from === to || from === "Set")) return true;
    const question = `${from} ${gap} ${to}`;
    if (!this.answers.has(question)) this.answers.set(question, this.search(from, to, gap));
    return this.answers.get(question)!;
  }

  /** Breadth first. A level is entered again only along a path that has risen further, up to the `gap` that is asked for. */
  private search(from: Level, to: Level, gap: number): boolean {
    const risen = new Map<Level, number>();
    const queue: Level[] = [];
    const enter = (level: Level, rise: number): boolean => {
      const capped = Math.min(rise, Math.max(gap, 0));
      if ((risen.get(level) ?? -1) >= capped) return false;
      risen.set(level, capped);
      queue.push(level);
      return level === to && capped >= gap;
    };
    if (enter(from, 0)) return true;
    for (const level of queue) {
      this.steps.spend();
      const rise = risen.get(level)!;
      if (level === "Set" && enter(to, rise + Number(isGlobalLevel(to)))) return true;
      for (let graph: Universes | undefined = this; graph !== undefined; graph = graph.outer) {
        for (const [next, more] of graph.edges.get(level) ?? []) if (enter(next, rise + more)) return true;
        if (level !== "Set") continue;
        for (const next of graph.edges.keys()) if (enter(next, rise + Number(isGlobalLevel(next)))) return true;
      }
    }
    return false;
  }

  /** The strongly connected component of each level, by Tarjan's algorithm. */
  private components(): Map<Level, number> {
    const components = new Map<Level, number>();
    const numbers = new Map<Level, number>();
    const open: Level[] = [];
    const visit = (level: Level): number => {
      const number = numbers.size;
      numbers.set(level, number);
      const height = open.push(level) - 1;
      let lowest = number;
      for (const [next] of this.edges.get(level)!)
        if (!components.has(next)) lowest = Math.min(lowest, numbers.get(next) ?? visit(next));
      if (lowest === number) for (const member of open.splice(height)) components.set(member, number);
      return lowest;
    };
    for (const level of this.edges.keys()) if (!numbers.has(level)) visit(level);
    return components;
  }
}
