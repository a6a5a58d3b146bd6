/**
 * The erasure of types and terms: definition 4.1 of "Dependently-Typed Higher-Order Logic", whose clause numbers are cited, with section 7
 * of "Subtyping in Dependently-Typed Higher-Order Logic". The shortcut gives a simple type equality for its relation. It also builds T4
 * in: `a* x u v` is `a° x u ∧ u = v`, so an equation between well-typed terms stays one, which provers can rewrite with.
 */
import { BINDING, NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { BASE_TYPES, type Dhol, QUOTIENT, REFINEMENT, REQUIRES } from "../../logics/dhol/syntax.ts";
import type { Names } from "./names.ts";
import type { Image, Scope, Value } from "./scope.ts";

export interface Signature {
  readonly shortcut: boolean;
  /** No type of the problem has an index, a subtype, or room to be empty. */
  readonly isSimplyTyped: boolean;
  readonly weakChoice: boolean;
  typeOf(symbol: Term): Term;
  /** Whether a base type without arguments has an element. */
  isInhabited(symbol: Term): boolean;
  /** Whether a declaration holds at every type that its type variables may stand for in the result. */
  holdsOfAllTypes(constant: Constant): boolean;
  /** `@+` or `@-` over a type of the result, with a predicate. */
  choose(binder: string, type: Term, predicate: Term): Term;
}

const UNUSED: Image = { value: () => NONE, isType: false };

export class Erasure {
  readonly scope: Scope;
  readonly dhol: Dhol;
  readonly signature: Signature;
  readonly names: Names;
  /** Whether a type variable comes with a relation, which says what its elements are and when they are equal. */
  readonly hasRelations: boolean;

  constructor(scope: Scope, signature: Signature, names: Names) {
    this.scope = scope;
    this.dhol = scope.dhol;
    this.signature = signature;
    this.names = names;
    this.hasRelations = !(signature.isSimplyTyped && signature.shortcut);
  }

  /** `a*`, or `a°` for a family that has T4 built in. */
  predicateOf(family: Term): Term {
    const { module, name } = this.dhol.terms.symbolName(family);
    return this.dhol.terms.symbol(module, this.names.companion(name, this.isUnary(family) ? "has" : "per"));
  }

  /** T4 at a type with type parameters would make the theory inconsistent. */
  isUnary(family: Term): boolean {
    return this.signature.shortcut && this.dhol.typeParameters(this.signature.typeOf(family)) === 0;
  }

  /** Its relation is equality. */
  isSimple(type: Term): boolean {
    const { dhol, signature } = this;
    const { terms } = dhol;
    this.scope.spend();
    if (BASE_TYPES.includes(dhol.formOf(type))) return true;
    if (!signature.shortcut || signature.isSimplyTyped) return signature.shortcut;
    if (dhol.binderOf(type) === "!>") return this.isSimple(terms.domain(type)) && this.isSimple(terms.body(type));
    return terms.shape(type) === SYMBOL && signature.isInhabited(type);
  }

  /** What its relation relates is equal. */
  isFlat(type: Term): boolean {
    const { dhol } = this;
    const [form, head] = [dhol.formOf(type), dhol.terms.head(type)];
    if (form === REFINEMENT) return this.isFlat(dhol.operands(type)[0]);
    return (
      this.isSimple(type) ||
      (form === "" && dhol.terms.shape(head) === SYMBOL && dhol.typeParameters(this.signature.typeOf(head)) === 0)
    );
  }

  type(type: Term): Term {
    const { dhol, scope } = this;
    const { terms } = dhol;
    const [form, head] = [dhol.formOf(type), terms.head(type)];
    scope.spend();
    // T13
    if (form === "!>") {
      const isType = terms.domain(type) === dhol.kind;
      const erased = (value: Value): Term => scope.under({ value, isType }, () => this.type(terms.body(type)));
      return scope.bind(form, isType ? terms.boundName(type) : "", this.type(terms.domain(type)), erased);
    }
    if (form.startsWith("$$")) return this.type(dhol.operands(type)[Number(form === REQUIRES)]!);
    if (form !== "") return type;
    if (terms.shape(type) === VARIABLE) return scope.imageOf(type).value();
    // T11
    return terms.apply(
      head,
      this.typeArguments(type).map((operand) => this.type(operand)),
    );
  }

  term(term: Term): Term {
    const { dhol, scope } = this;
    const { terms } = dhol;
    scope.spend();
    if (terms.shape(term) === BINDING) return this.binding(term);
    if (terms.shape(term) === VARIABLE) return scope.imageOf(term).value();
    const [head, operands] = [terms.head(term), dhol.operands(term)];
    if (head === term) return term;
    // T18
    if (dhol.formOf(term) === "@=")
      return this.equation(operands[0], scope.kept(this.term(operands[1])), scope.kept(this.term(operands[2])));
    // T17
    const types = dhol.formOf(term) === "" && terms.shape(head) === SYMBOL ? this.typeArguments(term) : [];
    return terms.apply(this.term(head), [
      ...this.erasedTypeArguments(types),
      ...operands.slice(types.length).map((operand) => this.term(operand)),
    ]);
  }

  /**
   * The erasure of a constant's declared type. A polymorphic constant takes the relation of each type argument too, which the paper's
   * sketch does not have. Otherwise all types with one erasure would share one instance, and an axiom such as
   * `∀α x y. eq α x y ⇔ x = y` would say that all their relations agree.
   */
  declaredType(type: Term, variables: readonly Value[] = []): Term {
    const { dhol, scope } = this;
    const { terms } = dhol;
    if (dhol.typeParameters(type) > 0)
      return scope.bind("!>", terms.boundName(type) || "A", dhol.kind, (value) =>
        scope.under({ value, isType: true }, () => this.declaredType(terms.body(type), [...variables, value])),
      );
    const [first, ...others] = this.hasRelations ? variables : [];
    return first === undefined
      ? this.type(type)
      : scope.bind("!>", "", this.relationType(first), () => this.declaredType(type, others));
  }

  /** `A* s s` */
  member(type: Term, s: Value): Term {
    const { dhol, scope } = this;
    const { terms } = dhol;
    if (this.isSimple(type)) return dhol.truth;
    const [form, [first, second]] = [dhol.formOf(type), dhol.operands(type)];
    if (form === REFINEMENT) return dhol.and(this.member(first, s), scope.applied(this.term(second), s()));
    if (form === REQUIRES) return dhol.implies(this.term(first), this.member(second, s));
    // The relation of a quotient is reflexive.
    if (form === QUOTIENT) return this.member(first, s);
    if (this.isPointwise(type)) return this.pointwise(type, (x) => this.member(terms.body(type), () => scope.applied(s(), x())));
    return form === "" && this.signature.shortcut && this.isFlat(type)
      ? terms.application(this.predicate(type), s())
      : this.relation(type, s, s);
  }

  /** `A* s t` */
  relation(type: Term, s: Value, t: Value): Term {
    const { dhol, scope } = this;
    const { terms } = dhol;
    // T16
    if (this.isSimple(type) || (this.signature.shortcut && this.isFlat(type)))
      return dhol.and(this.member(type, s), dhol.form("@=", this.type(type), s(), t()));
    const [form, [first, second]] = [dhol.formOf(type), dhol.operands(type)];
    if (form === REFINEMENT)
      return dhol.and(this.relation(first, s, t), ...[s, t].map((side) => scope.applied(this.term(second), side())));
    if (form === QUOTIENT)
      return dhol.and(scope.applied(this.term(second), s(), t()), this.member(first, s), this.member(first, t));
    if (form === REQUIRES) return dhol.implies(this.term(first), this.relation(second, s, t));
    // T12
    if (form !== "!>") return terms.apply(this.predicate(type), [s(), t()]);
    // T14
    const [domain, name] = [terms.domain(type), terms.boundName(type)];
    const results = (x: Value, y: Value): Term =>
      this.relation(
        terms.body(type),
        () => scope.applied(s(), x()),
        () => scope.applied(t(), y()),
      );
    if (this.isPointwise(type)) return this.pointwise(type, (x) => results(x, x));
    return scope.forall(name, this.type(domain), (x) =>
      scope.forall("Y", this.type(domain), (y) =>
        dhol.implies(
          this.relation(domain, x, y),
          scope.under({ ...UNUSED, value: x }, () => results(x, y)),
        ),
      ),
    );
  }

  /** The same, with even simple functions compared point by point. Provers are slow to find that step. */
  extensionally(type: Term, s: Value, t: Value): Term {
    const { dhol, scope } = this;
    if (!this.isPointwise(type)) return this.relation(type, s, t);
    return this.pointwise(type, (x) =>
      this.extensionally(
        dhol.terms.body(type),
        () => scope.applied(s(), x()),
        () => scope.applied(t(), x()),
      ),
    );
  }

  /** `∀α⃗ α⃗*. isPer α⃗* ⇒ …`, or the like with ∃, for the leading type variables of `term`. `inner` gets what lies under them. */
  overTypes(
    binder: "!" | "?",
    term: Term,
    inner: (rest: Term, images: readonly Image[]) => Term,
    images: readonly Image[] = [],
  ): Term {
    const { dhol, scope } = this;
    const { terms } = dhol;
    if ([binder, "!>"].includes(dhol.binderOf(term)) && terms.domain(term) === dhol.kind)
      return scope.bind(binder, terms.boundName(term) || "A", dhol.kind, (value) => {
        const image = { value, isType: true };
        return scope.under(image, () => this.overTypes(binder, terms.body(term), inner, [...images, image]));
      });
    const next = this.hasRelations ? images.find(({ relation }) => relation === undefined) : undefined;
    if (next === undefined) return inner(term, images);
    return scope.bind(binder, "R", this.relationType(next.value), (relation) => {
      next.relation = relation;
      const [law, rest] = [
        this.isPer(next.value, (u, v) => terms.apply(relation(), [u(), v()])),
        this.overTypes(binder, term, inner, images),
      ];
      return binder === "!" ? dhol.implies(law, rest) : dhol.and(law, rest);
    });
  }

  relationType(type: Value): Term {
    return this.scope.bind("!>", "", type(), () => this.scope.bind("!>", "", type(), () => this.dhol.bool));
  }

  isPer(type: Value, r: (u: Value, v: Value) => Term): Term {
    const { dhol, scope } = this;
    const transitive = (u: Value, v: Value): Term => scope.forall("W", type(), (w) => dhol.implies(r(v, w), r(u, w)));
    return scope.forall("U", type(), (u) =>
      scope.forall("V", type(), (v) => dhol.implies(r(u, v), dhol.and(r(v, u), transitive(u, v)))),
    );
  }

  private typeArguments(term: Term): Term[] {
    const { terms } = this.dhol;
    return terms.arguments(term).slice(0, this.dhol.typeParameters(this.signature.typeOf(terms.head(term))));
  }

  /** The erasures of some types, and then their relations if type variables have any. */
  private erasedTypeArguments(types: readonly Term[]): Term[] {
    const { scope } = this;
    const relationOf = (type: Term): Term =>
      scope.bind("^", "U", this.type(type), (u) => scope.bind("^", "V", this.type(type), (v) => this.relation(type, u, v)));
    return [...types.map((type) => this.type(type)), ...(this.hasRelations ? types.map(relationOf) : [])];
  }

  /** The predicate of a base type or a type variable, with all but the elements that it is about. */
  private predicate(type: Term): Term {
    const { dhol, scope } = this;
    const { terms } = dhol;
    if (terms.shape(type) === VARIABLE) return scope.imageOf(type).relation!();
    const types = this.typeArguments(type);
    const indices = terms.arguments(type).slice(types.length);
    return terms.apply(this.predicateOf(terms.head(type)), [
      ...this.erasedTypeArguments(types),
      ...indices.map((index) => this.term(index)),
    ]);
  }

  private isPointwise(type: Term): boolean {
    return this.signature.shortcut && this.dhol.binderOf(type) === "!>" && this.isFlat(this.dhol.terms.domain(type));
  }

  private pointwise(product: Term, body: (x: Value) => Term): Term {
    const { dhol, scope } = this;
    const domain = dhol.terms.domain(product);
    return scope.forall(dhol.terms.boundName(product), this.type(domain), (x) =>
      dhol.implies(
        this.member(domain, x),
        scope.under({ ...UNUSED, value: x }, () => body(x)),
      ),
    );
  }

  /** `A* s t`, given that both sides have the type. */
  private equation(type: Term, s: Value, t: Value): Term {
    const { dhol, scope } = this;
    if (!this.signature.shortcut) return this.relation(type, s, t);
    const [form, [first, second]] = [dhol.formOf(type), dhol.operands(type)];
    if (this.isFlat(type)) return dhol.form("@=", this.type(type), s(), t());
    if (form === REFINEMENT) return this.equation(first, s, t);
    if (form === QUOTIENT) return scope.applied(this.term(second), s(), t());
    if (!this.isPointwise(type)) return this.relation(type, s, t);
    return this.pointwise(type, (x) =>
      this.equation(
        dhol.terms.body(type),
        () => scope.applied(s(), x()),
        () => scope.applied(t(), x()),
      ),
    );
  }

  private binding(term: Term): Term {
    const { dhol, scope, signature } = this;
    const { terms } = dhol;
    const [binder, name, domain] = [dhol.binderOf(term), terms.boundName(term) || "X", terms.domain(term)];
    if (domain === dhol.kind) return this.overTypes(binder as "!" | "?", term, (rest) => this.term(rest));
    const body = (value: Value): Term => scope.under({ ...UNUSED, value }, () => this.term(terms.body(term)));
    const guarded = (as: string, formula: (x: Value) => Term = body): Term =>
      scope.bind(as, name, this.type(domain), (x) => {
        const guard = this.member(domain, x);
        return guard === dhol.truth ? formula(x) : dhol.form(as === "!" ? "=>" : "&", guard, formula(x));
      });
    // T17, and example 4.2
    if (binder === "^") return scope.bind(binder, name, this.type(domain), body);
    if (binder === "!" || binder === "?") return guarded(binder);
    // T19. Weak choice gives some element where there is no witness; the paper's clause names which, and no proof rule can tell.
    const isWeak = signature.weakChoice && binder === "@+" && this.member(domain, () => dhol.truth) !== dhol.truth;
    const predicate = guarded("^", isWeak ? (x) => dhol.form("=>", guarded("?"), body(x)) : body);
    return signature.choose(this.isFlat(domain) ? binder : "@+", this.type(domain), predicate);
  }
}
