/** The lines of a trace, and the checks that a value in one has the shape that docs/formats/coq-trace.md gives it. */
import { jsonlParser } from "stream-json/core/jsonl/parser.js";
import { InputError, type Place } from "../../graph/problem.ts";
import type { Constraint } from "../../logics/cic/declarations.ts";
import { type Elimination, isQuality, type Quality } from "../../logics/cic/instances.ts";
import type { ByteSource } from "../importer.ts";

export type Json = Readonly<Record<string, unknown>>;

const CHUNK = 1 << 18;
const LONGEST_LINE = 1 << 28;

/** Each line's object, or the reason why it is none. */
export function* recordsOf(source: ByteSource): Generator<[Json | InputError, Place]> {
  const parse = jsonlParser({ errorIndicator: (error: Error) => new InputError(`this line is not JSON: ${error.message}`) });
  const [buffer, decoder] = [Buffer.allocUnsafe(CHUNK), new TextDecoder()];
  let [rest, line] = ["", 0];
  for (let count = -1; count !== 0; ) {
    count = source(buffer, 0);
    const lines = `${decoder.decode(buffer.subarray(0, count), { stream: count > 0 })}${count === 0 ? "\n" : ""}`.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > LONGEST_LINE)
      throw new InputError(`a line is longer than the limit of ${LONGEST_LINE} characters`, { line: line + 1, column: 1 });
    for (const text of lines) {
      const [item, place] = [parse(text.trim()), { line: ++line, column: 1 }];
      if (typeof item === "symbol") continue;
      const isRecord = typeof item.value === "object" && item.value !== null && !Array.isArray(item.value);
      yield [isRecord ? (item.value as Json | InputError) : new InputError("this line is not a JSON object"), place];
    }
  }
}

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
