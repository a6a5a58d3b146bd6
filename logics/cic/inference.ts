/**
 * The types of Coq's terms, with numerals for sorts: -1 is SProp, 0 is Prop and 1 is Set. It takes the terms to be well
 * typed, and so needs no conversion. A subterm is typed once for each context that it can tell from the others.
 */
import { type Context, Contexts, EMPTY_CONTEXT } from "../../graph/contexts.ts";
import { IntegerTable } from "../../graph/integer-table.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, type Term } from "../../graph/terms.ts";
import type { Entry, Environment } from "./environment.ts";
import { STRICT_SORT } from "./instances.ts";
import { Reduction } from "./reduction.ts";
import type { CicTerm } from "./syntax.ts";

export { type Context, EMPTY_CONTEXT };

/** The end of a type that does not end in a sort. */
export const NO_SORT = -2;

export function levelOfSort(sort: string): number {
  return sort === "SProp" ? STRICT_SORT : sort === "Prop" ? 0 : sort === "Set" ? 1 : Number(sort);
}

/** Where the rules for sorts differ from the plain ones. */
export interface SortRules {
  /** The sort of an inductive type follows those of its parameters, where Coq has it so. */
  readonly hasTemplates: boolean;
  readonly isSetImpredicative?: boolean;
  /** Each `Type` lies in itself. */
  readonly isTypeInType?: boolean;
}

export interface Binder {
  readonly name: string;
  readonly domain: Term;
}

export class Inference {
  readonly environment: Environment;
  readonly reduction: Reduction;
  readonly rules: SortRules;
  private readonly contexts: Contexts;
  /** (term, context, 1) gives a type, and (type, context, 2) one more than its end. */
  private readonly known = new IntegerTable();

  constructor(environment: Environment, rules: SortRules) {
    this.environment = environment;
    this.reduction = new Reduction(environment);
    this.rules = rules;
    this.contexts = new Contexts(environment.terms);
  }

  sort(level: number): Term {
    return this.environment.cic.build({ kind: "sort", sort: `${level}` });
  }

  extend(context: Context, domain: Term): Context {
    return this.contexts.extend(context, domain);
  }

  /** The type of a variable, and the context that this type lies in. */
  binderAt(context: Context, index: number): { domain: Term; outer: Context } {
    let found = context;
    for (let left = index; left > 0; left--) found = this.contexts.outerOf(found);
    if (found === EMPTY_CONTEXT) throw new InputError("a variable is not bound");
    return { domain: this.contexts.domainOf(found), outer: this.contexts.outerOf(found) };
  }

  /** The context as far as a term can tell it from others. */
  relevant(term: Term, context: Context): Context {
    return this.contexts.visibleTo(context, term);
  }

  typeOf(term: Term, outer: Context): Term {
    const context = this.relevant(term, outer);
    let type = this.known.get(term, context, 1) as Term;
    if (type === NONE) {
      this.environment.budget.spend();
      type = this.infer(term, this.environment.cic.view(term), context);
      this.known.set(term, context, 1, type);
    }
    return type;
  }

  /** The sort that a type lies in. */
  sortOf(type: Term, context: Context): number {
    const view = this.environment.cic.view(this.reduction.weakHeadNormalForm(this.typeOf(type, context)));
    if (view.kind !== "sort") throw new InputError("a term that is no type stands where one is needed");
    return levelOfSort(view.sort);
  }

  /** `n` for a type that reduces to `Πx…. n`; otherwise `NO_SORT`. */
  endOf(type: Term, context: Context): number {
    const end = this.subtypingEnd(type, context);
    const view = end === NONE ? undefined : this.environment.cic.view(end);
    return view?.kind === "sort" ? levelOfSort(view.sort) : NO_SORT;
  }

  /** What a type ends in, if it may have subtypes: a sort, or the symbol of a covariant inductive type. Otherwise it is `NONE`. */
  subtypingEnd(type: Term, outer: Context): Term {
    const context = this.relevant(type, outer);
    let end = this.known.get(type, context, 2);
    if (end === 0) {
      end = this.findEnd(type, context) + 1;
      this.known.set(type, context, 2, end);
    }
    return (end - 1) as Term;
  }

  /** The product that a type reduces to. */
  product(type: Term): Term {
    const product = this.reduction.weakHeadNormalForm(type);
    if (!this.isProduct(product)) throw new InputError("a term that is no function is applied");
    return product;
  }

  isProduct(term: Term): boolean {
    const { terms, cic } = this.environment;
    return terms.shape(term) === BINDING && terms.binder(term) === cic.forall;
  }

  /** The products that a type reduces to, up to `count` of them, and what lies under these. */
  telescope(type: Term, count = Number.POSITIVE_INFINITY): { binders: Binder[]; rest: Term } {
    const { terms } = this.environment;
    const binders: Binder[] = [];
    let rest = type;
    while (binders.length < count) {
      rest = this.reduction.weakHeadNormalForm(rest);
      if (!this.isProduct(rest)) break;
      binders.push({ name: terms.boundName(rest), domain: terms.domain(rest) });
      rest = terms.body(rest);
    }
    return { binders, rest };
  }

  bind(kind: "product" | "abstraction", binders: readonly Binder[], body: Term): Term {
    return binders.reduceRight((inner, binder) => this.environment.cic.build({ kind, ...binder, body: inner }), body);
  }

