/** Which declarations of an Isabelle theory are theorems, and which are assumed. The importer's findings tell of holes in proofs. */

import { headerPosition, scopesOf } from "../../graph/scopes.ts";
import { attributeOf, type Constant, type Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import type { Origin } from "../../graph/well-formedness.ts";
import type { Standing } from "../logic.ts";
import { judgeDefinitions } from "./definitions.ts";
import { DEFINES, entityName, entityOf, factOf, TYPEDEF, UNRECORDED } from "./syntax.ts";

/**
 * Only the theory's own members have a standing: the axioms of a locale or a class are parameters. If the definitions that a theory
 * imports clash, the theory itself is the assumption, and each of its proofs relies on that.
 */
export function standingsOf(theory: Theory, find: Finder): Standing[] {
  const header = headerPosition(theory);
  const { refused, clash } = judgeDefinitions(theory, find);
  const standings: Standing[] = [];
  const shared: Origin[] = [];
  if (clash !== undefined && header >= 0) {
    standings.push({ declaration: header, assumes: "axiom", reason: clash });
    shared.push([theory.uri, header]);
  }
  for (const declaration of scopesOf(theory).opened.get(header)?.members ?? []) {
    const constant = theory.declarations[declaration]!;
    if (constant.kind !== "constant") continue;
    const { kind } = entityOf(constant.name);
    if (kind === "axiom") standings.push({ declaration, role: "theorem", ...ofAxiom(constant, refused.get(declaration)) });
    if (kind !== "thm" && kind !== "box") continue;
    const relies = [...shared, ...citationsOf(theory, find, declaration, constant)];
    const standing: Standing = {
      declaration,
      ...(kind === "thm" && { role: "theorem" }),
      ...(relies.length > 0 && { relies }),
      ...(attributeOf(constant, UNRECORDED) !== undefined && { assumes: "unproved", cites: usesOf(theory, constant) }),
    };
    if (kind === "thm" || standing.relies !== undefined || standing.assumes !== undefined) standings.push(standing);
  }
  return standings;
}

function ofAxiom(axiom: Constant, fault: string | undefined): Pick<Standing, "assumes" | "reason"> {
  const listedAs = attributeOf(axiom, DEFINES) !== undefined ? "definition" : attributeOf(axiom, TYPEDEF) && "typedef";
  if (listedAs === undefined) return { assumes: "axiom" };
  return fault === undefined ? {} : { assumes: "axiom", reason: `it is listed as a ${listedAs}, but ${fault}` };
}

/** What a proof that was not recorded has used. Isabelle lists only theorems, so the axiom of the same name is added. */
function usesOf({ terms, uri }: Theory, theorem: Constant): string[] {
  return [...(factOf(terms, theorem, "uses") ?? []), `${moduleNameOf(uri)}.${entityName("axiom", theorem.name)}`];
}

/** The earlier declarations that a proof cited before it was dropped. */
function citationsOf(theory: Theory, find: Finder, position: number, constant: Constant): Origin[] {
  return (factOf(theory.terms, constant, "citations") ?? []).flatMap(({ module, name }) => {
    const unit = module === theory.uri ? theory : find(module);
    const scope = unit && scopesOf(unit).modules.get(module);
    const cited = scope?.names.get(name) ?? scope?.aliases.get(name)?.position;
    return cited === undefined || (unit === theory && cited >= position) ? [] : [[module, cited] as const];
  });
}
