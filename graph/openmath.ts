/**
 * All of OpenMath in the five shapes of terms, for theories whose logic we need not know. Nothing is lost, metadata included, and
 * whatever maps symbols to terms applies to these objects as it does to any others. The symbols of MMT's module expressions are here too.
 */
import { APPLICATION, NONE, SYMBOL, type Term, type Terms } from "./terms.ts";
import { LOGICS, URTHEORIES } from "./uri.ts";

const ENCODING = `${LOGICS}?OpenMath`;
export const MODULE_EXPRESSIONS = `${URTHEORIES}?ModExp`;

export interface BoundVariable {
  readonly name: string;
  /** Both lie under the variables before this one, and may be `NONE`. */
  readonly type: Term;
  readonly definiens: Term;
  /** Its metadata and notation, as XML. */
  readonly markup: string;
}

/** What a term that is not a plain symbol, variable, literal or binding stands for. */
export type Construct =
  | { readonly kind: "application"; readonly head: Term; readonly operands: readonly Term[] }
  | {
      readonly kind: "binding";
      readonly binder: Term;
      readonly variables: readonly BoundVariable[];
      readonly bodies: readonly Term[];
    }
  | { readonly kind: "annotated"; readonly metadata: string; readonly term: Term }
  | { readonly kind: "attribution"; readonly pairs: readonly Term[]; readonly term: Term }
  | { readonly kind: "label"; readonly variable: BoundVariable }
  /** A variable that nothing in the term binds. */
  | { readonly kind: "free"; readonly name: string }
  /** A literal whose type is not a symbol. */
  | { readonly kind: "literal"; readonly type: Term; readonly value: string }
  /** XML that holds no symbol. */
  | { readonly kind: "verbatim"; readonly markup: string };

type Marker = Construct["kind"] | "text" | "variable" | "declaration" | "bodies" | "absent";

export class OpenMath {
  readonly terms: Terms;

  constructor(terms: Terms) {
    this.terms = terms;
  }

  /** Text as a term, for attributes and annotations. */
  text(value: string): Term {
    return this.terms.literal(this.marker("text"), value);
  }

  build(construct: Construct): Term {
    const { terms } = this;
    const marked = (...operands: Term[]): Term => terms.apply(this.marker(construct.kind), operands);
    switch (construct.kind) {
      case "application": {
        // Currying alone would merge `(f a) b` with `f a b`, and `f()` with `f`.
        const { head, operands } = construct;
        const plain = terms.shape(head) !== APPLICATION && operands.length > 0;
        return terms.apply(plain ? head : marked(head), operands);
      }
      case "binding": {
        const { binder, variables, bodies } = construct;
        const scope = variables.reduceRight(
          (body, variable) => terms.binding(terms.label(this.marker("variable"), variable.name), this.domainOf(variable), body),
          terms.apply(this.marker("bodies"), bodies),
        );
        return marked(binder, scope);
      }
      case "annotated":
        return marked(this.text(construct.metadata), construct.term);
      case "attribution":
        return terms.apply(marked(construct.term), construct.pairs);
      case "label":
        return marked(this.text(construct.variable.name), this.domainOf(construct.variable) || this.marker("absent"));
      case "free":
        return marked(this.text(construct.name));
      case "literal":
        return marked(construct.type, this.text(construct.value));
      case "verbatim":
        return marked(this.text(construct.markup));
    }
  }

  /** The inverse of `build`, for a term of the shape `APPLICATION`. */
  construct(term: Term): Construct {
    const { terms } = this;
    const head = terms.head(term);
    const operands = terms.arguments(term);
    const [first = NONE, second = NONE] = operands;
    const kind = this.markerOf(head);
    const fixed = kind === undefined ? undefined : FIXED_ARITIES[kind];
    // A morphism has put a construct at the head of an application.
    if (fixed !== undefined && operands.length > fixed)
      return { kind: "application", head: terms.apply(head, operands.slice(0, fixed)), operands: operands.slice(fixed) };
    switch (kind) {
      case "application":
        return { kind, head: first, operands: operands.slice(1) };
      case "binding": {
        const variables: BoundVariable[] = [];
        let scope = second;
        for (; this.markerOf(terms.head(scope)) !== "bodies"; scope = terms.body(scope))
          variables.push(this.variableOf(terms.boundName(scope), terms.domain(scope)));
        return { kind, binder: first, variables, bodies: terms.arguments(scope) };
      }
      case "annotated":
        return { kind, metadata: terms.literalValue(first), term: second };
      case "attribution":
        return { kind, term: first, pairs: operands.slice(1) };
      case "label":
        return { kind, variable: this.variableOf(terms.literalValue(first), this.present(second)) };
      case "free":
        return { kind, name: terms.literalValue(first) };
      case "literal":
        return { kind, type: first, value: terms.literalValue(second) };
      case "verbatim":
        return { kind, markup: terms.literalValue(first) };
      default:
        return { kind: "application", head, operands };
    }
  }

  /** A term without the metadata on its root. */
  bare(term: Term): Term {
    const { terms } = this;
    let bare = term;
    while (terms.shape(bare) === APPLICATION && this.markerOf(terms.head(bare)) === "annotated") {
      const construct = this.construct(bare);
      if (construct.kind !== "annotated") break;
      bare = construct.term;
    }
    return bare;
  }

  /** The operator's name and the operands of a module expression such as a composition. */
  moduleExpression(term: Term): { readonly operator: string; readonly operands: readonly Term[] } | undefined {
    const { terms } = this;
    const bare = this.bare(term);
    const construct = terms.shape(bare) === APPLICATION ? this.construct(bare) : undefined;
    const head = construct?.kind === "application" ? this.bare(construct.head) : NONE;
    if (construct?.kind !== "application" || terms.shape(head) !== SYMBOL) return undefined;
    const { module, name } = terms.symbolName(head);
    return module === MODULE_EXPRESSIONS ? { operator: name, operands: construct.operands } : undefined;
  }

  private marker(name: Marker): Term {
    return this.terms.symbol(ENCODING, name);
  }

  private markerOf(term: Term): Marker | undefined {
    const symbol = this.terms.shape(term) === SYMBOL ? this.terms.symbolName(term) : undefined;
    return symbol?.module === ENCODING ? (symbol.name as Marker) : undefined;
  }

  private present(term: Term): Term {
    return this.markerOf(term) === "absent" ? NONE : term;
  }

  private domainOf({ type, definiens, markup }: BoundVariable): Term {
    if (definiens === NONE && markup === "") return type;
    const absent = this.marker("absent");
    return this.terms.apply(this.marker("declaration"), [type || absent, definiens || absent, this.text(markup)]);
  }

  private variableOf(name: string, domain: Term): BoundVariable {
    const { terms } = this;
    if (this.markerOf(terms.head(domain)) !== "declaration") return { name, type: domain, definiens: NONE, markup: "" };
    const [type, definiens, markup] = terms.arguments(domain);
    return { name, type: this.present(type!), definiens: this.present(definiens!), markup: terms.literalValue(markup!) };
  }
}

const FIXED_ARITIES: Partial<Record<Marker, number>> = { binding: 2, annotated: 2, label: 2, free: 1, literal: 2, verbatim: 1 };
