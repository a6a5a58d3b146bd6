/** The nodes of the indexes, with their kinds and the relations between them. They are the declarations, and then the modules. */

import type { Digest } from "../../graph/digest.ts";
import { startsWithTheory } from "../../graph/names.ts";
import type { Entry } from "../../graph/outline.ts";
import { GENERIC } from "../../graph/theory.ts";
import type { Origin } from "../../graph/well-formedness.ts";
import type { Basis } from "../ledger/basis.ts";
import { kindOfCode, ROLES } from "../ledger/basis.ts";
import { rowOf } from "../ledger/rows.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import { logicOf } from "../registry.ts";
import type { Level } from "../steps/levels.ts";
import { sourceIdOf } from "../steps/levels.ts";
import type { ImpliedUses } from "../work/tasks.ts";
import type { Kind, Relation } from "./encyclopedia.ts";
import { IS_GENERIC, KINDS, RELATIONS } from "./encyclopedia.ts";

type Rows = (number[] | undefined)[];

export function appendTo(rows: Rows, node: number, other: number): void {
  if (rows[node] === undefined) rows[node] = [other];
  else if (rows[node].at(-1) !== other) rows[node].push(other);
}

export class NodeGraph {
  /** For each node, an index into `KINDS`, with `IS_GENERIC` added where that holds. It is 0 for a hidden one. */
  readonly kinds: Uint8Array;
  readonly rows: Readonly<Record<Relation, Rows>>;
  /** For each node its declaration in the ledger, and for each of those its first node that is not hidden; or -1. */
  readonly sources: Int32Array;
  readonly nodesOfSources: Int32Array;
  private readonly level: Level;
  private readonly basis: Basis;
  private readonly digests: ReadonlyMap<Module, readonly Digest[]>;
  /** For each declaration: its own node, that of its module if it is the header, or for a section that of what is around it. */
  private readonly nodes: Int32Array;

  constructor(
    level: Level,
    basis: Basis,
    digests: ReadonlyMap<Module, readonly Digest[]>,
    implied: ReadonlyMap<Module, readonly ImpliedUses[]>,
  ) {
    const { library, selected } = level.verdicts;
    const size = library.size + library.modules.length;
    this.level = level;
    this.basis = basis;
    this.digests = digests;
    this.kinds = new Uint8Array(size);
    this.nodes = new Int32Array(library.size);
    this.sources = new Int32Array(size).fill(-1);
    this.nodesOfSources = new Int32Array(basis.kinds.length).fill(-1);
    this.rows = Object.fromEntries(RELATIONS.map((relation) => [relation, Array.from({ length: size })])) as NodeGraph["rows"];

    const moduleNodes = new Map(library.modules.map((module, index) => [module, library.size + index]));
    for (const [module, own] of moduleNodes) {
      const { imported, entries, offset, includes } = module;
      const isSelected = entries.length === 0 || selected.subarray(offset, offset + entries.length).includes(1);
      if (logicOf(imported.meta).narrates || !isSelected) continue;
      this.kinds[own] = KINDS.indexOf("theory");
      // The includes before a header only say what the module mentions. Its structures are what it includes.
      const hasHeader = entries.some(isHeader);
      for (const included of hasHeader ? [] : includes.values())
        if (this.kinds[moduleNodes.get(included)!] !== 0) appendTo(this.rows.includes, own, moduleNodes.get(included)!);
      for (const position of entries.keys()) if (selected[offset + position] === 1) this.enter(module, position, own);
      for (const each of implied.get(module)!) this.addImplied(module, each);
    }
    // A part of a proof has been passed through, and is no node.
    for (const [node, kind] of this.kinds.entries()) if (kind === 0) this.rows.uses[node] = undefined;
  }

  private kindAt(node: number): Kind {
    return KINDS[this.kinds[node]! & ~IS_GENERIC]!;
  }

