/** Which constants of an OMDoc theory are axioms, and what a copy that a structure has made rests on. */

import type { Item } from "../../graph/lookup.ts";
import { Lookups } from "../../graph/lookup.ts";
import { Morphisms } from "../../graph/morphisms.ts";
import { OpenMath } from "../../graph/openmath.ts";
import { scopesOf } from "../../graph/scopes.ts";
import type { Term } from "../../graph/terms.ts";
import { APPLICATION, NONE, SYMBOL } from "../../graph/terms.ts";
import type { Constant, Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { available, TheoryGraph } from "../../graph/theory-graph.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import { isFoundation } from "../../graph/uri.ts";
import type { Origin } from "../../graph/well-formedness.ts";
import { isJudgement } from "../lambda-pi/standings.ts";
import type { Standing } from "../logic.ts";
import { lfName } from "./lf-names.ts";

/** So many definitions are unfolded to find the family that a type ends in. */
const MOST_UNFOLDINGS = 100;

export function standingsInMmt(theory: Theory, find: Finder): Standing[] {
  const lookups = new Lookups(new TheoryGraph(theory, find));
  const morphisms = new Morphisms(lookups);
  const finder = new SymbolFinder(theory.terms);
  const { homes } = scopesOf(theory);
  const originals = new Map<Term, Origin[]>();
  const originalsOf = (symbol: Term): Origin[] => {
    if (!originals.has(symbol))
      originals.set(
        symbol,
        itemOf(lookups, symbol).flatMap((item) => originalOf(morphisms, item)),
      );
    return originals.get(symbol)!;
  };
  return theory.declarations.flatMap((constant, declaration): Standing[] => {
    if (constant.kind !== "constant") return [];
    const relies = finder.symbolsOf([constant.type, constant.definiens]).flatMap(originalsOf);
    const own = homes[declaration]?.kind === "theory" ? roleOf(lookups, constant) : {};
    return [{ declaration, ...own, ...(relies.length > 0 && { relies }) }];
  });
}

/** Nothing for a symbol of a foundation, a module, or a name that dangles. */
function itemOf(lookups: Lookups, symbol: Term): Item[] {
  const { module, name } = lookups.graph.home.terms.symbolName(symbol);
  return name === "" || isFoundation(module) ? [] : available(() => [lookups.item(symbol)]);
}

/** A mention of a copy leads to its structure, and so to the assignments there. Unless one is for it, it rests on its original too. */
function originalOf(morphisms: Morphisms, item: Item): Origin[] {
  const found: Origin[] = [];
  for (let copy = item; copy.induced !== undefined; copy = copy.induced.original) {
    const { structure, original } = copy.induced;
    if (available(() => [morphisms.assignments(structure).constants.has(original)])[0]) break;
    found.push([original.home.unit.uri, original.position]);
  }
  return found;
}

function roleOf(lookups: Lookups, { type, definiens }: Constant): Pick<Standing, "role" | "assumes"> {
  const isProposition = endsInJudgement(lookups, type);
  if (definiens !== NONE) return isProposition ? { role: "theorem" } : {};
  return isProposition ? { assumes: "axiom" } : { role: "notion" };
}

/** As for λΠ, a type is taken for a proposition by the family that it ends in, as it stands or with that family unfolded. */
function endsInJudgement(lookups: Lookups, type: Term): boolean {
  const home = lookups.graph.home.terms;
  let terms = home;
  let rest = type;
  for (let count = 0; count < MOST_UNFOLDINGS; count++) {
    const family = familyOf(new OpenMath(terms), rest);
    if (family === undefined) return false;
    const { module, name } = terms.symbolName(family.symbol);
    if (family.isApplied && isJudgement(name)) return true;
    let [item] = itemOf(lookups, home.symbol(module, name));
    while (item?.induced !== undefined) item = item.induced.original;
    if (item?.declaration.kind !== "constant") return false;
    terms = item.home.unit.terms;
    rest = item.declaration.definiens;
  }
  return true;
}

/** The symbol at the head of what lies under the products and abstractions of a term of LF. */
function familyOf(math: OpenMath, term: Term): { readonly symbol: Term; readonly isApplied: boolean } | undefined {
  const { terms } = math;
  let isApplied = false;
  let end = math.bare(term);
  while (end !== NONE && terms.shape(end) === APPLICATION) {
    const construct = math.construct(end);
    if (construct.kind !== "binding" && construct.kind !== "application") return undefined;
    const name = lfName(math, construct.kind === "binding" ? construct.binder : construct.head);
    const parts = construct.kind === "binding" ? construct.bodies : construct.operands;
    isApplied ||= name === "apply";
    const next = name === "apply" ? parts[0] : ["Pi", "arrow", "lambda"].includes(name) ? parts.at(-1) : undefined;
    end = math.bare(next ?? NONE);
  }
  return end !== NONE && terms.shape(end) === SYMBOL ? { symbol: end, isApplied } : undefined;
}
