/**
 * The terms of Coq's kernel ("The Coq Library as a Theory Graph", figure 1), over the five shapes. Application, products and
 * abstractions are the shapes themselves. Any other construct is a symbol applied to a fixed number of parts, and what follows those
 * are ordinary arguments.
 */
import { InputError } from "../../graph/problem.ts";
import { APPLICATION, BINDING, LITERAL, NONE, SYMBOL, type Term, type Terms, VARIABLE } from "../../graph/terms.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";

export const COQ_SYNTAX: ModuleUri = `${LOGICS}?CoqSyntax`;

/**
 * A sort as Coq prints it: `SProp`, `Prop`, `Set`, a level, a bound level `Var(0)`, one of these with `+1`, or `max(a, b)`.
 * instances.ts says how a quality is added to that.
 */
export type SortText = string;

export interface Recursion {
  readonly names: readonly string[];
  /** The types see none of the functions. The bodies see them all, the last as variable 0. */
  readonly types: readonly Term[];
  readonly bodies: readonly Term[];
  /** Which function is meant. */
  readonly chosen: number;
  /** For each function, the position of its decreasing argument. Cofixpoints have none. */
  readonly decreasing: readonly number[];
}

export type CicTerm =
  | { readonly kind: "variable"; readonly index: number }
  /** A constant, an inductive type or a constructor, with its universe instance. */
  | { readonly kind: "reference"; readonly symbol: Term; readonly levels: readonly string[] }
  | { readonly kind: "sort"; readonly sort: SortText }
  | { readonly kind: "product" | "abstraction"; readonly name: string; readonly domain: Term; readonly body: Term }
  | { readonly kind: "application"; readonly head: Term; readonly operands: readonly Term[] }
  /** The XML export loses the type. */
  | { readonly kind: "let"; readonly name: string; readonly value: Term; readonly type: Term; readonly body: Term }
  | { readonly kind: "cast" | "vmCast" | "nativeCast"; readonly term: Term; readonly type: Term }
  /**
   * `family` is the inductive type with its parameters, as far as the source gives them; for `invert`, with its indices too. The
   * motive and the branches are functions.
   */
  | {
      readonly kind: "match" | "invert";
      readonly family: Term;
      readonly motive: Term;
      readonly subject: Term;
      readonly branches: readonly Term[];
    }
  | ({ readonly kind: "fix" | "cofix" } & Recursion)
  /** The field is -1 where the XML export has lost it. */
  | { readonly kind: "project"; readonly record: Term; readonly field: number; readonly subject: Term }
  /** strings.ts says how a string is spelled. */
  | { readonly kind: "int" | "float" | "string"; readonly value: string; readonly type: Term }
  | {
      readonly kind: "array";
      readonly family: Term;
      readonly elements: readonly Term[];
      readonly default: Term;
      readonly type: Term;
    }
  /** What a section has declared, used after that section with values for its variables. */
  | { readonly kind: "instantiate"; readonly term: Term; readonly values: readonly Term[] };

const ARITIES = {
  Type: 1,
  at: 2,
  let: 2,
  cast: 2,
  vmCast: 2,
  nativeCast: 2,
  match: 4,
  invert: 4,
  fix: 3,
  cofix: 3,
  project: 3,
  array: 4,
  int: 2,
  float: 2,
  string: 2,
  instantiate: 2,
};
type Operator = keyof typeof ARITIES;

/** All that `CoqSyntax` declares for terms. */
export const CIC_SYMBOLS = [
  ...Object.keys(ARITIES),
  ..."SProp Prop Set forall fun defined recursive list universe text".split(" "),
];

export class Cic {
  readonly terms: Terms;
  readonly forall: Term;
  readonly fun: Term;
  private readonly listHead: Term;
  private readonly operators = new Map<Term, Operator>();

  constructor(terms: Terms) {
    this.terms = terms;
    this.forall = this.symbol("forall");
    this.fun = this.symbol("fun");
    this.listHead = this.symbol("list");
    for (const name of Object.keys(ARITIES) as Operator[]) this.operators.set(this.symbol(name), name);
  }

  text(value: string): Term {
    return this.terms.literal(this.symbol("text"), value);
  }

  list(items: readonly Term[]): Term {
    return this.terms.apply(this.listHead, items);
  }

  /** How many of the arguments of this head are its own parts. A list has no others. */
  arity(head: Term): number {
    const operator = this.operators.get(head);
    return operator === undefined ? (head === this.listHead ? Number.POSITIVE_INFINITY : 0) : ARITIES[operator];
  }

  /** Whether a binding's variable stands for something: the value of a `let`, or a recursive function. */
  bindsValue(binding: Term): boolean {
    const binder = this.terms.binder(binding);
    return binder !== this.forall && binder !== this.fun;
  }