  /** The type of `f a₁ … aₙ`, given that of `f`. */
  applied(functionType: Term, operands: readonly Term[]): Term {
    const { terms, substitution } = this.environment;
    let [type, pending] = [functionType, 0];
    for (let at = 0; at < operands.length; at++) {
      if (!this.isProduct(type)) [type, pending] = [this.product(substitution.instantiate(type, operands, pending, at)), at];
      type = terms.body(type);
    }
    return substitution.instantiate(type, operands, pending, operands.length);
  }

  /** The inductive type that a type reduces to, with its arguments. */
  family(type: Term): { entry: Entry; parameters: Term[]; indices: Term[] } {
    const normal = this.reduction.weakHeadNormalForm(type);
    const entry = this.environment.atHead(normal);
    if (entry?.inductive === undefined) throw new InputError("a term is taken apart whose type is not inductive");
    const operands = this.environment.terms.arguments(normal);
    return {
      entry,
      parameters: operands.slice(0, entry.inductive.parameters),
      indices: operands.slice(entry.inductive.parameters),
    };
  }

  /**
   * The arity of a template polymorphic type at some arguments, with the sorts of the parameters that decide its own. `undefined` if
   * those are the declared ones.
   */
  instanceOf(
    { template, unbounded, type }: Entry,
    operands: readonly Term[],
    context: Context,
  ): { arity: Term; levels: number[] } | undefined {
    if (template === undefined || !this.rules.hasTemplates) return undefined;
    const { binders } = this.telescope(type);
    let differs = false;
    const levels = template.deciding.map((position) => {
      const [{ name, domain }, operand] = [binders[position]!, operands[position]];
      const own = this.telescope(domain);
      const declared = this.endOf(own.rest, EMPTY_CONTEXT);
      const level = operand === undefined ? declared : this.endOf(this.typeOf(operand, context), context);
      const largest = unbounded.find(([open]) => open === position)?.[1];
      const isAllowed = level < declared || largest === null || level <= (largest ?? declared);
      if (level === NO_SORT || level === declared || !isAllowed) return declared;
      differs = true;
      binders[position] = { name, domain: this.bind("product", own.binders, this.sort(level)) };
      return level;
    });
    return differs ? { arity: this.bind("product", binders, this.sort(Math.max(template.least, ...levels))), levels } : undefined;
  }

  private findEnd(type: Term, context: Context): Term {
    const { environment } = this;
    const view = environment.cic.view(type);
    if (view.kind === "sort") return type;
    if (view.kind === "product") return this.subtypingEnd(view.body, this.extend(context, view.domain));
    const entry = environment.wideAtHead(type);
    if (entry?.inductive !== undefined) return entry.isCovariant ? entry.symbol : NONE;
    // A proposition or a set is no sort, and it may take long to find out what else it is. Without the check of universes, it may be.
    if (this.sortOf(type, context) <= 1 && !this.rules.isTypeInType) return NONE;
    const normal = this.reduction.weakHeadNormalForm(type);
    return normal === type ? NONE : this.subtypingEnd(normal, context);
  }

  private infer(term: Term, view: CicTerm, context: Context): Term {
    const { environment } = this;
    const { terms, cic, substitution } = environment;
    switch (view.kind) {
      case "variable":
        return substitution.shift(this.binderAt(context, view.index).domain, view.index + 1);
      case "reference":
        return environment.entry(view.symbol).type;
      case "sort":
        return this.sort(Math.max(2, levelOfSort(view.sort) + (this.rules.isTypeInType ? 0 : 1)));
      case "product": {
        const codomain = this.sortOf(view.body, this.extend(context, view.domain));
        const isImpredicative = codomain <= (this.rules.isSetImpredicative ? 1 : 0);
        return this.sort(isImpredicative ? codomain : Math.max(this.sortOf(view.domain, context), codomain));
      }
      case "abstraction":
        return cic.build({ ...view, kind: "product", body: this.typeOf(view.body, this.extend(context, view.domain)) });
      case "application": {
        const entry = environment.atHead(term);
        const instance = entry && this.instanceOf(entry, view.operands, context);
        return this.applied(instance?.arity ?? this.typeOf(view.head, context), view.operands);
      }
      case "let":
        return this.typeOf(substitution.instantiate(view.body, [view.value]), context);
      case "cast":
      case "vmCast":
      case "nativeCast":
      case "int":
      case "float":
      case "string":
        return view.type;
      case "match":
      case "invert":
        return terms.apply(view.motive, [...this.family(this.typeOf(view.subject, context)).indices, view.subject]);
      case "fix":
      case "cofix":
        return view.types[view.chosen]!;
      case "project": {
        const { entry, parameters } = this.family(this.typeOf(view.subject, context));
        const [only] = entry.inductive!.constructors;
        if (view.field < 0 || only === undefined) throw new InputError("it is not known which field its projection takes");
        const earlier = Array.from({ length: view.field }, (_, field) => cic.build({ ...view, field }));
        return terms.domain(this.product(this.applied(environment.sibling(entry, only).type, [...parameters, ...earlier])));
      }
      case "array":
        return terms.application(view.family, view.type);
      case "instantiate":
        throw new InputError("a section is still open");
    }
  }
}
