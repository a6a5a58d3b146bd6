/** The erasure of declarations: clauses T2 to T9 of "Dependently-Typed Higher-Order Logic", and its sketch for polymorphism. */
import { NONE, type Term } from "../../graph/terms.ts";
import { type Constant, GENERATED } from "../../graph/theory.ts";
import { REQUIRES } from "../../logics/dhol/syntax.ts";
import type { Erasure } from "./erasure.ts";
import type { Image, Value } from "./scope.ts";

export const MADE = [{ key: GENERATED, value: NONE }];

/** `symbol` is that of `constant`. */
export function eraseDeclaration(erasure: Erasure, symbol: Term, constant: Constant): Constant[] {
  const { dhol, scope } = erasure;
  const { terms } = dhol;
  const { name, type } = constant;
  scope.begin();
  // T9
  if (dhol.formulaOf(constant) !== NONE)
    return [{ ...constant, type: dhol.form("$istrue", erasure.term(dhol.formulaOf(constant))) }];
  const axioms = (laws: Readonly<Record<string, Term>>): Constant[] =>
    Object.entries(laws).flatMap(([step, law]) =>
      law === dhol.truth ? [] : dhol.formulaDeclaration(erasure.names.fresh(name, step), "axiom", law, MADE),
    );
  if (!erasure.hasRelations) return [{ ...constant, type: erasure.type(type) }];
  if (!dhol.isKind(type)) {
    // T5
    const declared = { ...constant, type: erasure.declaredType(type) };
    // A constant over a small universe need have no value at a larger type, so nothing is said of its values.
    if (!erasure.signature.holdsOfAllTypes(constant)) return [declared];
    // T6
    const typing = erasure.overTypes("!", type, (rest, images) =>
      erasure.member(rest, () =>
        terms.apply(symbol, [...images.map(({ value }) => value()), ...images.map(({ relation }) => relation!())]),
      ),
    );
    return [declared, ...axioms({ typing })];
  }
  // T2
  const erased = { ...constant, type: dhol.arrow(...Array.from({ length: dhol.typeParameters(type) + 1 }, () => dhol.kind)) };
  if (type === dhol.kind && erasure.isSimple(symbol)) return [erased];
  const family = new Family(erasure, symbol, type);
  const predicate = dhol.symbolDeclaration(
    terms.symbolName(erasure.predicateOf(symbol)).name,
    family.predicateType(type, []),
    MADE,
  );
  return [erased, predicate, ...axioms({ law: family.law(), congruence: family.congruence() })];
}

class Family {
  private readonly erasure: Erasure;
  private readonly symbol: Term;
  private readonly kind: Term;
  private readonly isUnary: boolean;

  constructor(erasure: Erasure, symbol: Term, kind: Term) {
    [this.erasure, this.symbol, this.kind, this.isUnary] = [erasure, symbol, kind, erasure.isUnary(symbol)];
  }

  /** T3 */
  predicateType(kind: Term, images: readonly Image[]): Term {
    const { erasure } = this;
    const { dhol, scope } = erasure;
    if (dhol.typeParameters(kind) > 0)
      return scope.bind("!>", "A", dhol.kind, (value) => {
        const image = { value, isType: true };
        return scope.under(image, () => this.predicateType(dhol.terms.body(kind), [...images, image]));
      });
    const own = this.typeAt(images);
    const indices = (rest: Term): Term => {
      if (dhol.formOf(rest) === REQUIRES) return indices(dhol.terms.argument(rest));
      if (rest === dhol.kind) return this.isUnary ? dhol.arrow(own(), dhol.bool) : erasure.relationType(own);
      return scope.bind("!>", "", erasure.type(dhol.terms.domain(rest)), (value) =>
        scope.under({ value, isType: false }, () => indices(dhol.terms.body(rest))),
      );
    };
    const relations = (at: number): Term =>
      at === images.length
        ? indices(kind)
        : scope.bind("!>", "", erasure.relationType(images[at]!.value), () => relations(at + 1));
    return relations(0);
  }

  /** T4; or for a family over types, that its relation is a partial equivalence. */
  law(): Term {
    const { erasure } = this;
    const { dhol, scope } = erasure;
    if (this.isUnary) return dhol.truth;
    return this.overIndices(false, (own, r) => {
      if (dhol.typeParameters(this.kind) > 0) return erasure.isPer(own, r);
      return scope.forall("U", own(), (u) =>
        scope.forall("V", own(), (v) => dhol.implies(r(u, v), dhol.form("@=", own(), u(), v()))),
      );
    });
  }

  /** The paper takes related indices to be equal. Functions and classes need not be, so this says that they give the same type. */
  congruence(): Term {
    const { dhol, scope } = this.erasure;
    return this.overIndices(true, (own, left, right) =>
      scope.forall("U", own(), (u) => {
        const carried = (v: Value): Term => (left(u, v) === right(u, v) ? dhol.truth : dhol.implies(left(u, v), right(u, v)));
        return this.isUnary ? carried(u) : scope.forall("V", own(), carried);
      }),
    );
  }

  private typeAt(images: readonly Image[]): Value {
    return () =>
      this.erasure.dhol.terms.apply(
        this.symbol,
        images.map(({ value }) => value()),
      );
  }

  /** Quantifies over the family's arguments; if `paired`, over two related ones for each index that is a function, or is not flat. */
  private overIndices(
    paired: boolean,
    body: (own: Value, ...relations: [(u: Value, v: Value) => Term, (u: Value, v: Value) => Term]) => Term,
  ): Term {
    const { erasure } = this;
    const { dhol, scope } = erasure;
    const { terms } = dhol;
    const formula = erasure.overTypes("!", this.kind, (start, images) => {
      const leading = [...images.map(({ value }) => value), ...images.map(({ relation }) => relation!)];
      const relation = (indices: readonly Value[]) => (u: Value, v: Value) =>
        terms.apply(
          erasure.predicateOf(this.symbol),
          [...leading, ...indices, u, ...(this.isUnary ? [] : [v])].map((value) => value()),
        );
      const walk = (rest: Term, xs: readonly Value[], ys: readonly Value[]): Term => {
        if (dhol.formOf(rest) === REQUIRES) return walk(terms.argument(rest), xs, ys);
        if (rest === dhol.kind) return body(this.typeAt(images), relation(xs), relation(ys));
        const domain = terms.domain(rest);
        return scope.forall(terms.boundName(rest), erasure.type(domain), (x) => {
          const next = (y: Value): Term =>
            scope.under({ value: x, isType: false }, () => walk(terms.body(rest), [...xs, x], [...ys, y]));
          if (!paired || (erasure.isFlat(domain) && dhol.binderOf(domain) !== "!>")) return next(x);
          return scope.forall("Y", erasure.type(domain), (y) => dhol.implies(erasure.extensionally(domain, x, y), next(y)));
        });
      };
      return walk(start, [], []);
    });
    return formula;
  }
}
