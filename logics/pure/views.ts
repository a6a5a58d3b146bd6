/**
 * Completes the views between locales, classes and instances. Isabelle says only which parameters change, and the domain is often in
 * another theory. Any other parameter goes to the one of the same name, and an axiom to a proof that was not exported.
 */
import { assignment, completeViews, type Elaboration } from "../../graph/elaboration.ts";
import type { Scope } from "../../graph/scopes.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import { type Finder, TheoryGraph } from "../../graph/theory-graph.ts";
import { entityOf, Pure } from "./syntax.ts";

export function withImpliedAssignments(theory: Theory, find: Finder): Elaboration {
  const [graph, pure] = [new TheoryGraph(theory, find), new Pure(theory.terms)];
  const nestedIn = (ends: readonly Scope[]): Scope[] =>
    ends.flatMap((end) => [...graph.allIncluded(end)].filter(({ parent }) => parent !== undefined));
  return completeViews(theory, (view) => {
    const targets = nestedIn(graph.codomain(view));
    const imagesOf = (source: Scope): Constant[] =>
      [...source.names].flatMap(([name, position]) => {
        const holder = targets.find(({ names }) => names.has(name));
        const image = entityOf(name).kind === "axiom" ? pure.unrecorded : holder && theory.terms.symbol(holder.uri, name);
        return source.unit.declarations[position]!.kind === "constant" && image !== undefined
          ? [assignment(source.uri, name, image)]
          : [];
      });
    return nestedIn(graph.domain(view))
      .filter((source) => !targets.includes(source) || (view.members.length > 0 && graph.domain(view).includes(source)))
      .flatMap(imagesOf)
      .filter(({ name }) => !view.names.has(name));
  });
}
