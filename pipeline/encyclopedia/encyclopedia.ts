/**
 * The indexes of a library. Its nodes are the declarations, by their numbers, and then the modules. Each table is a blob of its own, so a
 * question loads only those that it needs.
 */

import { ASSUMPTION_KINDS } from "../../graph/assumptions.ts";
import type { Hash, Store } from "../../stores/store.ts";
import type { Basis, BasisTable } from "../ledger/basis.ts";
import { decodeBasis } from "../ledger/basis.ts";
import { integersOf, rowOf } from "../ledger/rows.ts";
import type { DeclarationId } from "../library/module.ts";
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
  "assignment",
  ...ASSUMPTION_KINDS,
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
 * `uris` and `names` are texts with a line for each node; `starts` has where each URI starts. A relation is packed rows. `sources`
 * has the ledger's number for each node, or -1; `nodes` is its inverse; and `orphans` has the URIs of the constants without a node.
 */
export type Table =
  | Relation
  | `^${Relation}`
  | BasisTable
  | "uris"
  | "starts"
  | "names"
  | "kinds"
  | "lines"
  | "modules"
  | "sources"
  | "nodes"
  | "orphans";

export class Encyclopedia {
  private readonly read: (table: Table) => Uint8Array;
  private readonly store: Store;
  private readonly tables = new Map<Table, Buffer>();
  private readonly numbers = new Map<Table, Int32Array>();
  private parsed: readonly IndexedModule[] | undefined;
  private orphans: ReadonlyMap<DeclarationId, string> | undefined;
  private last: readonly [IndexedModule, Statements] | undefined;

  constructor(store: Store, read: (table: Table) => Uint8Array) {
    this.store = store;
    this.read = read;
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

  related(relation: Relation | `^${Relation}`, node: number): Int32Array {
    return rowOf(this.integers(relation), node);
  }

  /** The basis of the ledger for this library. */
  basis(): Basis {
    return decodeBasis(this.read);
  }

  /** The declaration that the ledger knows a node as, or -1. */
  sourceOf(node: number): DeclarationId {
    return this.integers("sources")[node]!;
  }

  /** The first node that has come from a declaration of the ledger, or -1. */
  nodeOf(id: DeclarationId): number {
    return this.integers("nodes")[id]!;
  }

  /** The URI of a declaration of the ledger, if it is a constant or has a node. */
  uriOfSource(id: DeclarationId): string {
    this.orphans ??= new Map(JSON.parse(this.bytes("orphans").toString()) as [DeclarationId, string][]);
    return this.orphans.get(id) ?? this.uriOf(this.nodeOf(id));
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
    const bytes = this.bytes(table);
    const found: number[] = [];
    let node = -1;
    let end = 0;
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
    if (!this.numbers.has(table)) this.numbers.set(table, integersOf(this.read(table)));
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
