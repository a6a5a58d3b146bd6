/** Outlines as bytes: a table of texts, and then numbers. */
import { ByteReader, ByteWriter } from "../graph/bytes.ts";
import type { Entry, Outline } from "../graph/outline.ts";

export function encodeOutline({ symbols, entries }: Outline): Uint8Array {
  const texts = new Map<string, number>();
  const body = new ByteWriter();
  const text = (value: string): void => {
    if (!texts.has(value)) texts.set(value, texts.size);
    body.natural(texts.get(value)!);
  };
  body.natural(symbols.length);
  for (const { module, name, line, column } of symbols) {
    text(module);
    text(name);
    body.natural(line);
    body.natural(column);
  }
  body.natural(entries.length);
  for (const { kind, name, line, column, triggers, arity, extent, weight, marks, uses } of entries) {
    text(kind);
    text(name);
    // Only a rule has an arity and only a container an extent, so they share a place.
    for (const number of [line, column, triggers, arity + extent, weight, marks.length]) body.natural(number);
    for (const mark of marks) text(mark);
    body.natural(uses.length);
    for (const use of uses) body.natural(use);
  }
  const out = new ByteWriter();
  out.block(Buffer.from(JSON.stringify([...texts.keys()])));
  out.bytes(body.finish());
  return out.finish();
}

export function decodeOutline(bytes: Uint8Array): Outline {
  const input = new ByteReader(bytes);
  const texts = JSON.parse(input.block().toString()) as string[];
  const natural = (): number => input.natural();
  const text = (): string => texts[input.natural()]!;
  const symbols = input.list(() => ({ module: text(), name: text(), line: natural(), column: natural() }));
  const entries = input.list((): Entry => {
    const [kind, name] = [text() as Entry["kind"], text()];
    const [line, column, triggers, count, weight] = [natural(), natural(), natural(), natural(), natural()];
    const [arity, extent] = kind === "rule" ? [count, 0] : [0, count];
    return { kind, name, line, column, triggers, arity, extent, weight, marks: input.list(text), uses: input.list(natural) };
  });
  return { symbols, entries };
}
