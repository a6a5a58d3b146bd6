/**
 * Instances of polymorphic symbols. A type argument may have indices, so an instance is of a _shape_: the type with a hole for each
 * index. The holes become its leading parameters. `cons @ (fin @ N)` is so `cons_fin @ N`, and instances are equal just if their types are.
 */
import type { Budget } from "../../graph/budget.ts";
import { joinSteps } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { looseVariables, replacer, rewrite, SymbolFinder } from "../../graph/traversal.ts";
import { isEquivalence } from "../../logics/dhol/subtyping.ts";
import { type Dhol, QUOTIENT, REFINEMENT, REQUIRES } from "../../logics/dhol/syntax.ts";

const ADVICE = "so it has no instances in TH0; write TH1 with --dialect th1";

export interface Instance {
  readonly general: Term;
  /** The general symbol applied to the shapes. */
  readonly key: Term;
  readonly symbol: Term;
}

/** What goes in front of an instance, in order: a variable for each hole, and the conditions under which the holes make a type. */
type Prefix = ({ readonly hole: Term; readonly type: Term } | { readonly condition: Term })[];

export class Instances {
  readonly bySymbol = new Map<Term, Instance>();
  private readonly byKey = new Map<Term, Instance>();
  private readonly dhol: Dhol;
  private readonly substitution: Substitution;
  private readonly typeOf: (symbol: Term) => Term;
  private readonly fresh: (name: string) => Term;
  private readonly budget: Budget;
  private holes = 0;

  /** `typeOf` is asked only about the source's symbols and the goals' own types. */
  constructor(dhol: Dhol, typeOf: (symbol: Term) => Term, fresh: (name: string) => Term, budget: Budget) {
    this.dhol = dhol;
    this.typeOf = typeOf;
    this.fresh = fresh;
    this.budget = budget;
    this.substitution = new Substitution(dhol.terms);
  }

