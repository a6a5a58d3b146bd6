/** Free variables and type variables: finding, binding and replacing them. Each works on the DAG, and passes over what has none of them. */
import { IntegerTable, withRoom } from "../../graph/integer-table.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, LITERAL, NONE, type Term, type Terms } from "../../graph/terms.ts";
import { FROM_ONE, harmlessSuffix } from "../../graph/variable-scope.ts";
import type { Hol, Pairs } from "./syntax.ts";

/** In a mask, each name of a variable or a type variable sets one of the bits above this one. */
const KNOWN = 1;
const [BIND, OCCURS] = [0, 1];

export class Variables {
  private readonly hol: Hol;
  private readonly terms: Terms;
  private readonly substitution: Substitution;
  private masks: Int32Array = new Int32Array(0);
  private readonly known = new IntegerTable();
  private readonly images = new IntegerTable();

  constructor(hol: Hol) {
    this.hol = hol;
    this.terms = hol.terms;
    this.substitution = new Substitution(hol.terms);
  }

  /** `λv. body` */
  abstract(variable: Term, body: Term): Term {
    return this.hol.binding(this.hol.nameOf(variable), this.terms.argument(variable), this.bind(body, variable, 0));
  }

  /** The body of an abstraction, with a value for its variable. */
  open(abstraction: Term, value: Term): Term {
    return this.substitution.instantiate(this.terms.body(abstraction), [value]);
  }

  isFree(variable: Term, term: Term): boolean {
    const { terms } = this;
    if (term === variable) return true;
    if (!this.mayHave(term, this.mask(terms.operator(variable))) || this.hol.isLeaf(term)) return false;
    if (this.known.get(term, variable, OCCURS) === 0) {
      const found =
        terms.shape(term) === BINDING
          ? this.isFree(variable, terms.body(term))
          : this.isFree(variable, terms.operator(term)) || this.isFree(variable, terms.argument(term));
      this.known.set(term, variable, OCCURS, found ? 2 : 1);
    }
    return this.known.get(term, variable, OCCURS) === 2;
  }

  /** A variable with that name, or with a number after it, that is free in none of the terms. */
  fresh(name: string, type: Term, ...avoided: Term[]): Term {
    const withSuffix = (suffix: string): Term => this.hol.variable(name + suffix, type);
    return withSuffix(harmlessSuffix(FROM_ONE, (suffix) => avoided.some((term) => this.isFree(withSuffix(suffix), term))));
  }

  /** The type variables and the free variables of some terms or types, in the order of their first occurrence. */
  of(...roots: readonly Term[]): { types: Term[]; variables: Term[] } {
    const { terms } = this;
    const [found, seen] = [{ types: [] as Term[], variables: [] as Term[] }, new Set<Term>()];
    const visit = (term: Term): void => {
      if (this.mask(term) === KNOWN || seen.has(term)) return;
      seen.add(term);
      if (terms.shape(term) === LITERAL) found.types.push(term);
      else if (terms.shape(term) === BINDING) {
        visit(terms.domain(term));
        visit(terms.body(term));
      } else {
        if (this.hol.isVariable(term)) found.variables.push(term);
        else visit(terms.operator(term));
        visit(terms.argument(term));
      }
    };
    for (const root of roots) visit(root);
    return found;
  }

  /** Applies `pairs` to terms or to types. */
  substituter(pairs: Pairs, key = this.hol.pairs(pairs)): (term: Term) => Term {
    const { terms, images } = this;
    const values = new Map(pairs);
    const wanted = pairs.reduce((mask, [variable]) => mask | this.mask(terms.head(variable)), 0);
    const image = (term: Term): Term => {
      if (!this.mayHave(term, wanted)) return term;
      const shape = terms.shape(term);
      if (shape === LITERAL) return values.get(term) ?? term;
      let result = images.get(term, key, 0) as Term;
      if (result !== NONE) return result;
      if (shape === BINDING) result = terms.binding(terms.labelOf(term), image(terms.domain(term)), image(terms.body(term)));
      else {
        result = terms.application(image(terms.operator(term)), image(terms.argument(term)));
        if (this.hol.isVariable(term)) result = values.get(result) ?? result;
      }
      images.set(term, key, 0, result);
      return result;
    };
    return image;
  }

  /** The values for the type variables of `pattern` that make it `type`, if there are any. */
  match(pattern: Term, type: Term): Pairs | undefined {
    const { terms } = this;
    const [values, seen] = [new Map<Term, Term>(), new Map<Term, Term>()];
    const fits = (general: Term, special: Term): boolean => {
      if (seen.has(general)) return seen.get(general) === special;
      seen.set(general, special);
      if (terms.shape(general) === LITERAL) return values.set(general, special).size > 0;
      if (terms.shape(general) !== APPLICATION || terms.shape(special) !== APPLICATION) return general === special;
      return fits(terms.operator(general), terms.operator(special)) && fits(terms.argument(general), terms.argument(special));
    };
    return fits(pattern, type) ? [...values] : undefined;
  }

  /** The most special type that both are instances of. */
  generalise(first: Term, second: Term): Term {
    if (this.match(first, second) !== undefined) return first;
    const { terms } = this;
    const known = new Map<string, Term>();
    let count = 0;
    const join = (left: Term, right: Term): Term => {
      const key = `${left} ${right}`;
      if (!known.has(key)) {
        const [head, operands, others] = [terms.head(left), terms.arguments(left), terms.arguments(right)];
        const alike = terms.shape(head) !== LITERAL && head === terms.head(right) && operands.length === others.length;
        known.set(
          key,
          alike
            ? terms.apply(
                head,
                operands.map((operand, at) => join(operand, others[at]!)),
              )
            : this.hol.typeVariable(typeVariableName(count++)),
        );
      }
      return known.get(key)!;
    };
    return join(first, second);
  }

  private bind(term: Term, variable: Term, depth: number): Term {
    const { terms } = this;
    if (term === variable) return terms.variable(depth);
    if (!this.mayHave(term, this.mask(terms.operator(variable))) || this.hol.isLeaf(term)) return term;
    let result = this.known.get(term, variable, BIND - depth) as Term;
    if (result === NONE) {
      result =
        terms.shape(term) === BINDING
          ? terms.binding(terms.labelOf(term), terms.domain(term), this.bind(terms.body(term), variable, depth + 1))
          : terms.application(this.bind(terms.operator(term), variable, depth), this.bind(terms.argument(term), variable, depth));
      this.known.set(term, variable, BIND - depth, result);
    }
    return result;
  }

  private mayHave(term: Term, mask: number): boolean {
    return (this.mask(term) & mask & ~KNOWN) !== 0;
  }

  private mask(term: Term): number {
    if (term < this.masks.length && this.masks[term] !== 0) return this.masks[term]!;
    const { terms } = this;
    const shape = terms.shape(term);
    let mask = KNOWN;
    if (shape === LITERAL) mask |= 2 << (term % 31);
    else if (shape === APPLICATION) mask = this.mask(terms.operator(term)) | this.mask(terms.argument(term));
    else if (shape === BINDING) mask = this.mask(terms.domain(term)) | this.mask(terms.body(term));
    this.masks = withRoom(this.masks, terms.size);
    this.masks[term] = mask;
    return mask;
  }
}

/** A, B, …, Z, A1, … */
export function typeVariableName(index: number): string {
  return String.fromCharCode(0x41 + (index % 26)) + (index < 26 ? "" : Math.floor(index / 26));
}
