/**
 * An article as a DAG of objects, and its commands. An object that is used twice goes into the dictionary, and leaves it at its last
 * use, so the keys stay small and nothing is left over.
 */
import type { ByteWriter } from "../../graph/bytes.ts";
import { LITERAL, SYMBOL, type Term, Terms } from "../../graph/terms.ts";

/** A command applied to the objects that it pops; a name; or one of the results of a definition. */
export type Item = Term;

interface Statement {
  readonly command: Item;
  /** What it leaves on the stack, from the bottom. */
  readonly results: readonly Item[];
  readonly comment: string;
}

export class Program {
  private readonly items = new Terms();
  private readonly statements: Statement[] = [];
  readonly nil = this.command("nil");

  command(name: string, ...operands: Item[]): Item {
    return this.items.apply(this.items.symbol("", name), operands);
  }

  /** `spelling` has its escapes. */
  name(spelling: string): Item {
    return this.items.literal(this.items.symbol("", "name"), `"${spelling}"\n`);
  }

  list(members: readonly Item[]): Item {
    return members.reduceRight((tail, head) => this.command("cons", head, tail), this.nil);
  }

  /** Adds a command that is run for its own sake, and gives its `count` results. */
  run(command: Item, count = 0, comment = ""): Item[] {
    const results = Array.from({ length: count }, (_, index) =>
      this.items.literal(this.items.symbol("", "result"), `${this.statements.length} ${index}`),
    );
    this.statements.push({ command, results, comment });
    return results;
  }

  write(out: ByteWriter): void {
    const { items } = this;
    const [uses, keys, spare] = [new Int32Array(items.size), new Int32Array(items.size).fill(-1), [] as number[]];
    const lines = new Map<Item, Uint8Array>();
    let size = 0;
    const count = (item: Item): void => {
      if (uses[item]!++ === 0) for (const operand of items.arguments(item)) count(operand);
    };
    for (const { command } of this.statements) for (const operand of items.arguments(command)) count(operand);
    const define = (item: Item): void => {
      keys[item] = spare.pop() ?? size++;
      out.text(`${keys[item]}\ndef\n`);
    };
    const compute = (item: Item): void => {
      for (const operand of items.arguments(item)) push(operand);
      const head = items.head(item);
      if (!lines.has(head))
        lines.set(
          head,
          Buffer.from(items.shape(head) === LITERAL ? items.literalValue(head) : `${items.symbolName(head).name}\n`),
        );
      out.bytes(lines.get(head)!);
    };
    const push = (item: Item): void => {
      const left = --uses[item]!;
      if (keys[item]! >= 0) {
        out.text(`${keys[item]}\n${left > 0 ? "ref" : "remove"}\n`);
        if (left === 0) spare.push(keys[item]!);
      } else {
        compute(item);
        if (left > 0 && items.shape(item) !== SYMBOL) define(item);
      }
    };
    out.text("6\nversion\n");
    for (const { command, results, comment } of this.statements) {
      if (comment !== "") out.text(`# ${comment.replace(/\s/g, " ")}\n`);
      compute(command);
      for (const result of results.toReversed()) {
        if (uses[result]! > 0) define(result);
        out.text("pop\n");
      }
    }
  }
}
