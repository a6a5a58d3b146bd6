/** The lines of a trace. */
import { jsonlParser } from "stream-json/core/jsonl/parser.js";
import { InputError, type Place } from "../../graph/problem.ts";
import type { Json } from "../coq-shapes.ts";
import type { ByteSource } from "../importer.ts";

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
