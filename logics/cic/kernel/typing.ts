/**
 * The typing rules of the calculus of inductive constructions, as in the chapter "Typing rules" of Coq's reference manual. Each
 * clause of `rule` is named after its rule there. A `Typing` serves all the declarations that have the same premises.
 */
import { IntegerTable } from "../../../graph/integer-table.ts";
import { isQuality } from "../instances.ts";
import { kindOf } from "./arithmetic.ts";
import type { Context } from "./context.ts";
import { BELOW, Conversion, EQUAL, type Relation } from "./conversion.ts";
import { typeOfMatch, typeOfProjection } from "./elimination.ts";
import type { Constructor, Flags, Global, Premises } from "./globals.ts";
import { checkGuard } from "./guard.ts";
import type { Horizon } from "./horizon.ts";
import { Machine } from "./machine.ts";
import { isPrimitiveType } from "./primitive-types.ts";
import { checkProductivity } from "./productivity.ts";
import { quote } from "./quotation.ts";
import { Refusal } from "./refusal.ts";
import { type Level, levelIn, productSort, type Sort, successor } from "./sorts.ts";
import type { Substitution } from "./substitution.ts";
import { Templates } from "./template.ts";
import {
  type Application,
  type ArrayTerm,
  bodiesOf,
  globalOf,
  headOf,
  type Recursion,
  type Reference,
  type SortTerm,
  type Term,
  type Terms,
  typesOf,
} from "./terms.ts";
import type { Universes } from "./universes.ts";

/** What all the declarations of a file are checked in. */
export interface World {
  readonly terms: Terms;
  readonly substitution: Substitution;
  readonly universes: Universes;
  readonly horizon: Horizon;
}

/** A type with its leading products taken into the context. The conclusion is in weak head normal form. */
export interface Telescope {
  readonly context: Context;
  readonly conclusion: Term;
}

export type Replacement = (global: Global) => Global | undefined;

export class Typing {
  readonly world: World;
  readonly terms: Terms;
  readonly substitution: Substitution;
  readonly universes: Universes;
  readonly flags: Flags;
  readonly empty: Context;
  private readonly templates = new Templates(this);
  private readonly machine: Machine;
  private readonly conversion: Conversion;
  private readonly normalForms = new IntegerTable();
  private readonly productSorts = new IntegerTable();

  constructor(world: World, premises: Premises, replacement?: Replacement) {
    const { constraints, flags } = premises;
    const { terms, substitution, universes } = world;
    this.world = world;
    this.terms = terms;
    this.substitution = substitution;
    this.universes = universes.extended(constraints, premises);
    this.flags = flags;
    this.machine = new Machine({
      terms,
      substitution,
      replacement,
      inverts: (family) => this.conversion.fitsConstructor(family),
    });
    this.conversion = new Conversion(this.machine, flags.skipsUniverses ? undefined : this.universes);
    this.empty = this.machine.empty;
  }

  /** A `Typing` in the same world, for a declaration with other premises. */
  under(premises: Premises): Typing {
    return new Typing(this.world, premises);
  }

  infer(term: Term, context: Context): Term {
    const where = term.range === 0 ? this.empty : context;
    if (term.typedIn !== where) {
      this.terms.steps.spend();
      term.type = this.rule(term, where);
      term.typedIn = where;
    }
    return term.type!;
  }

  /** The rule Conv. */
  check(term: Term, expected: Term, context: Context, isComputation = false): void {
    const found = this.infer(term, context);
    if (!this.conversion.holds(found, expected, context, BELOW, isComputation))
      throw new Refusal("mismatch", context, term, found, expected, this.unmet);
  }

  sortOf(type: Term, context: Context): Sort {
    return this.sortTermOf(type, context).sort;
  }

  private sortTermOf(type: Term, context: Context): SortTerm {
    const found = this.whnf(this.infer(type, context), context);
    if (found.kind !== "sort") throw new Refusal("not-a-type", context, type, found);
    return found;
  }

