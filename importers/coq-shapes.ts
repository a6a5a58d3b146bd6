/** The checks that a value in JSON has the shape that docs/formats/coq-trace.md gives it. Coq's facts in OMDoc have the same shapes. */
import { InputError } from "../graph/problem.ts";
import type { Constraint } from "../logics/cic/declarations.ts";
import { type Elimination, isQuality, type Quality } from "../logics/cic/instances.ts";

export type Json = Readonly<Record<string, unknown>>;

function misfit(expected: string, value: unknown): InputError {
  return new InputError(`expected ${expected} but found ${JSON.stringify(value)?.slice(0, 60) ?? "nothing"}`);
}

export function text(value: unknown): string {
  if (typeof value !== "string" || value === "") throw misfit("a text", value);
  return value;
}

export function natural(value: unknown, bound = 1 << 24): number {
  if (!Number.isInteger(value) || (value as number) < 0 || (value as number) >= bound)
    throw misfit(`a number below ${bound}`, value);
  return value as number;
}

export function list<Item>(value: unknown, item: (value: unknown) => Item): Item[] {
  if (!Array.isArray(value)) throw misfit("a list", value);
  return value.map((each) => item(each));
}

export function record(value: unknown): Json {
  if (typeof value !== "object" || value === null) throw misfit("an object", value);
  return value as Json;
}

export function oneOf<const Choice extends string>(value: unknown, choices: readonly Choice[]): Choice {
  if (!choices.includes(value as Choice)) throw misfit(choices.join(" or "), value);
  return value as Choice;
}

export function constraints(value: unknown): Constraint[] {
  return list(value, (each) => {
    const [left, relation, right] = list(each, text);
    return [text(left), oneOf(relation, ["<", "<=", "="]), text(right)];
  });
}

export function quality(value: unknown): Quality {
  if (!isQuality(text(value))) throw misfit("a quality", value);
  return value as Quality;
}

export function eliminations(value: unknown): Elimination[] {
  return list(value, (each) => {
    const [from, to] = list(each, text);
    return [quality(from), quality(to)];
  });
}
