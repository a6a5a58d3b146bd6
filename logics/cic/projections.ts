/** A primitive projection names its record and the number of its field. To a user it is the constant that has the field's name. */

import { Lookups } from "../../graph/lookup.ts";
import { reachable } from "../../graph/order.ts";
import type { Term } from "../../graph/terms.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { available, TheoryGraph } from "../../graph/theory-graph.ts";
import { partsOf } from "../../graph/traversal.ts";
import type { Origin } from "../../graph/well-formedness.ts";
import { factOf } from "./declarations.ts";
import { Cic, COQ_SYNTAX } from "./syntax.ts";

export function projectionsIn(theory: Theory, find: Finder): (term: Term) => Origin[] {
  const { terms } = theory;
  const cic = new Cic(terms);
  const graph = new TheoryGraph(theory, find);
  const lookups = new Lookups(graph);
  const constantOf = (record: Term, field: number): Origin[] => {
    const { home, declaration } = lookups.item(terms.head(record));
    const label = declaration.kind === "constant" ? fieldName(home.unit, declaration, field) : undefined;
    const position = home.names.get(label ?? "");
    return position === undefined ? [] : [[home.unit.uri, position]];
  };
  const project = terms.symbol(COQ_SYNTAX, "project");
  // Terms lie in their arena after their parts, and most files have no projection at all.
  const hasProjection = new Uint8Array(terms.size);
  for (let term = 1 as Term; term < hasProjection.length; term++)
    hasProjection[term] = Number(term === project || partsOf(terms, term).some((part) => hasProjection[part] === 1));
  const withProjections = (some: readonly Term[]): Term[] => some.filter((term) => hasProjection[term] === 1);
  return (root) => {
    const found: Origin[] = [];
    const subterms = reachable(withProjections([root]), (term) => withProjections(partsOf(terms, term)));
    for (const term of subterms.keys()) {
      if (terms.head(term) !== project || terms.arguments(term).length !== cic.arity(project)) continue;
      const view = cic.view(term);
      if (view.kind === "project") found.push(...available(() => constantOf(view.record, view.field)));
    }
    return found;
  };
}

/** The label of a field of a primitive record, if the source gives it. */
export function fieldName({ terms }: Theory, record: Constant, field: number): string | undefined {
  return factOf(terms, record, "inductive")?.projections?.[field];
}
