/** What occurs in the scope of a variable of an OpenMath binding, and so must not be hidden by that variable's name. */
import type { Construct, OpenMath } from "../../graph/openmath.ts";
import { APPLICATION, LITERAL, NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { looseVariables, rewrite } from "../../graph/traversal.ts";

export type Binding = Extract<Construct, { kind: "binding" }>;

export class Occurrences {
  private readonly objects: OpenMath;
  /** The names of the variables of the arena that no binder binds, such as the parameters of a theory. Mostly there are none. */
  private freeNames: ReadonlySet<string> | undefined;

  constructor(objects: OpenMath) {
    this.objects = objects;
  }

  /** Whether the scope of the variable at `position` mentions the outer variable that has `index` just before that one is bound. */
  hasOuter(binding: Binding, position: number, index: number): boolean {
    const { terms } = this.objects;
    return scopeOf(binding, position).some(
      ({ term, binders }) => terms.looseRange(term) > index + binders && looseVariables(terms, term).has(index + binders),
    );
  }

  /** Whether the scope of the variable at `position` mentions a free variable with that name. */
  hasFree(binding: Binding, position: number, name: string): boolean {
    const { terms } = this.objects;
    this.freeNames ??= this.allFreeNames();
    if (!this.freeNames.has(name)) return false;
    let found = false;
    for (const { term } of scopeOf(binding, position)) {
      rewrite(terms, term, (part) => {
        found ||= this.freeNameOf(part) === name;
        return found ? part : undefined;
      });
    }
    return found;
  }

  private allFreeNames(): Set<string> {
    const names = new Set<string>();
    for (let term = 1 as Term; term < this.objects.terms.size; term++) {
      const name = this.freeNameOf(term);
      if (name !== undefined) names.add(name);
    }
    return names;
  }

  private freeNameOf(term: Term): string | undefined {
    const { terms } = this.objects;
    const isCandidate =
      terms.shape(term) === APPLICATION &&
      terms.shape(terms.operator(term)) === SYMBOL &&
      terms.shape(terms.argument(term)) === LITERAL;
    // The encoding marks a free variable with a symbol of this name. Only a whole construct may be taken apart.
    if (!isCandidate || terms.symbolName(terms.operator(term)).name !== "free") return undefined;
    const construct = this.objects.construct(term);
    return construct.kind === "free" ? construct.name : undefined;
  }
}

/** The terms in which a variable is in scope, each with the number of binders that it lies under, counted from that variable's. */
function scopeOf({ variables, bodies }: Binding, position: number): { term: Term; binders: number }[] {
  const later = variables
    .slice(position + 1)
    .flatMap(({ type, definiens }, offset) => [type, definiens].map((term) => ({ term, binders: offset + 1 })));
  return [...later, ...bodies.map((term) => ({ term, binders: variables.length - position }))].filter(
    ({ term }) => term !== NONE,
  );
}
