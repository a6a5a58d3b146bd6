/**
 * Spells out the views of Coq's module system ("The Coq Library as a Theory Graph", section 4.2). Each maps a field to the one of the
 * same name, and the fields of a module type are in another file as often as not. So an importer only says that, and the assignments
 * are made when the graph is at hand.
 */

import { assignment, completeViews, type Elaboration } from "../../graph/elaboration.ts";
import { type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Container, type Theory } from "../../graph/theory.ts";
import { type Finder, TheoryGraph } from "../../graph/theory-graph.ts";
import { BY_NAME, factOf, WITH } from "./declarations.ts";

export function withAssignments(theory: Theory, find: Finder): Elaboration {
  const graph = new TheoryGraph(theory, find);
  const implied = (view: Scope): Constant[] =>
    attributeOf(view.header!, BY_NAME) === undefined ? [] : assignmentsOf(graph, view);
  return completeViews(theory, implied, [BY_NAME, WITH]);
}

function nested({ unit, members }: Scope, role: string): Scope[] {
  const inner = members.flatMap((position) => scopesOf(unit).opened.get(position) ?? []);
  return inner.filter(({ kind, header }) => kind === "theory" && factOf(unit.terms, header!, "nests") === role);
}

function assignmentsOf(graph: TheoryGraph, view: Scope): Constant[] {
  const { terms } = graph.home;
  const header = view.header as Container;
  const theoryOf = (symbol: Term): Scope => graph.theory(terms.symbolName(symbol).module);
  const given = terms.arguments(attributeOf(header, WITH) ?? NONE);
  const fixed = new Map(
    given.flatMap((path, index) => (index % 2 === 0 ? [[terms.literalValue(path), given[index + 1]!] as const] : [])),
  );
  const isModule = (term: Term | undefined): term is Term =>
    term !== undefined && terms.shape(term) === SYMBOL && terms.symbolName(term).name === "";
  const assignments: Constant[] = [];

  const correspond = (from: Scope, to: Scope, path: string, operands: readonly Scope[]): void => {
    // The parameters that are not given are the last ones of the codomain.
    const [parameters, own] = [nested(from, "parameter"), nested(to, "parameter")];
    for (const [index, parameter] of parameters.entries()) {
      const counterpart = operands[index] ?? own[own.length - parameters.length + index];
      if (counterpart !== undefined) correspond(parameter, counterpart, "(parameter).", []);
    }
    for (const [name, position] of from.names) {
      if (from.unit.declarations[position]!.kind !== "constant") continue;
      const stated = fixed.get(path + name);
      const present = to.unit.declarations[to.names.get(name) ?? -1]?.kind === "constant";
      const definiens = stated !== undefined && !isModule(stated) ? stated : present ? terms.symbol(to.uri, name) : NONE;
      if (definiens !== NONE) assignments.push(assignment(from.uri, name, definiens));
    }
    const counterparts = new Map(nested(to, "module").map((module) => [module.header!.name, module]));
    for (const module of nested(from, "module")) {
      const { name } = module.header!;
      const stated = fixed.get(path + name);
      const counterpart = isModule(stated) ? theoryOf(stated) : counterparts.get(name);
      if (counterpart !== undefined) correspond(module, counterpart, `${path}${name}.`, []);
    }
  };
  correspond(theoryOf(header.from), theoryOf(header.to), "", terms.arguments(attributeOf(header, BY_NAME)!).map(theoryOf));
  return assignments;
}