  /** A term without type variables, with instances for its polymorphic symbols. */
  monomorphic(root: Term): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const visit: (term: Term) => Term = replacer(terms, (term) => {
      this.budget.spend();
      this.requireTermBinder(term);
      const count = terms.shape(term) === APPLICATION ? this.parameters(terms.head(term)) : 0;
      const types = count === 0 ? [] : terms.arguments(term);
      if (count === 0 || types.length !== count) return undefined;
      const { symbol } = this.instance(
        terms.head(term),
        types.map((type) => this.shapeOf(type)),
      );
      return terms.apply(symbol, types.flatMap((type) => this.indicesOf(type)).map(visit));
    });
    return visit(root);
  }

  requireTermBinder(term: Term): void {
    if (["!", "?"].includes(this.dhol.binderOf(term)) && this.dhol.terms.domain(term) === this.dhol.kind)
      throw new InputError(`it has a quantifier over types that is not an outermost universal, ${ADVICE}`);
  }

  /** The declared type of an instance. */
  typeOfInstance({ general, key }: Instance): Term {
    return this.specialised("!>", this.typeOf(general), this.dhol.terms.arguments(key));
  }

  /**
   * A declared type or a formula, with types of these shapes for its leading variables, and `binder` over the holes. Not every index
   * makes a type, so the conditions on the indices become premises of a formula, and preconditions of a declared type.
   */
  specialised(binder: "!" | "!>", general: Term, shapes: readonly Term[]): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const prefix: Prefix = [];
    const filled = shapes.reduce(
      (rest, shape) => this.substitution.instantiate(terms.body(rest), [this.filled(shape, prefix)]),
      general,
    );
    const closed = prefix.reduceRight((body: Term, entry) => {
      if ("condition" in entry) return dhol.form(binder === "!" ? "=>" : REQUIRES, entry.condition, body);
      const abstracted = rewrite(terms, body, (term, depth) => (term === entry.hole ? terms.variable(depth) : undefined));
      return dhol.bind(binder, "I", entry.type, abstracted);
    }, filled);
    return this.monomorphic(closed);
  }

  parameters(head: Term): number {
    const { dhol } = this;
    return dhol.terms.shape(head) === SYMBOL && dhol.formOf(head) === "" ? dhol.typeParameters(this.typeOf(head)) : 0;
  }

  /** A type without its indices. A function type is `list` of its two parts. */
  shapeOf(type: Term): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const [form, head] = [dhol.formOf(type), terms.head(type)];
    this.budget.spend();
    if (form === REQUIRES || (form === "!>" && looseVariables(terms, terms.body(type)).has(0)))
      throw new InputError(`it has a dependent function type as a type argument, ${ADVICE}`);
    if (form === "!>") return dhol.form("list", ...this.partsOf(type).map((part) => this.shapeOf(part)));
    const count = form === REFINEMENT || form === QUOTIENT ? 1 : this.parameters(head);
    return terms.apply(
      head,
      terms
        .arguments(type)
        .slice(0, count)
        .map((part) => this.shapeOf(part)),
    );
  }

  private partsOf(arrow: Term): Term[] {
    return [this.dhol.terms.domain(arrow), this.substitution.shift(this.dhol.terms.body(arrow), -1)];
  }

  private indicesOf(type: Term): Term[] {
    const { dhol } = this;
    const [form, operands] = [dhol.formOf(type), dhol.terms.arguments(type)];
    if (form === "!>") return this.partsOf(type).flatMap((part) => this.indicesOf(part));
    const count = form === REFINEMENT || form === QUOTIENT ? 1 : this.parameters(dhol.terms.head(type));
    return [...operands.slice(0, count).flatMap((part) => this.indicesOf(part)), ...operands.slice(count)];
  }

  /** The type of a shape, with a new literal for each index. It adds those to `prefix`, each with what must hold of it. */
  private filled(shape: Term, prefix: Prefix): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const form = dhol.formOf(shape);
    const parts = terms.arguments(shape).map((part) => this.filled(part, prefix));
    const holeOf = (type: Term): Term => {
      const hole = terms.literal(dhol.own("text"), `${this.holes++}`);
      prefix.push({ hole, type });
      return hole;
    };
    if (form === "list") return dhol.arrow(...parts);
    if (form === REFINEMENT) return dhol.form(form, parts[0]!, holeOf(dhol.arrow(parts[0]!, dhol.bool)));
    if (form === QUOTIENT) {
      const base = parts[0]!;
      const relation = holeOf(dhol.arrow(base, base, dhol.bool));
      prefix.push({ condition: isEquivalence(dhol, this.substitution, base, relation) });
      return dhol.form(form, base, relation);
    }
    let type = terms.head(shape);
    let kind = form === "" ? this.typeOf(type) : dhol.kind;
    for (let index = 0; kind !== dhol.kind; ) {
      if (dhol.formOf(kind) === REQUIRES) {
        prefix.push({ condition: dhol.operands(kind)[0] });
        kind = terms.argument(kind);
      } else {
        const operand = parts[index++] ?? holeOf(terms.domain(kind));
        type = terms.application(type, operand);
        kind = this.substitution.instantiate(terms.body(kind), [operand]);
      }
    }
    return type;
  }

  private instance(general: Term, shapes: readonly Term[]): Instance {
    const { terms } = this.dhol;
    const key = terms.apply(general, shapes);
    if (!this.byKey.has(key)) {
      const words = new SymbolFinder(terms)
        .symbolsOf([key])
        .map((symbol) => (this.dhol.formOf(symbol) === "list" ? "fun" : terms.symbolName(symbol).name.replace(/^\$+/, "")));
      const instance = { general, key, symbol: this.fresh(joinSteps([...words, ...(words.length === 1 ? ["instance"] : [])])) };
      this.byKey.set(key, instance);
      this.bySymbol.set(instance.symbol, instance);
    }
    return this.byKey.get(key)!;
  }
}

/** Extends `found`, by de Bruijn index, so that a shape with variables is a ground one. */
export function matches(dhol: Dhol, pattern: Term, shape: Term, found: Map<number, Term>): boolean {
  const { terms } = dhol;
  if (terms.shape(pattern) === VARIABLE) {
    if (!found.has(terms.variableIndex(pattern))) found.set(terms.variableIndex(pattern), shape);
    return found.get(terms.variableIndex(pattern)) === shape;
  }
  if (terms.shape(pattern) !== APPLICATION || terms.shape(shape) !== APPLICATION) return pattern === shape;
  return (
    matches(dhol, terms.operator(pattern), terms.operator(shape), found) &&
    matches(dhol, terms.argument(pattern), terms.argument(shape), found)
  );
}
