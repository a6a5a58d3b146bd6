/**
 * Tells which values are proofs of strict propositions. Coq marks each binder for that; a mark could lie, so the kernel works out
 * the type of the value's head, and the sort of that type.
 */
import type { Machine } from "./machine.ts";
import { SPROP } from "./sorts.ts";
import type { Projection, Reference } from "./terms.ts";
import { evaluated, type StuckProjection, type Thunk, type Unknown, type Value } from "./values.ts";

export class Irrelevance {
  private readonly machine: Machine;
  private readonly strictHeads = new WeakMap<Reference | Unknown, boolean>();

  constructor(machine: Machine) {
    this.machine = machine;
  }

  /** A function into a strict proposition is a strict proof too, so the head decides. An abstraction is left to η. */
  isStrictProof(value: Value): boolean {
    const head = value.kind === "variable" ? value.detail : value.kind === "reference" ? value.term : undefined;
    let answer = head && this.strictHeads.get(head);
    if (answer === undefined) {
      const type = this.typeOfHead(value);
      answer = type !== undefined && this.isStrict(type);
      if (head !== undefined) this.strictHeads.set(head, answer);
    }
    return answer;
  }

  private isStrict(type: Thunk): boolean {
    let value = this.machine.lazily(type);
    while (value.kind === "product") value = this.machine.lazily(this.machine.codomain(value));
    const sort = this.typeOf(value);
    return sort?.kind === "sort" && sort.term.sort === SPROP;
  }

  private typeOf(value: Value): Value | undefined {
    const type = this.machine.applied(this.typeOfHead(value), value.operands);
    return type && this.machine.eagerly(type);
  }

  private typeOfHead(value: Value): Thunk | undefined {
    const { machine } = this;
    switch (value.kind) {
      case "variable":
        return value.detail.type;
      case "reference":
        return machine.delay(machine.substitution.typeOf(value.term), machine.empty);
      case "fix":
      case "cofix":
        return machine.delay(value.term.operands[value.term.index]!, value.environment);
      case "match":
      case "invert": {
        const subject = value.kind === "match" ? evaluated(value.detail) : machine.delay(value.term.head, value.environment);
        const family = this.typeOf(machine.lazily(subject));
        if (family?.kind !== "reference" || family.term.global.kind !== "inductive") return undefined;
        const indices = family.operands.slice(family.term.global.block.parameters);
        const motive = machine.lazily(machine.delay(value.term.operands[1], value.environment));
        return evaluated(machine.apply(motive, [...indices, subject]));
      }
      case "projection":
        return this.typeOfField(value);
      default:
        return undefined;
    }
  }

  private typeOfField({ term, detail: subject }: StuckProjection): Thunk | undefined {
    const { machine } = this;
    const { terms } = machine;
    const record = this.typeOf(subject);
    if (record?.kind !== "reference" || record.term.global.kind !== "inductive") return undefined;
    const [builder] = record.term.global.constructors;
    if (builder === undefined) return undefined;
    const earlier = Array.from({ length: term.index }, (_, index) =>
      evaluated(machine.project(subject, terms.compound("projection", terms.variable(0), term.operands, index) as Projection)),
    );
    const type = machine.delay(machine.substitution.typeOf(terms.reference(builder, record.term.levels)), machine.empty);
    return machine.domain(machine.applied(type, [...record.operands, ...earlier]));
  }
}