  build(view: CicTerm): Term {
    const { terms } = this;
    const form = (operator: Operator, ...parts: Term[]): Term => terms.apply(this.symbol(operator), parts);
    const levels = (given: readonly string[]): Term => terms.literal(this.symbol("universe"), given.join(" "));
    const bind = (binder: Term, name: string, domain: Term, body: Term): Term =>
      terms.binding(terms.label(binder, name), domain, body);
    switch (view.kind) {
      case "variable":
        return terms.variable(view.index);
      case "reference":
        return view.levels.length === 0 ? view.symbol : form("at", view.symbol, levels(view.levels));
      case "sort":
        return /^(SProp|Prop|Set)$/.test(view.sort) ? this.symbol(view.sort) : form("Type", levels([view.sort]));
      case "product":
      case "abstraction":
        return bind(view.kind === "product" ? this.forall : this.fun, view.name, view.domain, view.body);
      case "application":
        return terms.apply(view.head, view.operands);
      case "let":
        return form("let", view.value, bind(this.symbol("defined"), view.name, view.type, view.body));
      case "cast":
      case "vmCast":
      case "nativeCast":
        return form(view.kind, view.term, view.type);
      case "match":
      case "invert":
        return form(view.kind, view.family, view.motive, view.subject, this.list(view.branches));
      case "fix":
      case "cofix": {
        const bodies = view.names.reduceRight(
          (body, name) => bind(this.symbol("recursive"), name, NONE, body),
          this.list(view.bodies),
        );
        return form(view.kind, this.text([view.chosen, ...view.decreasing].join(" ")), this.list(view.types), bodies);
      }
      case "project":
        return form("project", view.record, this.text(`${view.field}`), view.subject);
      case "int":
      case "float":
      case "string":
        return form(view.kind, this.text(view.value), view.type);
      case "array":
        return form("array", view.family, this.list(view.elements), view.default, view.type);
      case "instantiate":
        return form("instantiate", view.term, this.list(view.values));
    }
  }

  /** The inverse of `build`. The head of an application is no application. */
  view(term: Term): CicTerm {
    const { terms } = this;
    switch (terms.shape(term)) {
      case VARIABLE:
        return { kind: "variable", index: terms.variableIndex(term) };
      case SYMBOL: {
        const { module, name } = terms.symbolName(term);
        return module === COQ_SYNTAX ? { kind: "sort", sort: name } : { kind: "reference", symbol: term, levels: [] };
      }
      case LITERAL:
        throw new InputError("a text stands where a term is needed");
      case BINDING: {
        const kind = terms.binder(term) === this.forall ? "product" : "abstraction";
        return { kind, name: terms.boundName(term), domain: terms.domain(term), body: terms.body(term) };
      }
      case APPLICATION: {
        const [head, parts] = [terms.head(term), terms.arguments(term)];
        const operator = this.operators.get(head);
        if (operator === undefined) return { kind: "application", head, operands: parts };
        if (parts.length === ARITIES[operator]) return this.construct(operator, parts as [Term, Term, Term, Term]);
        const operands = parts.slice(ARITIES[operator]);
        return { kind: "application", head: operands.reduce((rest) => terms.operator(rest), term), operands };
      }
    }
  }

  private construct(kind: Operator, [first, second, third, fourth]: readonly [Term, Term, Term, Term]): CicTerm {
    const { terms } = this;
    const words = (literal: Term): string[] => terms.literalValue(literal).split(" ").filter(Boolean);
    switch (kind) {
      case "Type":
        return { kind: "sort", sort: terms.literalValue(first) };
      case "at":
        return { kind: "reference", symbol: first, levels: words(second) };
      case "let":
        return { kind, name: terms.boundName(second), value: first, type: terms.domain(second), body: terms.body(second) };
      case "cast":
      case "vmCast":
      case "nativeCast":
        return { kind, term: first, type: second };
      case "match":
      case "invert":
        return { kind, family: first, motive: second, subject: third, branches: terms.arguments(fourth) };
      case "fix":
      case "cofix": {
        const [chosen, ...decreasing] = words(first).map(Number);
        const names: string[] = [];
        let bodies = third;
        for (; terms.shape(bodies) === BINDING; bodies = terms.body(bodies)) names.push(terms.boundName(bodies));
        return { kind, names, types: terms.arguments(second), bodies: terms.arguments(bodies), chosen: chosen!, decreasing };
      }
      case "project":
        return { kind, record: first, field: Number(terms.literalValue(second)), subject: third };
      case "array":
        return { kind, family: first, elements: terms.arguments(second), default: third, type: fourth };
      case "int":
      case "float":
      case "string":
        return { kind, value: terms.literalValue(first), type: second };
      case "instantiate":
        return { kind, term: first, values: terms.arguments(second) };
    }
  }

  private symbol(name: string): Term {
    return this.terms.symbol(COQ_SYNTAX, name);
  }
}
