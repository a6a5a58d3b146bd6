/** What a view or structure says about each constant of its domain: an image, a morphism that gives one, or nothing. */
import type { Item, Lookups } from "./lookup.ts";
import { readableName, startsWithTheory } from "./names.ts";
import { isRealization, type Scope } from "./scopes.ts";
import { NONE } from "./terms.ts";
import { available } from "./theory-graph.ts";

/** `r ↦ μ`, or the definiens of a link, which is one for all of its domain. */
export interface MorphismAssignment {
  readonly position: number;
  /** The theory that `μ` is to map, and the structures that lead from it into the link's domain. An include has none. */
  readonly domain: Scope;
  readonly path: readonly Scope[];
}

/** A morphism assignment, and the constant of its domain that the one in question is a copy of. */
export interface Cover {
  readonly assignment: MorphismAssignment;
  readonly original: Item;
}

export class Assignments {
  /** The position of the declaration that gives each constant its image. It may be a gap. */
  readonly constants = new Map<Item, number>();
  /** The deepest first. */
  readonly morphisms: MorphismAssignment[] = [];
  private readonly lookups: Lookups;

  /** An assignment whose name means nothing is passed over. */
  constructor(lookups: Lookups, link: Scope) {
    this.lookups = lookups;
    const { unit, header, position } = link;
    if (header!.definiens !== NONE)
      for (const domain of lookups.graph.domain(link)) this.morphisms.push({ position, domain, path: [] });
    const realized = isRealization(link);
    for (const member of realized ? link.parent!.members : link.members) {
      const declaration = unit.declarations[member]!;
      if (declaration.kind !== "gap" && declaration.kind !== "constant" && declaration.kind !== "structure") continue;
      if (declaration.name === "" || (realized && !startsWithTheory(declaration.name))) continue;
      if (declaration.kind !== "gap" && declaration.definiens === NONE) continue;
      available(() => {
        const located = lookups.assigned(link, declaration.name);
        if (located.constant === undefined) {
          if (!realized) this.morphisms.push({ position: member, domain: located.theory, path: located.links });
        } else {
          const item = lookups.itemAt(located, readableName(declaration.name));
          if (!this.constants.has(item)) this.constants.set(item, member);
        }
        return [];
      });
    }
    this.morphisms.sort((left, right) => right.path.length - left.path.length);
  }

  /** The morphism assignment that decides the image of a constant: the deepest, and of those the one for its own theory. */
  cover(item: Item): Cover | undefined {
    let best: Cover | undefined;
    for (const assignment of this.morphisms) {
      if (best !== undefined && best.assignment.path.length > assignment.path.length) break;
      const original = assignment.path.reduceRight<Item | undefined>(
        (copy, structure) => (copy?.induced?.structure === structure ? copy.induced.original : undefined),
        item,
      );
      if (original === undefined || !this.lookups.graph.includes(assignment.domain, original.home)) continue;
      if (original.home === assignment.domain) return { assignment, original };
      best ??= { assignment, original };
    }
    return best;
  }

  /** Whether morphism assignments cover all that a theory declares, as the structures `path` copy it into the domain. */
  covers(theory: Scope, path: readonly Scope[]): boolean {
    return this.morphisms.some(({ domain, path: outer }) => {
      const rest = path.length - outer.length;
      if (rest < 0 || outer.some((structure, index) => structure !== path[rest + index])) return false;
      return this.lookups.graph.includes(domain, rest === 0 ? theory : path[rest - 1]!.parent!);
    });
  }
}