  areConvertible(left: Term, right: Term, context: Context, relation: Relation = EQUAL): boolean {
    return this.conversion.holds(left, right, context, relation);
  }

  /** The relation between universes that the last conversion has failed on, or an empty text. */
  get unmet(): string {
    return this.conversion.unmet ?? "";
  }

  /** The weak head normal form, with all definitions unfolded that are in its way. */
  whnf(term: Term, context: Context): Term {
    if (term.kind === "sort" || term.kind === "product" || term.kind === "lambda") return term;
    const global = globalOf(term);
    if (global !== undefined && global.kind !== "constant") return term;
    const known = this.normalForms.get(term.id, context.id, 0);
    if (known !== 0) return this.terms.all[known]!;
    const { machine } = this;
    const normal = quote(machine, machine.eagerly(machine.delay(term, context)), context);
    this.normalForms.set(term.id, context.id, 0, normal.id);
    return normal;
  }

  /** Takes at most `limit` products into the context. Local definitions among them are reduced away. */
  open(type: Term, outer: Context, limit = Number.POSITIVE_INFINITY): Telescope {
    let context = outer;
    let conclusion = this.whnf(type, context);
    while (conclusion.kind === "product" && context.depth - outer.depth < limit) {
      context = context.extend(conclusion.name, conclusion.domain);
      conclusion = this.whnf(conclusion.body, context);
    }
    return { context, conclusion };
  }

  /** The inverse of `open`. */
  close(conclusion: Term, inner: Context, outer: Context): Term {
    return inner.since(outer).reduceRight((body, { name, type }) => this.terms.binding("product", name, type, body), conclusion);
  }

  /** The variables that `inner` has beyond `outer`, the outermost first. */
  variables(inner: Context, outer: Context): Term[] {
    const variables: Term[] = [];
    for (let index = inner.depth - outer.depth - 1; index >= 0; index--) variables.push(this.terms.variable(index));
    return variables;
  }

  /** What is left of the type of `head` after some operands. With `checks`, each of those must have the type of its place. */
  applied(head: Term, type: Term, operands: readonly Term[], context: Context, checks = false): Term {
    const { substitution } = this;
    let rest = type;
    // The operands from this position on have not been substituted in `rest` yet.
    let pending = 0;
    for (let position = 0; position < operands.length; position++) {
      if (rest.kind !== "product") {
        rest = this.whnf(substitution.instantiate(rest, operands, pending, position), context);
        pending = position;
      }
      if (rest.kind !== "product")
        throw new Refusal(
          "not-a-function",
          context,
          this.terms.apply(head, operands.slice(0, position)),
          rest,
          operands[position]!,
        );
      const operand = operands[position]!;
      if (checks && !substitution.isInstance(this.infer(operand, context), rest.domain, operands, pending, position))
        this.check(operand, substitution.instantiate(rest.domain, operands, pending, position), context);
      rest = rest.body;
    }
    return substitution.instantiate(rest, operands, pending);
  }

  /** The fields of a constructor at these parameters, and its conclusion. */
  fieldsOf(global: Constructor, levels: readonly Level[], parameters: readonly Term[], context: Context): Telescope {
    const reference = this.terms.reference(global, levels);
    return this.open(this.applied(reference, this.substitution.typeOf(reference), parameters, context), context);
  }

