/** Finds the symbols of a known logic in a library, whatever it calls them, by the types that a prelude of ours gives them. */
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { type Constant, findConstant, mapTerms, type Theory } from "../../graph/theory.ts";
import { copier, replacer, SymbolFinder } from "../../graph/traversal.ts";
import type { ModuleUri } from "../../graph/uri.ts";

/** Pairs of a name in the prelude and one in the module. */
export type Roles = readonly (readonly [role: string, name: string])[];

const undefinedIn = ({ declarations }: Theory): Constant[] =>
  declarations.filter((each) => each.kind === "constant").filter(({ definiens }) => definiens === NONE);

/** Only the constants that no other's type mentions are sought. They decide the rest. It is empty unless all of `required` are found. */
export function recognise(
  prelude: Theory,
  theory: Theory,
  required: readonly string[],
  isPlausible = (_role: string, _name: string): boolean => true,
): Roles {
  const [left, right] = [prelude.terms, theory.terms];
  const matches = (pattern: Term, term: Term, roles: Map<string, string>): boolean => {
    const shape = left.shape(pattern);
    if (term === NONE || shape !== right.shape(term)) return false;
    if (shape === VARIABLE) return left.variableIndex(pattern) === right.variableIndex(term);
    if (shape === APPLICATION)
      return (
        matches(left.operator(pattern), right.operator(term), roles) &&
        matches(left.argument(pattern), right.argument(term), roles)
      );
    if (shape === BINDING)
      return (
        matches(left.binder(pattern), right.binder(term), roles) &&
        matches(left.domain(pattern), right.domain(term), roles) &&
        matches(left.body(pattern), right.body(term), roles)
      );
    const [role, own] = [left.symbolName(pattern), right.symbolName(term)];
    if (role.module !== prelude.uri || own.module !== theory.uri) return role.module === own.module && role.name === own.name;
    return takes(role.name, own.name, roles);
  };
  const takes = (role: string, name: string, roles: Map<string, string>): boolean => {
    if (roles.has(role)) return roles.get(role) === name;
    const constant = findConstant(theory, name);
    if (constant?.definiens !== NONE || [...roles.values()].includes(name) || !isPlausible(role, name)) return false;
    roles.set(role, name);
    return matches(findConstant(prelude, role)!.type, constant.type, roles);
  };
  const [wanted, candidates] = [undefinedIn(prelude), undefinedIn(theory)];
  const mentioned = new Set(
    new SymbolFinder(left).symbolsOf(wanted.map(({ type }) => type)).map((symbol) => left.symbolName(symbol).name),
  );
  let roles = new Map<string, string>();
  for (const { name: role } of wanted.filter(({ name }) => !mentioned.has(name))) {
    for (const { name } of candidates) {
      const trial = new Map(roles);
      if (!takes(role, name, trial)) continue;
      roles = trial;
      break;
    }
    if (required.includes(role) && !roles.has(role)) return [];
  }
  return [...roles];
}

/** The logic of data/preludes/deduction.dk. Any axiom has the form of the rule for truth, so that symbol is known by its name too. */
export function deductionRoles(prelude: Theory, theory: Theory): Roles {
  return recognise(prelude, theory, ["imp_i", "imp_e"], (role, name) => role !== "top" || /top|true|truth|⊤/i.test(name));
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
