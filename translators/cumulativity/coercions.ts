/**
 * Subtyping between two copies of a covariant inductive type ("Cumulative Inductive Types in Coq"). A value is taken apart and put
 * together again with the constructors of the larger copy. That is a term of Coq's, and translating it lifts the fields.
 */
import { NONE, type Term } from "../../graph/terms.ts";
import type { Entry } from "../../logics/cic/environment.ts";
import type { Binder, Context, Inference } from "../../logics/cic/inference.ts";
import { variablesOf } from "./declarations.ts";

export class Coercions {
  private readonly inference: Inference;

  constructor(inference: Inference) {
    this.inference = inference;
  }

  /** A term whose type ends in the same copy as `expected` does, if that ends in a covariant type. */
  towards(expected: Term, term: Term, context: Context): Term {
    const { inference } = this;
    const { environment } = inference;
    const { terms, cic, substitution } = environment;
    const constructs = environment.wideAtHead(term);
    if (constructs?.constructs !== undefined && !environment.sibling(constructs, constructs.constructs.type).isCovariant)
      return term;
    const wanted = this.covariantEnd(expected, context);
    const type = wanted === undefined ? NONE : inference.typeOf(term, context);
    const found = type === NONE ? undefined : this.covariantEnd(type, context);
    if (wanted === undefined || found === undefined || found === wanted) return term;
    const { binders, rest } = inference.telescope(type);
    const subject = terms.apply(substitution.shift(term, binders.length), variablesOf(terms, binders.length));
    const { parameters, indices } = inference.family(rest);
    const { projections, constructors, recursion } = wanted.inductive!;
    if (projections === undefined || recursion !== "none")
      return inference.bind(
        "abstraction",
        binders,
        terms.apply(this.coercion(found, wanted), [...parameters, ...indices, subject]),
      );
    const fields = projections.map((_, field) => cic.build({ kind: "project", record: found.symbol, field, subject }));
    return inference.bind(
      "abstraction",
      binders,
      terms.apply(environment.sibling(wanted, constructors[0]!).symbol, [...parameters, ...fields]),
    );
  }

  private covariantEnd(type: Term, context: Context): Entry | undefined {
    const end = this.inference.subtypingEnd(type, context);
    return end === NONE ? undefined : this.inference.environment.atHead(end);
  }

  /** The closed function Π parameters, indices. from … → to …, with one for each other type of the block beside it. */
  private coercion(from: Entry, to: Entry): Term {
    const { inference } = this;
    const { environment } = inference;
    const { terms, cic } = environment;
    const blockOf = (entry: Entry): Entry[] => entry.inductive!.block.map((name) => environment.sibling(entry, name));
    const sources = blockOf(from);
    const targets = blockOf(to);
    const parts = sources.map((source, at) => {
      const { binders } = inference.telescope(source.type);
      const subject = { name: "x", domain: terms.apply(source.symbol, variablesOf(terms, binders.length)) };
      const result = terms.apply(targets[at]!.symbol, variablesOf(terms, binders.length, 1));
      const all = [...binders, subject];
      return {
        type: inference.bind("product", all, result),
        body: inference.bind("abstraction", all, this.rebuilt(source, targets[at]!, all, sources)),
        decreasing: binders.length,
      };
    });
    const chosen = sources.indexOf(from);
    const { recursion } = from.inductive!;
    if (recursion === "none") return parts[chosen]!.body;
    return cic.build({
      kind: recursion === "coinductive" ? "cofix" : "fix",
      names: parts.map(() => "coerce"),
      types: parts.map(({ type }) => type),
      bodies: parts.map(({ body }) => body),
      chosen,
      decreasing: recursion === "coinductive" ? [] : parts.map(({ decreasing }) => decreasing),
    });
  }

  /** The match on the last of `binders`, which lie under one function for each type of `block`. */
  private rebuilt(from: Entry, to: Entry, binders: readonly Binder[], block: readonly Entry[]): Term {
    const { inference } = this;
    const { environment } = inference;
    const { terms, cic, substitution } = environment;
    const count = from.inductive!.parameters;
    const parametersAt = (depth: number): Term[] => variablesOf(terms, count, binders.length - count + depth);
    const indices = inference.telescope(inference.applied(from.type, parametersAt(0))).binders;
    const familyAt = (entry: Entry, below: number): Term =>
      terms.apply(entry.symbol, [...parametersAt(indices.length + below), ...variablesOf(terms, indices.length, below)]);
    const motive = inference.bind("abstraction", [...indices, { name: "x", domain: familyAt(from, 0) }], familyAt(to, 1));
    const branches = from.inductive!.constructors.map((name, index) => {
      const fields = inference.telescope(inference.applied(environment.sibling(from, name).type, parametersAt(0))).binders;
      const depth = binders.length + fields.length;
      const operands = fields.map(({ domain }, at) =>
        this.recursive(terms.variable(fields.length - 1 - at), substitution.shift(domain, fields.length - at), block, depth),
      );
      const built = environment.sibling(to, to.inductive!.constructors[index]!).symbol;
      return inference.bind("abstraction", fields, terms.apply(built, [...parametersAt(fields.length), ...operands]));
    });
    return cic.build({
      kind: "match",
      family: terms.apply(from.symbol, parametersAt(0)),
      motive,
      subject: terms.variable(0),
      branches,
    });
  }

  /** A field, with the recursive call on it if its type ends in one of the block. The functions lie `depth` binders further out. */
  private recursive(field: Term, type: Term, block: readonly Entry[], depth: number): Term {
    const { inference } = this;
    const { terms, substitution } = inference.environment;
    const { binders, rest } = inference.telescope(type);
    const at = block.indexOf(inference.environment.atHead(rest)!);
    if (at < 0) return field;
    const call = terms.variable(depth + binders.length + block.length - 1 - at);
    const applied = terms.apply(substitution.shift(field, binders.length), variablesOf(terms, binders.length));
    return inference.bind("abstraction", binders, terms.apply(call, [...terms.arguments(rest), applied]));
  }
}