  private rule(term: Term, context: Context): Term {
    const { terms, substitution } = this;
    switch (term.kind) {
      case "sort": // Ax
        for (const [level] of term.sort.bounds) this.universes.insistOnLevel(level);
        if (term.sort.variable !== undefined) this.universes.insistOnLevel(term.sort.variable);
        return terms.sort(successor(term.sort));
      case "variable": // Var
        return substitution.shift(context.entry(term.index).type, term.index + 1);
      case "reference": // Const, Ind, Constr
        this.checkInstance(term, context);
        return substitution.typeOf(term);
      case "product": // Prod
        return this.productSort(
          this.sortTermOf(term.domain, context),
          this.sortTermOf(term.body, context.extend(term.name, term.domain)),
        );
      case "lambda": // Lam
        this.sortOf(term.domain, context);
        return terms.binding("product", term.name, term.domain, this.infer(term.body, context.extend(term.name, term.domain)));
      case "application": // App
        return this.application(term, context);
      case "let": {
        // Let
        const type = term.domain === terms.absent ? this.infer(term.value, context) : term.domain;
        this.sortOf(type, context);
        this.check(term.value, type, context);
        return substitution.instantiate(this.infer(term.body, context.extend(term.name, type, term.value)), [term.value]);
      }
      case "cast":
      case "computation":
        this.sortOf(term.operands[0], context);
        this.check(term.head, term.operands[0], context, term.kind === "computation");
        return term.operands[0];
      case "match":
      case "invert":
        return typeOfMatch(this, term, context);
      case "projection":
        return typeOfProjection(this, term, context);
      case "fix":
      case "cofix":
        return this.recursion(term, context);
      case "literal": {
        const type = terms.reference(term.global);
        this.infer(type, context);
        if (!isPrimitiveType(type, kindOf(term.value))) throw new Refusal("literal", context, term, type);
        return type;
      }
      case "array":
        return this.array(term, context);
      case "group":
        throw new Error("a group is no term");
    }
  }

  private productSort(domain: SortTerm, codomain: SortTerm): Term {
    let known = this.productSorts.get(domain.id, codomain.id, 0);
    if (known === 0) {
      known = this.terms.sort(productSort(domain.sort, codomain.sort, this.flags.isSetImpredicative)).id;
      this.productSorts.set(domain.id, codomain.id, 0, known);
    }
    return this.terms.all[known]!;
  }

  private checkInstance(reference: Reference, context: Context): void {
    const { global, levels } = reference;
    this.world.horizon.insistOnScope(global);
    if (
      levels.length !== global.levels + global.qualities ||
      levels.some((level, at) => isQuality(level) !== at >= global.levels)
    )
      throw new Refusal("instance-length", context, reference, levels.length, global.levels, global.qualities);
    for (const level of levels) this.universes.insistOnLevel(level);
    for (const [left, relation, right] of this.flags.skipsUniverses ? [] : global.constraints) {
      const needed = [levelIn(levels, left), relation, levelIn(levels, right)] as const;
      if (!this.universes.holds(needed)) throw new Refusal("constraint", context, reference, needed.join(" "));
    }
  }

  private application(term: Application, context: Context): Term {
    const { head, operands } = term;
    const declared = this.infer(head, context);
    const global = head.kind === "reference" ? head.global : undefined;
    const inductive = global?.kind === "constructor" ? global.inductive : global;
    if (inductive?.kind !== "inductive" || inductive.block.template.length === 0)
      return this.applied(head, declared, operands, context, true);
    const type = this.applied(head, this.templates.widened(inductive, declared, operands, context), operands, context, true);
    return global === inductive ? this.templates.typeOf(inductive, operands, type, context) : type;
  }

  /** The rules Fix and CoFix. */
  private recursion(term: Recursion, context: Context): Term {
    const { substitution } = this;
    const types = typesOf(term);
    let inner = context;
    for (const [index, type] of types.entries()) {
      this.sortOf(type, context);
      inner = inner.extend(term.head.names[index]!, substitution.shift(type, index));
    }
    for (const [index, body] of bodiesOf(term).entries())
      this.check(body, substitution.shift(types[index]!, types.length), inner);
    if (!this.flags.skipsGuard) (term.kind === "fix" ? checkGuard : checkProductivity)(this, term, context, inner);
    return types[term.index]!;
  }

  private array(term: ArrayTerm, context: Context): Term {
    const [elementType, ...elements] = term.operands;
    const type = this.terms.apply(term.head, [elementType]);
    if (headOf(type) !== term.head || !isPrimitiveType(type, "array")) throw new Refusal("literal", context, term, type);
    this.sortOf(type, context);
    for (const element of elements) this.check(element, elementType, context);
    return type;
  }
}
