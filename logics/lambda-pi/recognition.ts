/**
 * Finds the symbols of a known logic in a library, whatever it calls them. Many connectives have one type, so a type gives no role.
 * A connective is known by the rules that give it its meaning, as a prelude of ours states them.
 */
import { SYMBOL, type Term, type Terms } from "../../graph/terms.ts";
import { type Constant, mapTerms, type Theory } from "../../graph/theory.ts";
import { copier, replacer } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { unquoted } from "./identifiers.ts";
import { type Casting, isPrimitive, RoleMatcher } from "./role-matching.ts";

/** Pairs of a name in the prelude and one in the module. */
export type Roles = readonly (readonly [role: string, name: string])[];

/** For a logic that is given by rewrite rules. It is empty unless the module has every rule of the prelude. */
export function rolesByRules(prelude: Theory, theory: Theory): Roles {
  return [...(new RoleMatcher(prelude, theory).castByRules()?.casting ?? [])];
}

/**
 * The rules of each connective of data/preludes/deduction.dk. `needs` are the connectives that those rules mention, and that must have
 * their own rules. Implication comes first, and is required.
 */
const CONNECTIVES: readonly { readonly rules: readonly string[]; readonly needs?: readonly string[] }[] = [
  { rules: ["imp_i", "imp_e"] },
  { rules: ["neg_i", "neg_e", "bot_e"] },
  { rules: ["bot_e"] },
  { rules: ["and_i", "and_el", "and_er"] },
  { rules: ["or_il", "or_ir", "or_e"] },
  { rules: ["all_i", "all_e"] },
  { rules: ["ex_i", "ex_e"] },
  { rules: ["top_i"] },
  { rules: ["middle"], needs: ["or", "not"] },
];

/** Any axiom `Prf c` has the form of the rule for truth, so that connective is known by its name too. */
const isPlausible = (role: string, name: string): boolean => role !== "top" || /^(top|true|truth|⊤)[_']*$/i.test(unquoted(name));

/**
 * The logic of data/preludes/deduction.dk. A symbol is a connective if it has all that connective's rules: one rule alone proves
 * nothing, since a disjunction obeys the introduction rule of a conjunction too. A stage that keeps every symbol and every rule of the
 * module as it is may ask for `"some rules"`. It then gets the remaining rules too, whatever their symbols mean.
 */
export function deductionRoles(prelude: Theory, theory: Theory, needing: "all rules" | "some rules" = "all rules"): Roles {
  const matcher = new RoleMatcher(prelude, theory, { isPlausible });
  const candidates = theory.declarations.flatMap((each) => (each.kind === "constant" && isPrimitive(each) ? each.name : []));
  const withAll = (casting: Casting, [rule, ...others]: readonly string[]): Casting | undefined => {
    if (rule === undefined) return casting;
    if (casting.has(rule)) return withAll(casting, others);
    // A rule that is declared twice would lead to the same search twice.
    const tried = new Set<string>();
    for (const name of candidates) {
      const extended = matcher.withConstant(casting, rule, name);
      if (extended === undefined) continue;
      const symbols = JSON.stringify([...extended].filter(([role]) => role !== rule));
      const found = tried.has(symbols) ? undefined : withAll(extended, others);
      if (found !== undefined) return found;
      tried.add(symbols);
    }
    return undefined;
  };
  let casting: Casting = new Map();
  for (const { rules, needs = [] } of CONNECTIVES) {
    if (needs.every((role) => casting.has(role))) casting = withAll(casting, rules) ?? casting;
    if (!casting.has("imp")) return [];
  }
  if (needing === "some rules")
    for (const rule of CONNECTIVES.flatMap(({ rules }) => rules)) casting = withAll(casting, [rule]) ?? casting;
  return [...casting];
}

/** The roles of the symbols of an arena, given those of each module. */
export function roleFinder(terms: Terms, modules: readonly (readonly [ModuleUri, Roles])[]): (term: Term) => string | undefined {
  const roles = new Map(modules.flatMap(([module, own]) => own.map(([role, name]) => [`${module} ${name}`, role])));
  return (term) =>
    terms.shape(term) === SYMBOL ? roles.get(`${terms.symbolName(term).module} ${terms.symbolName(term).name}`) : undefined;
}

/** A function that copies a constant of a prelude into an arena, with `image` for each of the prelude's symbols. */
export function instantiator(prelude: Theory, terms: Terms, image: (name: string) => Term): (constant: Constant) => Constant {
  const copy = copier(prelude.terms, terms);
  const rename = replacer(terms, (term) =>
    terms.shape(term) === SYMBOL && terms.symbolName(term).module === prelude.uri
      ? image(terms.symbolName(term).name)
      : undefined,
  );
  return (constant) => mapTerms(constant, (term) => rename(copy(term))) as Constant;
}
