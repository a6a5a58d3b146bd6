/**
 * Keeps a locked constant from unfolding. A library locks `c` by sealing it beside the law `c = body`. The hidden proof of the law
 * needs the value of `c`, so `c` cannot be opaque; but if it unfolds, a checker computes with `body` wherever `c` occurs.
 * So `c` is defined as a match on a key, which is an opaque proof of `hidden = hidden`. The match is stuck, and the law is proved by
 * taking the key apart. SSReflect's `locked_with` works in the same way.
 *
 *     c!key : hidden = hidden := eq_refl, opaque
 *     c     := match c!key with eq_refl => hidden end
 *     law   := match c!key as k return (match k with eq_refl => hidden end = body) with eq_refl => hidden law end
 */
import type { Lookups } from "../../graph/lookup.ts";
import { type Scope, scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant } from "../../graph/theory.ts";
import { available } from "../../graph/theory-graph.ts";
import { rewrite, SymbolFinder } from "../../graph/traversal.ts";
import { isFoundation } from "../../graph/uri.ts";
import { factOf } from "../../logics/cic/declarations.ts";
import type { Seals } from "../../logics/cic/seals.ts";
import type { Cic } from "../../logics/cic/syntax.ts";

/** A locked field. Its terms have flat names, and so can be written as they are. */
export interface Lock {
  readonly key: { readonly name: string; readonly type: Term; readonly proof: Term };
  /** What defines the field. */
  readonly value: Term;
  /** The proof of a law with this statement, given the hidden proof. */
  proofOf(statement: Term, hidden: Term): Term;
}

/** `eq A`, with its constructor applied to `A` too. */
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
    const symbol = this.cic.terms.symbol(home.uri, field.name);
    const laws = attributeOf(field, "polymorphic") === undefined ? this.seals.lawsOf(home, field) : [];
    const [equality] = laws
      .filter(({ type }) => this.isKnownAt(home, field, this.cic.terms.arguments(type)[0] ?? NONE, this.cic.terms.head(type)))
      .flatMap((law) => available(() => this.equalityOf(symbol, law.type)));
    if (equality === undefined || laws.some((law) => this.byLaw.has(law))) return undefined;
    const lock = this.build(this.flat(symbol), this.flat(field.type), hidden, equality);
    for (const law of laws) this.byLaw.set(law, lock);
    return lock;
  }

  /** The lock of the field that `law` is about, if there is one. */
  about(law: Constant): Lock | undefined {
    return this.byLaw.get(law);
  }

  /** Whether some terms mention only what is declared before a field, where its key will stand. */
  private isKnownAt({ unit, names }: Scope, field: Constant, ...roots: Term[]): boolean {
    const { modules } = scopesOf(unit);
    return new SymbolFinder(unit.terms).symbolsOf(roots).every((symbol) => {
      const { module, name } = unit.terms.symbolName(symbol);
      return (modules.get(module)?.names.get(name) ?? -1) < names.get(field.name)!;
    });
  }

  /** The equality of a statement `field = …`; or none, if the statement has another form. */
  private equalityOf(field: Term, statement: Term): Equality[] {
    const { terms } = this.cic;
    const head = terms.head(statement);
    const [carrier, left, ...rest] = terms.arguments(statement);
    if (left !== field || rest.length !== 1 || terms.shape(head) !== SYMBOL) return [];
    const { module, name } = terms.symbolName(head);
    if (name !== "eq" || isFoundation(module)) return [];
    const { home, declaration } = this.lookups.item(head);
    const facts = declaration.kind === "constant" ? factOf(home.unit.terms, declaration, "inductive") : undefined;
    if (facts?.parameters !== 2 || facts.constructors.length !== 1 || (facts.eliminates ?? "Type") !== "Type") return [];
    const atCarrier = (symbol: Term): Term => this.flat(terms.application(symbol, carrier!));
    return [{ relation: atCarrier(head), reflexivity: atCarrier(terms.symbol(module, facts.constructors[0]!)) }];
  }

  private build(field: Term, type: Term, hidden: Term, { relation, reflexivity }: Equality): Lock {
    const { cic } = this;
    const { terms } = cic;
    const { module, name } = terms.symbolName(field);
    const key = terms.symbol(module, `${name}!key`);
    const family = terms.application(relation, hidden);
    // `result` lies under the other side of the equation and the key, which is variable 0.
    const match = (subject: Term, result: Term, branch: Term): Term => {
      const overKey = cic.build({
        kind: "abstraction",
        name: "key",
        domain: terms.application(family, terms.variable(0)),
        body: result,
      });
      const motive = cic.build({ kind: "abstraction", name: "other", domain: terms.argument(relation), body: overKey });
      return cic.build({ kind: "match", family, motive, subject, branches: [branch] });
    };
    const overAnyKey = (statement: Term): Term =>
      rewrite(terms, statement, (part, depth) => (part === field ? match(terms.variable(depth), type, hidden) : undefined));
    return {
      key: { name: `${name}!key`, type: terms.application(family, hidden), proof: terms.application(reflexivity, hidden) },
      value: match(key, type, hidden),
      proofOf: (statement, proof) => match(key, overAnyKey(statement), proof),
    };
  }
}
