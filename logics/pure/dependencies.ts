/**
 * Whether overloaded definitions are well founded: no instance may depend on itself, or on ever further instances. Types take part as
 * constants do, as in "A Consistent Foundation for Isabelle/HOL".
 *
 * What a definition mentions is unfolded as far as the types decide a definition. What is left and could still meet one, such as
 * `size 'a` in the definition of `size (list 'a)`, is open. No definition may be reached from itself, and an open instance must be
 * smaller than the one that is defined. A general definition is spared the second condition, since it is always unfolded.
 */
import type { Term } from "../../graph/terms.ts";
import type { Instances } from "./instances.ts";

export interface Definition {
  /** A definition has a higher rank than those that its theory sees before it. */
  readonly rank: number;
  readonly subject: Term;
  readonly mentions: readonly Term[];
}

/** The open instances that something depends on, each with the highest rank among the definitions that lead to it. */
type Open = ReadonlyMap<Term, number>;

const NOTHING: Open = new Map();

/** How many instances may be unfolded on behalf of one definition. Types can double with each, so there must be a limit. */
const MOST_STEPS = 100_000;

/** A definition that is to be refused: the latest of those that are at fault together. */
export class IllFounded extends Error {
  readonly rank: number;

  constructor(rank: number, reason: string) {
    super(reason);
    this.rank = rank;
  }
}

export class Dependencies {
  private readonly instances: Instances;
  private readonly bySymbol = new Map<Term, Set<Definition>>();
  private readonly ofDefinitions = new Map<Definition, Open>();
  private readonly ofInstances = new Map<Term, Open>();
  /** The definitions that are being unfolded, the outermost first. */
  private readonly path = new Set<Definition>();
  private steps = 0;

  constructor(instances: Instances) {
    this.instances = instances;
  }

  /** All definitions are added before any is checked. */
  add(definition: Definition): void {
    const symbol = this.instances.terms.head(definition.subject);
    this.bySymbol.set(symbol, (this.bySymbol.get(symbol) ?? new Set<Definition>()).add(definition));
  }

  /** What has been worked out with the definition stays, and errs on the safe side. */
  remove(definition: Definition): void {
    this.bySymbol.get(this.instances.terms.head(definition.subject))?.delete(definition);
  }

  /** The definitions that may define an instance of `instance`. */
  overlapping(instance: Term): Definition[] {
    const candidates = this.bySymbol.get(this.instances.terms.head(instance)) ?? [];
    return [...candidates].filter(
      ({ subject }) => this.instances.isGeneral(subject) || this.instances.overlap(subject, instance),
    );
  }

  /** It throws `IllFounded` for this definition, or for one that it depends on. */
  check(definition: Definition): void {
    this.path.clear();
    this.steps = 0;
    this.openIn(definition);
  }

  private openIn(definition: Definition): Open {
    const known = this.ofDefinitions.get(definition);
    if (known !== undefined) return known;
    if (this.path.has(definition)) {
      const path = [...this.path];
      throw new IllFounded(highestRank(path.slice(path.indexOf(definition))), "it depends on itself");
    }
    this.path.add(definition);
    const open = this.unfoldAll(definition.mentions.map((instance) => [instance, definition.rank]));
    if (!this.instances.isGeneral(definition.subject)) {
      for (const [instance, rank] of open) {
        const others = this.instances.isSmaller(instance, definition.subject) ? [] : this.overlapping(instance);
        if (others.length > 0)
          throw new IllFounded(
            Math.max(rank, others[0]!.rank),
            "it may depend on itself: an overloaded constant recurs at types that are no smaller",
          );
      }
    }
    this.path.delete(definition);
    this.ofDefinitions.set(definition, open);
    return open;
  }

  private unfoldAll(instances: Iterable<readonly [instance: Term, rank: number]>): Open {
    const open = new Map<Term, number>();
    for (const [instance, outer] of instances)
      for (const [each, inner] of this.unfold(instance)) open.set(each, Math.max(outer, inner, open.get(each) ?? 0));
    return open.size === 0 ? NOTHING : open;
  }

  private unfold(instance: Term): Open {
    let open = this.ofInstances.get(instance);
    if (open !== undefined) return open;
    if (++this.steps > MOST_STEPS)
      throw new IllFounded(highestRank([...this.path]), "it has too many dependencies to tell whether they are well founded");
    const candidates = this.overlapping(instance);
    open = candidates.length === 0 ? NOTHING : new Map([[instance, 0]]);
    for (const definition of candidates) {
      const values = this.instances.match(definition.subject, instance);
      if (values === undefined) continue;
      const inner = [...this.openIn(definition)];
      open = this.unfoldAll(inner.map(([each, rank]) => [this.instances.substitute(each, values), rank]));
    }
    this.ofInstances.set(instance, open);
    return open;
  }
}

function highestRank(definitions: readonly Definition[]): number {
  return definitions.reduce((highest, { rank }) => Math.max(highest, rank), 0);
}
