/**
 * What Coq's declarations assume, as `Print Assumptions` sees it: constants without bodies, and what was declared with a check
 * switched off. Like that command, it looks behind seals, and takes an inductive type to rest on all of its block.
 */

import { siblingName } from "../../graph/names.ts";
import { reachable } from "../../graph/order.ts";
import type { Scope } from "../../graph/scopes.ts";
import { headerPosition, scopesOf } from "../../graph/scopes.ts";
import type { Terms } from "../../graph/terms.ts";
import { NONE } from "../../graph/terms.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import { attributeOf, LOCAL } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { TheoryGraph } from "../../graph/theory-graph.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import type { Origin } from "../../graph/well-formedness.ts";
import type { Standing } from "../logic.ts";
import { ADMITTED, CANONICAL, factOf, flagsOf } from "./declarations.ts";
import { SEALED } from "./manifest.ts";
import { ModuleLinks } from "./module-links.ts";
import { Seals } from "./seals.ts";
import { COQ_SYNTAX } from "./syntax.ts";

type Assumed = Pick<Standing, "assumes" | "reason" | "relies">;

/** For each typing flag of a trace that switches a check off, what is then not known. */
const UNCHECKED: Readonly<Record<string, string>> = {
  unguarded: "that its recursion is guarded",
  "not-positive": "that it is positive",
  "type-in-type": "its universes",
};

export function standingsInCic(theory: Theory, find: Finder): Standing[] {
  const { terms, declarations } = theory;
  const { homes } = scopesOf(theory);
  const links = new ModuleLinks(new TheoryGraph(theory, find), "views");
  const seals = new Seals(links);
  const header = headerPosition(theory);
  const standings: Standing[] = [];
  let isImpredicative = false;
  for (const [declaration, constant] of declarations.entries()) {
    const home = homes[declaration];
    if (constant.kind !== "constant" || home?.kind !== "theory") continue;
    const role = constant.opaque ? ({ role: "theorem" } as const) : {};
    // An alias mentions its canonical constant, and assumes nothing more than that does.
    if (attributeOf(constant, CANONICAL) !== undefined) {
      standings.push({ declaration, ...role });
      continue;
    }
    const flags = flagsOf(theory, constant);
    const own = isAbstract(constant) ? withoutBody(links, home, constant) : {};
    const relies = [...(own.relies ?? []), ...blockOf(home, constant), ...unsealedProof(seals, home, constant)];
    if (flags.includes("impredicative-set")) relies.push([theory.uri, header]);
    isImpredicative ||= flags.includes("impredicative-set");
    const flagged = own.assumes === "admitted" ? {} : byFlags(terms, constant, flags);
    standings.push({ declaration, ...role, ...own, ...flagged, ...(relies.length > 0 && { relies }) });
  }
  // The file stands for the axiom that Set is impredicative.
  if (isImpredicative) standings.push({ declaration: header, assumes: "axiom", reason: "its Set is impredicative" });
  return standings;
}

function isAbstract(constant: Constant): boolean {
  const isInBlock = ["inductive", "constructs"].some((key) => attributeOf(constant, key) !== undefined);
  return constant.definiens === NONE && !constant.opaque && !isInBlock;
}

/** What a section, a functor's parameter or a module type declares is given wherever that is used, so it is no assumption. */
function isParameter(home: Scope, constant: Constant): boolean {
  for (let scope: Scope | undefined = home; scope?.header !== undefined; scope = scope.parent) {
    const nests = factOf(scope.unit.terms, scope.header, "nests");
    if (nests === "parameter" || nests === "module type") return true;
  }
  return attributeOf(constant, LOCAL) !== undefined;
}

function withoutBody(links: ModuleLinks, home: Scope, constant: Constant): Assumed {
  if (isParameter(home, constant)) return {};
  if (attributeOf(constant, "primitive") !== undefined) return { assumes: "primitive" };
  if (attributeOf(constant, "rewritable") !== undefined)
    return { assumes: "axiom", reason: "it is a symbol, and its rewrite rules are left out" };
  if (attributeOf(constant, SEALED) !== undefined) {
    const hidden = links.behindSeal(home, constant.name);
    return hidden === undefined ? { assumes: "sealed" } : { relies: [[hidden.unit.uri, hidden.names.get(constant.name)!]] };
  }
  return isAdmitted(links, home, constant.name) ? { assumes: "admitted", reason: "its proof is admitted" } : { assumes: "axiom" };
}

/** A translation may put the hidden constant for a proof that the module type has itself. `Print Assumptions` stops at that proof. */
function unsealedProof(seals: Seals, home: Scope, field: Constant): Origin[] {
  const hidden = field.opaque ? seals.unsealing(home, field)?.hidden : undefined;
  return hidden === undefined ? [] : [[hidden.unit.uri, hidden.names.get(field.name)!]];
}

/** Coq remembers how a constant was declared only where its name is visible. So a copy may have to ask the functor's own. */
function isAdmitted(links: ModuleLinks, home: Scope, name: string): boolean {
  const copies = reachable([home], (scope) =>
    [links.inFunctor(scope, name), links.behindSeal(scope, name)].filter((each) => each !== undefined),
  );
  return [...copies.keys()].some(({ unit, names }) => {
    const constant = unit.declarations[names.get(name)!]!;
    return constant.kind === "constant" && [ADMITTED, "Conjecture"].includes(factOf(unit.terms, constant, "kind") ?? "");
  });
}

function byFlags(terms: Terms, constant: Constant, flags: readonly string[]): Assumed {
  const inductive = factOf(terms, constant, "inductive");
  const unchecked = flags.filter((flag) => flag in UNCHECKED && (flag !== "not-positive" || inductive !== undefined));
  if (unchecked.length > 0)
    return { assumes: "unchecked", reason: `Coq has not checked ${unchecked.map((flag) => UNCHECKED[flag]).join(", nor ")}` };
  // With this flag, a strict proposition that has a constructor may be eliminated into any sort.
  const needsUip =
    flags.includes("uip") &&
    inductive?.constructors.length === 1 &&
    inductive.eliminates !== "SProp" &&
    isStrict(terms, constant);
  return needsUip ? { assumes: "axiom", reason: "it relies on definitional UIP" } : {};
}

function isStrict(terms: Terms, { type }: Constant): boolean {
  const sorts = new SymbolFinder(terms).symbolsOf([type]);
  return sorts.includes(terms.symbol(COQ_SYNTAX, "SProp"));
}

/** An inductive type leads to its constructors, and to the other types of its block. */
function blockOf({ unit, names }: Scope, constant: Constant): Origin[] {
  const inductive = factOf(unit.terms, constant, "inductive");
  const members =
    inductive === undefined
      ? []
      : [...inductive.block, ...inductive.constructors].map((label) => siblingName(constant.name, label));
  return members.filter((name) => name !== constant.name && names.has(name)).map((name) => [unit.uri, names.get(name)!]);
}
