/**
 * Instances: a constant or a type constructor applied to types, as in `size (list 'a)`. Definitions are of instances and depend on
 * instances. These lie in an arena of their own, where a variable is a type variable and there are no binders.
 */
import { components } from "../../graph/order.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, NONE, type Shape, type Term, Terms, VARIABLE } from "../../graph/terms.ts";

/** The types for some variables, by their indices. */
export type Values = Term[];

export class Instances {
  readonly terms = new Terms();
  private readonly substitution = new Substitution(this.terms);

  /** The values for the variables of `pattern` that make it `instance`, if there are any. */
  match(pattern: Term, instance: Term): Values | undefined {
    const { terms } = this;
    const values: Values = [];
    const seen = new Map<Term, Term>();
    const fits = (general: Term, special: Term): boolean => {
      if (terms.looseRange(general) === 0) return general === special;
      if (seen.has(general)) return seen.get(general) === special;
      seen.set(general, special);
      if (terms.shape(general) === VARIABLE) {
        values[terms.variableIndex(general)] = special;
        return true;
      }
      if (terms.shape(special) !== APPLICATION) return false;
      return fits(terms.operator(general), terms.operator(special)) && fits(terms.argument(general), terms.argument(special));
    };
    return fits(pattern, instance) ? values : undefined;
  }

  /** `values` must have a type for each variable of `instance`. */
  substitute(instance: Term, values: Values): Term {
    return this.substitution.instantiate(instance, Array.from(values, (value) => value ?? NONE).reverse());
  }

  /**
   * Whether two instances have a common one. Their variables are taken to be apart. This is unification by merging classes of
   * subterms, with the occurs check at the end, so that shared types are visited once.
   */
  overlap(first: Term, second: Term): boolean {
    const { terms } = this;
    if (this.differAtTop(first, second)) return false;
    // A node is a subterm of the first instance, or the negative of a subterm of the second.
    const shapeOf = (node: number): Shape => terms.shape(Math.abs(node) as Term);
    const partsOf = (node: number): number[] => {
      if (shapeOf(node) !== APPLICATION) return [];
      const term = Math.abs(node) as Term;
      return [terms.operator(term), terms.argument(term)].map((part) => part * Math.sign(node));
    };
    const merged = new Map<number, number>();
    const classOf = (node: number): number => (merged.has(node) ? classOf(merged.get(node)!) : node);
    const unify = (one: number, other: number): boolean => {
      const left = classOf(one);
      const right = classOf(other);
      if (left === right) return true;
      if (shapeOf(left) === VARIABLE) merged.set(left, right);
      else if (shapeOf(right) === VARIABLE) merged.set(right, left);
      else if (shapeOf(left) !== APPLICATION || shapeOf(right) !== APPLICATION) return left === -right;
      else {
        merged.set(left, right);
        const others = partsOf(right);
        return partsOf(left).every((part, at) => unify(part, others[at]!));
      }
      return true;
    };
    if (!unify(first, -second)) return false;
    const successors = (node: number): number[] => partsOf(node).map(classOf);
    const isAcyclic = ([node, other]: number[]): boolean => other === undefined && !successors(node!).includes(node!);
    return merged.size === 0 || components([classOf(first)], successors).every(isAcyclic);
  }

  /** Whether its types are distinct variables, so that every instance of its symbol is one of it. */
  isGeneral(instance: Term): boolean {
    const types = this.terms.arguments(instance);
    return types.every((type) => this.terms.shape(type) === VARIABLE) && new Set(types).size === types.length;
  }

  /** Whether the types of `small` have fewer names than those of `large`, whatever is put for their variables. */
  isSmaller(small: Term, large: Term): boolean {
    const left = this.census(small);
    const right = this.census(large);
    const total = (counts: ReadonlyMap<Term, number>): number => [...counts.values()].reduce((sum, count) => sum + count, 0);
    const isCovered = ([name, count]: [Term, number]): boolean =>
      this.terms.shape(name) !== VARIABLE || count <= (right.get(name) ?? 0);
    return total(left) < total(right) && [...left].every(isCovered);
  }

  /** Whether two instances of one symbol have types with different constructors. Most pairs do, and are told apart at once. */
  private differAtTop(first: Term, second: Term): boolean {
    const { terms } = this;
    if (terms.shape(first) !== APPLICATION || terms.shape(second) !== APPLICATION) return false;
    const left = terms.head(terms.argument(first));
    const right = terms.head(terms.argument(second));
    if (left !== right && terms.shape(left) !== VARIABLE && terms.shape(right) !== VARIABLE) return true;
    return this.differAtTop(terms.operator(first), terms.operator(second));
  }

  /** How often each symbol and each variable occurs, if a term is written out as a tree. */
  private census(root: Term): Map<Term, number> {
    const { terms } = this;
    const partsOf = (term: Term): Term[] =>
      terms.shape(term) === APPLICATION ? [terms.operator(term), terms.argument(term)] : [];
    const subterms = new Set([root]);
    for (const term of subterms) for (const part of partsOf(term)) subterms.add(part);
    const counts = new Map([[root, 1]]);
    // A term is greater than its parts, so each count is complete before it is passed on.
    for (const term of [...subterms].sort((left, right) => right - left)) {
      for (const part of partsOf(term)) counts.set(part, (counts.get(part) ?? 0) + counts.get(term)!);
      if (terms.shape(term) === APPLICATION) counts.delete(term);
    }
    return counts;
  }
}
