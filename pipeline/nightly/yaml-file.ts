/** A YAML file that the user has written. It collects faults, so that all of them are reported at once, each with its line. */

import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { readUserText } from "../files/file-system.ts";
import { UsageError } from "../options.ts";

/** The keys and indexes that lead from the top of the file to a value. */
export type Path = readonly PropertyKey[];

const LARGEST_FILE = 1 << 22;

export class YamlFile {
  private readonly file: string;
  private readonly lineCounter = new LineCounter();
  private readonly document: Document;
  private readonly faults: { readonly offset: number; readonly message: string }[];

  /** It refuses a file that is not well-formed YAML. */
  constructor(file: string) {
    this.file = file;
    const text = readUserText(file, LARGEST_FILE);
    this.document = parseDocument(text, { lineCounter: this.lineCounter, prettyErrors: false });
    this.faults = this.document.errors.map(({ pos, message }) => ({ offset: pos[0], message }));
    const blank = /^ *\t|\u00a0/m.exec(text);
    if (this.faults.length > 0 && blank !== null) {
      const what = blank[0].endsWith("\t") ? "a tab" : "a no-break space";
      this.faults.push({ offset: blank.index, message: `this line has ${what}, where YAML needs a plain space` });
    }
    this.insistOnNoFault();
  }

  value(): unknown {
    try {
      return this.document.toJS();
    } catch (error) {
      this.fault([], (error as Error).message);
      throw this.refusal();
    }
  }

  lineOf(path: Path): number {
    return this.lineCounter.linePos(this.offsetOf(path)).line;
  }

  fault(path: Path, message: string): void {
    this.faults.push({ offset: this.offsetOf(path), message });
  }

  insistOnNoFault(): void {
    if (this.faults.length > 0) throw this.refusal();
  }

  private refusal(): UsageError {
    const lines = this.faults
      .toSorted((left, right) => left.offset - right.offset)
      .map(({ offset, message }) => {
        const { line, col } = this.lineCounter.linePos(offset);
        return `${this.file}:${Math.max(line, 1)}:${Math.max(col, 1)}: error: ${message}`;
      });
    return Object.assign(new UsageError(lines.join("\n")), { isPlaced: true });
  }

  /** Where the last step of a path stands that the file has. */
  private offsetOf(path: Path): number {
    let node: unknown = this.document.contents;
    let offset = 0;
    for (const step of path) {
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && `${key.value}` === step) : undefined;
      node = isSeq(node) ? node.items[step as number] : pair?.value;
      const marked = pair?.key ?? node;
      if (isNode(marked)) offset = marked.range![0];
    }
    return offset;
  }
}
