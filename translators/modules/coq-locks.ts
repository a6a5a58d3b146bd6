/**
 * Keeps a locked constant from unfolding. A library locks `c` by sealing it beside the law `c x… = body`. The hidden proof of the law
 * needs the value of `c`, so `c` cannot be opaque; but if it unfolds, a checker computes with `body` wherever `c` occurs.
 * So `c` is defined as a match on a key, which is an opaque proof of a trivial equation. The match is stuck, and the law is proved
 * by taking the key apart. SSReflect's `locked_with` works in the same way.
 *
 *     c!key : ⊥ = ⊥ := eq_refl, opaque
 *     c     := match c!key with eq_refl => hidden end
 *     law   := match c!key as k return (match k with eq_refl => hidden end = body) with eq_refl => hidden law end
 *
 * The equation is between propositions, which every universe holds, so it asks for no constraint.
 */
import type { Lookups } from "../../graph/lookup.ts";
import type { Scope } from "../../graph/scopes.ts";
import { BINDING, SYMBOL, type Term } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import { available } from "../../graph/theory-graph.ts";
import { rewrite } from "../../graph/traversal.ts";
import { isFoundation } from "../../graph/uri.ts";
import { factOf } from "../../logics/cic/declarations.ts";
import type { Seals } from "../../logics/cic/seals.ts";
import { Cic } from "../../logics/cic/syntax.ts";

/** A locked field. Its terms have flat names, and so can be written as they are. */
export interface Lock {
  readonly key: { readonly name: string; readonly type: Term; readonly proof: Term };
  /** What defines the field. */
  readonly value: Term;
  /** The proof of a law with this statement, given the hidden proof. */
  proofOf(statement: Term, hidden: Term): Term;
}

/** The flat names of `eq` and of its constructor. */
interface Equality {
  readonly relation: Term;
  readonly reflexivity: Term;
}

export class Locks {
  private readonly cic: Cic;
  private readonly lookups: Lookups;
  private readonly seals: Seals;
  private readonly flat: (term: Term) => Term;
  /** By the field of the law. Each law follows the field that it is about. */
  private readonly byLaw = new Map<Constant, Lock>();

  constructor(cic: Cic, lookups: Lookups, seals: Seals, flat: (term: Term) => Term) {
    this.cic = cic;
    this.lookups = lookups;
    this.seals = seals;
    this.flat = flat;
  }

  /** Locks a field that would unfold, if only laws need its value, one of them is its equation, and none is another lock's. */
  lock(home: Scope, field: Constant, hidden: Term): Lock | undefined {
    const laws = factOf(this.cic.terms, field, "polymorphic") === undefined ? this.seals.lawsOf(home, field) : [];
    const [equality] = laws.flatMap((law) => available(() => this.equalityOf(home, field, law.type)));
    if (equality === undefined || laws.some((law) => this.byLaw.has(law))) return undefined;
    const lock = this.build(this.flat(this.cic.terms.symbol(home.uri, field.name)), this.flat(field.type), hidden, equality);
    for (const law of laws) this.byLaw.set(law, lock);
    return lock;
  }

  /** The lock of the field that `law` is about, if there is one. */
  about(law: Constant): Lock | undefined {
    return this.byLaw.get(law);
  }

  /** The equality of a statement `∀ x…, field … = …`. There is none if it has another form, or is declared after the field. */
  private equalityOf(home: Scope, field: Constant, statement: Term): Equality[] {
    const { terms } = this.cic;
    if (terms.shape(statement) === BINDING) return this.equalityOf(home, field, terms.body(statement));
    const head = terms.head(statement);
    const operands = terms.arguments(statement);
    if (operands.length !== 3 || terms.head(operands[1]!) !== terms.symbol(home.uri, field.name)) return [];
    const relation = terms.shape(head) === SYMBOL ? terms.symbolName(head) : undefined;
    if (relation?.name !== "eq" || isFoundation(relation.module)) return [];
    const found = this.lookups.item(head);
    const isLater = found.home.unit === home.unit && found.home.names.get("eq")! > home.names.get(field.name)!;
    const reflexivity =
      isLater || found.declaration.kind !== "constant" ? undefined : reflexivityOf(found.home, found.declaration);
    if (reflexivity === undefined) return [];
    return [{ relation: this.flat(head), reflexivity: this.flat(terms.symbol(relation.module, reflexivity)) }];
  }

  private build(field: Term, type: Term, hidden: Term, { relation, reflexivity }: Equality): Lock {
    const { cic } = this;
    const { terms } = cic;
    const { module, name } = terms.symbolName(field);
    const key = terms.symbol(module, `${name}!key`);
    const prop = cic.build({ kind: "sort", sort: "Prop" });
    const falsity = cic.build({ kind: "product", name: "P", domain: prop, body: terms.variable(0) });
    const family = terms.apply(relation, [prop, falsity]);
    // `result` lies under the other side of the equation and the key, which is variable 0.
    const match = (subject: Term, result: Term, branch: Term): Term => {
      const overKey = cic.build({
        kind: "abstraction",
        name: "key",
        domain: terms.application(family, terms.variable(0)),
        body: result,
      });
      const motive = cic.build({ kind: "abstraction", name: "other", domain: prop, body: overKey });
      return cic.build({ kind: "match", family, motive, subject, branches: [branch] });
    };
    const overAnyKey = (statement: Term): Term =>
      rewrite(terms, statement, (part, depth) => (part === field ? match(terms.variable(depth), type, hidden) : undefined));
    return {
      key: { name: `${name}!key`, type: terms.application(family, falsity), proof: terms.apply(reflexivity, [prop, falsity]) },
      value: match(key, type, hidden),
      proofOf: (statement, proof) => match(key, overAnyKey(statement), proof),
    };
  }
}

/** The label of the constructor of an equality over `Type` that may be taken apart into any sort. Any other constant has none. */
function reflexivityOf({ unit }: Scope, relation: Constant): string | undefined {
  const { terms } = unit;
  const facts = factOf(terms, relation, "inductive");
  if (facts?.parameters !== 2 || facts.constructors.length !== 1 || (facts.eliminates ?? "Type") !== "Type") return undefined;
  const carriers = terms.shape(relation.type) === BINDING ? new Cic(terms).view(terms.domain(relation.type)) : undefined;
  return carriers?.kind === "sort" && !["SProp", "Prop", "Set"].includes(carriers.sort) ? facts.constructors[0] : undefined;
}
