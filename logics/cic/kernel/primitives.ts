/** How a primitive computes in the machine. The constructors and types of its result are read off its declared type. */
import { type Datum, kindOf, OPERATIONS, type Scalar } from "./arithmetic.ts";
import type { Machine } from "./machine.ts";
import { PersistentArray } from "./persistent-array.ts";
import type { Reference } from "./terms.ts";
import { type ArrayValue, evaluated, makeValue, type Thunk, type Value } from "./values.ts";

export const MAXIMUM_ARRAY_LENGTH = 4_194_303;
/** A string that is made counts by its length, so that the budget bounds the memory too. */
export const BYTES_IN_A_STEP = 64;

/** `type` is the type of the elements, which comes first. */
export type ArrayOperand = "type" | "array" | "element" | "int";

/** What each operation on arrays takes, and last what it gives. */
export const ARRAY_OPERATIONS: ReadonlyMap<string, readonly ArrayOperand[]> = new Map([
  ["arraymake", ["type", "int", "element", "array"]],
  ["arrayget", ["type", "array", "int", "element"]],
  ["arraydefault", ["type", "array", "element"]],
  ["arrayset", ["type", "array", "int", "element", "array"]],
  ["arraylength", ["type", "array", "int"]],
  ["arraycopy", ["type", "array", "array"]],
]);

/** The result, and how many of the operands it has used up. Nothing, unless the head is an operation whose operands are values. */
export function computePrimitive(
  machine: Machine,
  head: Reference,
  operands: readonly Thunk[],
): { readonly thunk: Thunk; readonly arity: number } | undefined {
  const { global } = head;
  if (global.kind !== "constant" || global.primitive === undefined) return undefined;
  const operation = OPERATIONS.get(global.primitive);
  const takes = operation?.takes ?? ARRAY_OPERATIONS.get(global.primitive)?.slice(0, -1);
  if (takes === undefined || operands.length < takes.length) return undefined;

  const data: Scalar[] = [];
  let array: ArrayValue | undefined;
  for (const [position, kind] of takes.entries()) {
    if (kind === "type" || kind === "element") continue;
    const value = machine.eagerly(operands[position]!);
    if (value.kind === "array" && kind === "array") array = value;
    else if (value.kind === "literal" && kind === kindOf(value.detail)) data.push(value.detail);
    else return undefined;
  }
  const own = operands.slice(0, takes.length);
  const type = machine.applied(machine.delay(machine.substitution.typeOf(head), machine.empty), own);
  const thunk =
    operation === undefined
      ? onArrays(machine, global.primitive, own, array, Number(data[0]), type)
      : embed(machine, operation.compute(...data), type);
  return thunk && { thunk, arity: takes.length };
}

function onArrays(
  machine: Machine,
  primitive: string,
  operands: readonly Thunk[],
  array: ArrayValue | undefined,
  number: number,
  resultType: Thunk | undefined,
): Thunk | undefined {
  if (array === undefined) {
    const family = resultType && machine.eagerly(resultType);
    const [type, , fallback] = operands;
    const items = new PersistentArray(Math.min(number, MAXIMUM_ARRAY_LENGTH), fallback!);
    return family?.kind === "reference"
      ? evaluated(makeValue("array", family.term, machine.empty, items, [type!, fallback!]))
      : undefined;
  }
  const { detail: items, term, environment } = array;
  const fallback = array.operands[1]!;
  switch (primitive) {
    case "arrayget":
      return number < items.length ? items.get(number) : fallback;
    case "arraydefault":
      return fallback;
    case "arraylength":
      return embed(machine, BigInt(items.length), resultType);
    case "arrayset":
      if (number >= items.length) return operands[1];
      return evaluated(makeValue("array", term, environment, items.set(number, operands[3]!), array.operands));
    default:
      return operands[1];
  }
}

/** A datum as a value of the given type. */
function embed(machine: Machine, datum: Datum, type: Thunk | undefined): Thunk | undefined {
  const family: Value | undefined = type && machine.eagerly(type);
  if (family?.kind !== "reference") return undefined;
  if (typeof datum === "string") machine.terms.steps.spend(datum.length / BYTES_IN_A_STEP);
  if (typeof datum !== "object") return evaluated(makeValue("literal", family.term, machine.empty, datum));
  const [index, ...fields] = datum;
  const { global, levels } = family.term;
  const chosen = global.kind === "inductive" ? global.constructors[index as number] : undefined;
  if (chosen === undefined) return undefined;
  const reference = machine.terms.reference(chosen, levels);
  const operands = [...family.operands];
  for (const field of fields) {
    const constructorType = machine.delay(machine.substitution.typeOf(reference), machine.empty);
    const embedded = embed(machine, field, machine.domain(machine.applied(constructorType, operands)));
    if (embedded === undefined) return undefined;
    operands.push(embedded);
  }
  return evaluated(makeValue("reference", reference, machine.empty, undefined, operands));
}
