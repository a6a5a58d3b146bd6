/** The files of one theory, record by record. A faulty record costs its entity, and reading goes on with the next. */
import { type Finding, InputError, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Attribute } from "../../graph/theory.ts";
import { fact, type Kind, WITHOUT_PROOFS } from "../../logics/pure/syntax.ts";
import type { Parts, Summary } from "../importer.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import { Names } from "./names.ts";
import { TermReader } from "./terms.ts";
import { Yxml } from "./yxml.ts";

/** The files have no lines. A message names the file and the byte. */
export const TOP: Place = { line: 1, column: 1 };

export interface Entity {
  readonly name: string;
  /** `NONE` if the record cannot be read. */
  readonly type: Term;
  readonly definiens: Term;
  readonly attributes: readonly Attribute[];
  readonly finding?: Omit<Finding, "declaration"> | undefined;
}

/** What the attributes of an entity say. `name` is its name in the graph, and `full` that in Isabelle. */
export interface Header {
  readonly name: string;
  readonly full: string;
  readonly serial: number;
  readonly attributes: readonly Attribute[];
}

export class Records {
  readonly builder: TheoryBuilder;
  readonly yxml = new Yxml();
  readonly names: Names;
  readonly reader: TermReader;
  /** What is wrong with a file as a whole. */
  readonly faults: string[] = [];
  private readonly parts: Parts;

  constructor(builder: TheoryBuilder, parts: Parts, summaries: readonly Summary[]) {
    this.builder = builder;
    this.parts = parts;
    this.names = new Names(builder, summaries);
    this.reader = new TermReader(builder.terms, this.yxml, this.names);
  }

  async start(file: string): Promise<void> {
    this.yxml.start(file, (await this.parts.read(file)) ?? Buffer.alloc(0));
  }

  /** Reads a file of entities. `faulty` stands in for a record that cannot be read. */
  async entities<Value>(
    file: string,
    kind: Kind,
    read: (header: Header) => Value,
    faulty: (header: Header, error: InputError) => Value,
  ): Promise<Value[]> {
    const { yxml } = this;
    await this.start(`theory/${file}`);
    const values: Value[] = [];
    for (let sound = true; ; ) {
      if (sound && !yxml.isBetweenEntities()) this.faults.push(yxml.fail("what stands here is no entity").message);
      const properties = yxml.entity();
      if (properties === undefined) return values;
      if (yxml.isAtEmptyBody()) throw new InputError(`the theory was built without export_theory; ${WITHOUT_PROOFS}`);
      const [full, source, offset] = [properties.get("name") ?? "", properties.get("file"), properties.get("offset")];
      const position = source === undefined ? undefined : { file: source, ...(offset && { offset: Number(offset) }) };
      const attributes = fact(this.builder.terms, "source", position);
      const header = {
        name: this.names.local(kind, full) || "?",
        full,
        serial: Number(properties.get("serial")) || 0,
        attributes,
      };
      try {
        this.reader.begin();
        const value = read(header);
        yxml.close();
        values.push(value);
        sound = true;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        values.push(faulty(header, error));
        sound = false;
      }
    }
  }

  /** Reads a file that is one list. Nothing marks where an item starts, so a fault costs the rest. */
  async list<Value>(file: string, read: () => Value): Promise<Value[]> {
    await this.start(`theory/${file}`);
    const values: Value[] = [];
    try {
      while (!this.yxml.isDone()) {
        this.reader.begin();
        values.push(this.yxml.part(read));
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.faults.push(`${error.message}; nothing behind it in that file is read`);
    }
    return values;
  }

  /** Reads `a * b * … * z`, which is pairs nested to the right. */
  tuple<const Values extends unknown[]>(...readers: { [Index in keyof Values]: () => Values[Index] }): Values {
    const [first, ...rest] = readers;
    const values: unknown[] =
      rest.length === 0 ? [first!()] : [this.yxml.part(first!), ...this.yxml.part(() => this.tuple<unknown[]>(...rest))];
    return values as Values;
  }
}

export function unreadable({ name }: { readonly name: string }, { message }: InputError): Entity {
  return { name, type: NONE, definiens: NONE, attributes: [], finding: { severity: "error", message } };
}

export function addEntity(builder: TheoryBuilder, { finding, ...entity }: Entity): void {
  if (finding !== undefined) builder.note(finding);
  const { name, type, definiens, attributes } = entity;
  builder.add({ kind: "constant", name, type, definiens, opaque: false, attributes }, TOP);
}
