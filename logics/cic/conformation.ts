/**
 * Spells out the views of Coq's module system ("The Coq Library as a Theory Graph", section 4.2). Each maps a field to the one of the
 * same name, and the fields of a module type are in another file as often as not. So an importer only says that, and the assignments
 * are made when the graph is at hand.
 */

import { assignment, completeViews, type Elaboration } from "../../graph/elaboration.ts";
import { type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import {
  type Attribute,
  attributeOf,
  type Constant,
  type Container,
  type Declaration,
  type Theory,
  UNMAPPED,
} from "../../graph/theory.ts";
import { available, type Finder, TheoryGraph } from "../../graph/theory-graph.ts";
import { ASSIGNED, type Assigned, assignedBy } from "./assigned.ts";
import { BY_NAME, factOf, WITH } from "./declarations.ts";
import { Cic } from "./syntax.ts";

export function withAssignments(theory: Theory, find: Finder): Elaboration {
  const graph = new TheoryGraph(theory, find);
  const implied = (view: Scope): Constant[] => {
    const assigned = assignedBy(theory.terms, view.header!);
    if (assigned !== undefined) return assigned.flatMap((each) => spelledOut(graph, each));
    return attributeOf(view.header!, BY_NAME) === undefined ? [] : assignmentsOf(graph, view);
  };
  const { theory: completed, origins } = completeViews(theory, implied, [BY_NAME, WITH, ASSIGNED]);
  const declarations = completed.declarations.map((declaration, position) => {
    if (declaration.kind !== "view") return declaration;
    const view = theory.declarations[origins[position]!] as Container;
    const members = completed.declarations.slice(position + 1, position + 1 + declaration.extent);
    return {
      ...declaration,
      attributes: [...declaration.attributes, ...available(() => unmappedParameters(graph, view, members))],
    };
  });
  return { theory: { ...completed, declarations }, origins };
}

/**
 * A functor may ask less of its parameter than its type does, and then it has no image for the rest. This gives the attribute that
 * names each such parameter of a view's domain, if there is one. The kernel compares the parameters, in the opposite direction.
 */
function unmappedParameters(graph: TheoryGraph, view: Container, assignments: readonly Declaration[]): Attribute[] {
  const { terms } = graph.home;
  const assigned = new Set(assignments.map((each) => (each.kind === "constant" ? each.name : "")));
  const lacksImage = (module: Scope): boolean =>
    [...module.names.keys()].some((name) => hasConstant(module, name) && !assigned.has(assignment(module.uri, name, NONE).name));
  const search = (module: Scope, isInParameter: boolean): Scope[] => [
    ...(isInParameter && lacksImage(module) ? [module] : []),
    ...nested(module, "parameter").flatMap((parameter) => search(parameter, true)),
    ...nested(module, "module").flatMap((inner) => search(inner, isInParameter)),
  ];
  const domain = graph.theory(terms.symbolName(view.from).module);
  const given = nested(domain, "parameter").slice(0, terms.arguments(attributeOf(view, BY_NAME) ?? NONE).length);
  const unmapped = search(domain, false).filter((module) => !given.includes(module));
  return unmapped.length === 0
    ? []
    : [{ key: UNMAPPED, value: new Cic(terms).list(unmapped.map(({ uri }) => terms.symbol(uri, ""))) }];
}

/** The assignments to the fields of one module, in a view that has been read back from OMDoc. */
function spelledOut(graph: TheoryGraph, { module, target, terms }: Assigned): Constant[] {
  const from = graph.theory(module);
  const [to] = available(() => [graph.theory(target)]);
  return [...from.names.keys()].flatMap((name) => {
    const image = terms.get(name) ?? (to !== undefined && hasConstant(to, name) ? graph.home.terms.symbol(target, name) : NONE);
    return image === NONE || !hasConstant(from, name) ? [] : [assignment(module, name, image)];
  });
}

function hasConstant({ unit, names }: Scope, name: string): boolean {
  return unit.declarations[names.get(name) ?? -1]?.kind === "constant";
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
      const present = hasConstant(to, name);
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
