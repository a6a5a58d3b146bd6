/** The lines of a text, without their ends, as they stream in. */
import { InputError } from "../graph/problem.ts";
import type { ByteSource } from "./importer.ts";

const LONGEST_LINE = 1 << 20;

export function eachLine(source: ByteSource, use: (line: string, number: number) => void): void {
  const [buffer, decoder] = [Buffer.allocUnsafe(1 << 16), new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })];
  let [rest, number] = ["", 0];
  for (let count = -1; count !== 0; ) {
    count = source(buffer, 0);
    let text: string;
    try {
      text = rest + decoder.decode(buffer.subarray(0, count), { stream: count > 0 });
    } catch {
      throw new InputError("the file is not valid UTF-8 from here on", { line: number + 1, column: 1 });
    }
    const lines = text.split("\n");
    rest = count === 0 ? "" : lines.pop()!;
    for (const line of lines) use(line.trim(), ++number);
    if (rest.length > LONGEST_LINE)
      throw new InputError(`a line is longer than the limit of ${LONGEST_LINE} characters`, { line: number + 1, column: 1 });
  }
}
