/** Lists the constants of a theory's flat form. That form may be exponentially large, so it is counted before it is listed. */
import type { Item, Lookups } from "./lookup.ts";
import { InputError } from "./problem.ts";
import { copies, type Scope, scopesOf } from "./scopes.ts";
import { available, describeScope } from "./theory-graph.ts";

/** The most constants that the structures of one module may induce, and that a link's domain may have when it is flattened. */
export const MAXIMUM_FLAT_SIZE = 50_000;

export class Flattening {
  private readonly lookups: Lookups;
  private readonly counts = new Map<Scope, number>();
  private readonly lists = new Map<Scope, readonly Item[]>();

  constructor(lookups: Lookups) {
    this.lookups = lookups;
  }

  /** How many constants a structure induces. Far past the limit, the number may be infinite. */
  inducedCount(structure: Scope): number {
    return this.copiedBy(structure).reduce((sum, theory) => sum + this.count(theory), 0);
  }

  /** The constants that a structure induces, in an order in which each needs only those before it. */
  induced(structure: Scope): Item[] {
    return this.copiedBy(structure).flatMap((theory) =>
      this.constantsOf(theory).map((original) => this.lookups.induce(structure, original)),
    );
  }

  /** The constants that a theory declares and that its structures induce, but not those that it includes. */
  constantsOf(theory: Scope): readonly Item[] {
    if (!this.lists.has(theory)) {
      if (this.count(theory) - theory.members.length > MAXIMUM_FLAT_SIZE) throw tooLarge(theory);
      const items = this.parts(theory).flatMap((part) =>
        typeof part === "number" ? this.lookups.declared(theory, part) : this.induced(part),
      );
      this.lists.set(theory, items);
    }
    return this.lists.get(theory)!;
  }

  /** Every constant that some of the theories see along the identity. */
  constantsSeenFrom(theories: readonly Scope[]): Item[] {
    const seen = new Set(theories.flatMap((theory) => [...this.lookups.graph.allIncluded(theory)]));
    return [...seen].reverse().flatMap((theory) => this.constantsOf(theory));
  }

  /** The positions of a theory's constants, and its structures, in order. */
  parts({ unit, members, names }: Scope): (number | Scope)[] {
    return members.flatMap((position): (number | Scope)[] => {
      const declaration = unit.declarations[position]!;
      if (!("name" in declaration) || names.get(declaration.name) !== position) return [];
      if ((declaration.kind === "gap" ? declaration.standsFor : declaration.kind) === "constant") return [position];
      const structure = scopesOf(unit).opened.get(position);
      return structure !== undefined && copies(structure) ? [structure] : [];
    });
  }

  copiedBy(structure: Scope): readonly Scope[] {
    const { graph } = this.lookups;
    return available(() => graph.domain(structure).slice(0, 1)).flatMap((domain) => graph.copiedTheories(domain));
  }

  /** `weight` is how often the question at hand copies the theory. A long chain is given up once that alone is past the limit. */
  private count(theory: Scope, weight = 1): number {
    if (weight > MAXIMUM_FLAT_SIZE) return Number.POSITIVE_INFINITY;
    if (this.counts.has(theory)) return this.counts.get(theory)!;
    // Only a theory that copies itself through its includes meets this value.
    this.counts.set(theory, Number.POSITIVE_INFINITY);
    const copied = new Map<Scope, number>();
    let count = 0;
    for (const part of this.parts(theory)) {
      if (typeof part === "number") count++;
      else for (const inner of this.copiedBy(part)) copied.set(inner, (copied.get(inner) ?? 0) + 1);
    }
    for (const [inner, times] of copied) if (Number.isFinite(count)) count += times * this.count(inner, weight * times);
    if (Number.isFinite(count)) this.counts.set(theory, count);
    else this.counts.delete(theory);
    return count;
  }
}

export function tooLarge(scope: Scope): InputError {
  return new InputError(`flattening ${describeScope(scope)} would induce more than the limit of ${MAXIMUM_FLAT_SIZE} constants`);
}