  /** `own` is the node of the module. */
  private enter(module: Module, position: number, own: number): void {
    const { kinds, rows, nodes } = this;
    const { library } = this.level.verdicts;
    const id = module.offset + position;
    const entry = module.entries[position]!;
    const { kind, name, marks, uses } = entry;
    const parent = library.parent(id);
    const home = parent === undefined ? own : nodes[parent]!;
    const node = isHeader(entry) ? own : kind === "section" ? home : id;
    nodes[id] = node;
    const mentioned = this.nodesFor(module, id, uses);
    const isLink = kind === "view" || kind === "structure";
    const [domain, codomain = domain] = isLink ? mentioned.filter((each) => this.kindAt(each) === "theory") : [];
    const isInclude = kind === "structure" && startsWithTheory(name) && !library.isCounted(id);
    // Coq's files include their own modules, which says nothing that `declares` does not.
    if (isInclude && domain !== undefined && !(domain < library.size && library.parent(domain) === parent))
      appendTo(rows.includes, home, domain);
    if (kind === "constant" || kind === "rule") rows.uses[id] = [...new Set([...mentioned, ...this.citedBy(id)])];
    if (kind !== "theory" && !library.isCounted(id)) return;

    const source = sourceIdOf(this.level, id);
    this.sources[node] = source;
    if (source >= 0 && this.nodesOfSources[source]! < 0) this.nodesOfSources[source] = node;
    const [, bodyDigest, statedCount] = this.digests.get(module)![position]!;
    const generic = marks.includes(GENERIC) || kinds[home]! >= IS_GENERIC ? IS_GENERIC : 0;
    kinds[node] =
      KINDS.indexOf(kind === "constant" ? this.kindOfConstant(source, home, bodyDigest !== "") : (kind as Kind)) | generic;
    if (!isHeader(entry)) appendTo(rows.declares, home, node);
    if (kind === "constant" || kind === "rule") rows.states[id] = this.nodesFor(module, id, uses.slice(0, statedCount));
    if (domain === undefined) return;
    rows.domain[node] = [domain];
    rows.codomain[node] = [kind === "view" ? codomain! : home];
  }

  /** The nodes for some of the symbols that the declaration `id` mentions. A part of a proof stands for what it uses. */
  private nodesFor({ targets }: Module, id: DeclarationId, uses: readonly number[]): number[] {
    const earlier = uses.map((use) => targets[use]!).filter((target) => target >= 0 && target < id);
    const found = earlier.map((target) => this.nodes[target]!);
    return [...new Set(found.flatMap((node) => (this.kinds[node] === 0 ? (this.rows.uses[node] ?? []) : node)))];
  }

  /** What a proof that was not recorded is known to use. */
  private citedBy(id: DeclarationId): number[] {
    const source = sourceIdOf(this.level, id);
    if (source < 0 || kindOfCode(this.basis.kinds[source]!) !== "unproved") return [];
    return Array.from(rowOf(this.basis.dependencies, source), (other) => this.nodesOfSources[other]!).filter((node) => node >= 0);
  }

  private addImplied({ offset }: Module, [position, stated, used]: ImpliedUses): void {
    const { library } = this.level.verdicts;
    const id = offset + position;
    const add = (rows: Rows, origins: readonly Origin[]): void => {
      const others = origins.map(([unit, at]) => library.module(unit)!.offset + at);
      rows[id] = [...new Set([...(rows[id] ?? []), ...others.filter((other) => other < id && this.kinds[other] !== 0)])];
    };
    if (this.kinds[id] === 0) return;
    add(this.rows.uses, [...stated, ...used]);
    add(this.rows.states, stated);
  }

  /** One that is unproved is still the theorem or the definition that its source takes it for. */
  private kindOfConstant(source: DeclarationId, home: number, hasBody: boolean): Kind {
    const { kinds, losses, roles } = this.basis;
    if (this.kindAt(home) !== "theory") return "assignment";
    const assumption = kindOfCode(kinds[source] ?? 0) ?? losses.get(source)?.assumes;
    if (assumption !== undefined && assumption !== "unproved") return assumption;
    return ROLES[roles[source]!] === "theorem" ? "theorem" : hasBody ? "definition" : "constant";
  }
}

function isHeader({ kind, name }: Entry): boolean {
  return name === "" && (kind === "theory" || kind === "view");
}
