/**
 * Compares a module with a _pattern_: a theory of ours that declares a logic. The name of a symbol in the pattern is a _role_. A symbol of
 * the module can take a role if it has no definition and its type is the role's.
 */
import { APPLICATION, BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { type Constant, findConstant, type Rule, type Theory } from "../../graph/theory.ts";

/** For each role that has been given out, the name of the module's symbol. No symbol has two roles. */
export type Casting = ReadonlyMap<string, string>;

export interface MatchOptions {
  /** Whether a name may be that of a role. By default any may. */
  readonly isPlausible?: (role: string, name: string) => boolean;
  /** Rewrites the head of a term of the module into the form that the pattern uses. */
  readonly normalise?: (term: Term) => Term;
}

/** What a comparison has decided so far. It is thrown away if the comparison fails. */
interface Trial {
  readonly casting: Map<string, string>;
  /** For each variable of the pattern's rule, that of the module's rule. Two rules may list their variables in different orders. */
  readonly variables: Map<number, number>;
}

/** A theorem whose proof is not loaded has no definiens either, but it is opaque. */
export const isPrimitive = ({ definiens, opaque }: Constant): boolean => definiens === NONE && !opaque;

export class RoleMatcher {
  private readonly pattern: Theory;
  private readonly theory: Theory;
  private readonly options: MatchOptions;

  constructor(pattern: Theory, theory: Theory, options: MatchOptions = {}) {
    this.pattern = pattern;
    this.theory = theory;
    this.options = options;
  }

  /** Extends a casting so that `name` has `role`, and the symbols of its type have theirs. */
  withConstant(casting: Casting, role: string, name: string): Casting | undefined {
    const trial: Trial = { casting: new Map(casting), variables: new Map() };
    return this.takes(role, name, trial) ? trial.casting : undefined;
  }

  /** Extends a casting so that a rule of the module is the pattern's rule `law`. */
  withRule(casting: Casting, law: Rule, rule: Rule): Casting | undefined {
    const trial: Trial = { casting: new Map(casting), variables: new Map() };
    return this.matches(law.left, rule.left, 0, trial) && this.matches(law.right, rule.right, 0, trial)
      ? trial.casting
      : undefined;
  }

  /** The first casting under which the module has all the pattern's rules, with the module's rule for each. */
  castByRules(): { readonly casting: Casting; readonly rules: readonly Rule[] } | undefined {
    const laws = this.pattern.declarations.filter((each) => each.kind === "rule");
    const candidates = this.theory.declarations.filter((each) => each.kind === "rule");
    const search = (casting: Casting, rules: readonly Rule[]): ReturnType<RoleMatcher["castByRules"]> => {
      const law = laws[rules.length];
      if (law === undefined) return { casting, rules };
      // A rule that is stated twice would lead to the same search twice.
      const tried = new Set<string>();
      for (const rule of candidates) {
        const extended = this.withRule(casting, law, rule);
        if (extended === undefined || tried.has(JSON.stringify([...extended]))) continue;
        tried.add(JSON.stringify([...extended]));
        const found = search(extended, [...rules, rule]);
        if (found !== undefined) return found;
      }
      return undefined;
    };
    return search(new Map(), []);
  }

  private takes(role: string, name: string, trial: Trial): boolean {
    const { casting } = trial;
    if (casting.has(role)) return casting.get(role) === name;
    const constant = findConstant(this.theory, name);
    if (constant === undefined || !isPrimitive(constant) || [...casting.values()].includes(name)) return false;
    if (this.options.isPlausible?.(role, name) === false) return false;
    casting.set(role, name);
    return this.matches(findConstant(this.pattern, role)!.type, constant.type, 0, trial);
  }

  /** `depth` counts the binders above both terms. A variable beyond those is a rule's. */
  private matches(wanted: Term, given: Term, depth: number, trial: Trial): boolean {
    if (given === NONE) return false;
    const left = this.pattern.terms;
    const right = this.theory.terms;
    const term = this.options.normalise?.(given) ?? given;
    const shape = left.shape(wanted);
    if (shape !== right.shape(term)) return false;
    switch (shape) {
      case VARIABLE:
        return isSameVariable(left.variableIndex(wanted) - depth, right.variableIndex(term) - depth, trial.variables);
      case APPLICATION:
        return (
          this.matches(left.operator(wanted), right.operator(term), depth, trial) &&
          this.matches(left.argument(wanted), right.argument(term), depth, trial)
        );
      case BINDING:
        return (
          this.matches(left.binder(wanted), right.binder(term), depth, trial) &&
          this.matches(left.domain(wanted), right.domain(term), depth, trial) &&
          this.matches(left.body(wanted), right.body(term), depth + 1, trial)
        );
      case SYMBOL: {
        const role = left.symbolName(wanted);
        const own = right.symbolName(term);
        if (role.module !== this.pattern.uri) return role.module === own.module && role.name === own.name;
        return own.module === this.theory.uri && this.takes(role.name, own.name, trial);
      }
      default:
        return false;
    }
  }
}

/** The indices are counted from the rule's variables, so a bound variable has a negative one. */
function isSameVariable(wanted: number, given: number, variables: Map<number, number>): boolean {
  if (wanted < 0 || given < 0) return wanted === given;
  if (variables.has(wanted)) return variables.get(wanted) === given;
  if ([...variables.values()].includes(given)) return false;
  variables.set(wanted, given);
  return true;
}
