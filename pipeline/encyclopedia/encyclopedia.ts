/**
 * The indexes of a library. Its nodes are the declarations, by their numbers, and then the modules. Each table is a blob of its own, so a
 * question loads only those that it needs.
 */

import type { Hash, Store } from "../../stores/store.ts";
import { indexAtOffset } from "../library/module.ts";
import type { Statements } from "../work/tasks.ts";

/** `uses` leads to what a declaration mentions, and `states` to what its statement does. Each is kept in both directions. */
export const RELATIONS = ["uses", "states", "declares", "includes", "domain", "codomain"] as const;
export type Relation = (typeof RELATIONS)[number];

/** What is `hidden` is no node to a user: an include, a section, a directive, or a part of a proof. */
export const KINDS = [
  "hidden",
  "theory",
  "view",
  "structure",
  "rule",
  "constant",
  "definition",
  "theorem",
  "axiom",
  "oracle",
  "sealed",
  "assignment",
] as const;
export type Kind = (typeof KINDS)[number];
/** Added to the kind of what lies in a functor, a module type or a locale. */
export const IS_GENERIC = 0x80;

export interface IndexedModule {
  readonly uri: string;
  readonly package: string;
  readonly file: string;
  readonly format: string;
  readonly offset: number;
  readonly statements: Hash;
}

/**
 * `uris` and `names` are texts with a line for each node; `starts` has where each URI starts. A relation is the start of each node's
 * row, and then the rows. `axioms` is such a relation from the sets that `setOf` numbers.
 */
export type Table = Relation | `^${Relation}` | "uris" | "starts" | "names" | "kinds" | "lines" | "setOf" | "axioms" | "modules";

export function packRows(rows: readonly (readonly number[] | undefined)[]): Uint8Array {
  const packed = new Int32Array(rows.length + 1 + rows.reduce((sum, row) => sum + (row?.length ?? 0), 0));
  let at = rows.length + 1;
  for (let node = 0; node < rows.length; node++) {
    packed[node] = at;
    packed.set(rows[node] ?? [], at);
    at += rows[node]?.length ?? 0;
  }
  packed[rows.length] = at;
  return new Uint8Array(packed.buffer);
}

export class Encyclopedia {
  private readonly read: (table: Table) => Uint8Array;
  private readonly store: Store;
  private readonly tables = new Map<Table, Buffer>();
  private readonly numbers = new Map<Table, Int32Array>();
  private parsed: readonly IndexedModule[] | undefined;
  private last: readonly [IndexedModule, Statements] | undefined;

  constructor(store: Store, read: (table: Table) => Uint8Array) {
    [this.store, this.read] = [store, read];
  }

  get size(): number {
    return this.bytes("kinds").length;
  }

  get modules(): readonly IndexedModule[] {
    this.parsed ??= JSON.parse(this.bytes("modules").toString()) as IndexedModule[];
    return this.parsed;
  }

  /** The node of the first module. */
  get firstModule(): number {
    return this.size - this.modules.length;
  }

  kindOf(node: number): Kind {
    return KINDS[this.bytes("kinds")[node]! & ~IS_GENERIC]!;
  }

  isGeneric(node: number): boolean {
    return this.bytes("kinds")[node]! >= IS_GENERIC;
  }

  uriOf(node: number): string {
    const starts = this.integers("starts");
    return this.bytes("uris").toString("utf8", starts[node], starts[node + 1]! - 1);
  }

  lineOf(node: number): number {
    return this.integers("lines")[node]!;
  }

  /** Its number among `modules`. */
  homeOf(node: number): number {
    if (node >= this.firstModule) return node - this.firstModule;
    return indexAtOffset(this.modules, node);
  }

  related(relation: Relation | `^${Relation}` | "axioms", node: number): Int32Array {
    const packed = this.integers(relation);
    return packed.subarray(packed[node], packed[node + 1]);
  }

  axiomsOf(node: number): Int32Array {
    return this.related("axioms", this.integers("setOf")[node] ?? 0);
  }

  statementsOf(module: IndexedModule): Statements {
    if (this.last?.[0] !== module) this.last = [module, JSON.parse(this.store.blob(module.statements).toString()) as Statements];
    return this.last[1];
  }

  /** Its statement and its body, as marked text. */
  textsOf(node: number): Statements["texts"][number] {
    const module = this.modules[this.homeOf(node)]!;
    return (node < this.firstModule && this.statementsOf(module).texts[node - module.offset]) || [];
  }

  /** The nodes whose line has `text`. A line of `names` is a dotted name with a dot in front; one of `uris` follows a line feed. */
  linesWith(table: "names" | "uris", text: string): number[] {
    const [bytes, found] = [this.bytes(table), [] as number[]];
    let [node, end] = [-1, 0];
    for (let at = bytes.indexOf(text); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(text, Math.max(at + 1, end))) {
      for (; end <= at; node++) end = bytes.indexOf(10, end + 1);
      found.push(node);
    }
    return found;
  }

  /** The dotted name of every node. */
  names(): string[] {
    return this.bytes("names")
      .toString()
      .split("\n")
      .slice(1, -1)
      .map((name) => name.slice(1));
  }

  private bytes(table: Table): Buffer {
    if (!this.tables.has(table)) {
      const bytes = this.read(table);
      this.tables.set(table, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    }
    return this.tables.get(table)!;
  }

  private integers(table: Table): Int32Array {
    if (!this.numbers.has(table)) {
      const bytes = this.read(table);
      const aligned = bytes.byteOffset % 4 === 0 ? bytes : Uint8Array.from(bytes);
      this.numbers.set(table, new Int32Array(aligned.buffer, aligned.byteOffset, aligned.byteLength / 4));
    }
    return this.numbers.get(table)!;
  }
}

/** The record that names the tables of the whole catalogue. */
export const INDEX = "index";
export interface IndexRecord {
  readonly build: Hash;
  /** Of the catalogue that it was made from. */
  readonly stamp: string;
  readonly tables: Readonly<Record<Table, Hash>>;
}
