/** Makes the indexes of a library. */

import { startsWithTheory } from "../../graph/names.ts";
import { GENERIC } from "../../graph/theory.ts";
import { NARRATION } from "../../logics/mmt/index.ts";
import { type Hash, hashOf, type Store } from "../../stores/store.ts";
import { type Assumptions, assumptionsOf } from "../ledger/assumptions.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import { workOn } from "../library/module.ts";
import { describeAll } from "../library/snapshots.ts";
import { keyOfUri } from "../library/user-names.ts";
import { Verdicts } from "../library/verdicts.ts";
import { UsageError } from "../options.ts";
import type { Level } from "../steps/levels.ts";
import { buildHash } from "../work/build.ts";
import {
  Encyclopedia,
  INDEX,
  type IndexedModule,
  type IndexRecord,
  IS_GENERIC,
  KINDS,
  type Kind,
  packRows,
  RELATIONS,
  type Relation,
  type Table,
} from "./encyclopedia.ts";

export interface Indexed {
  readonly encyclopedia: Encyclopedia;
  /** Whose declarations the nodes are. */
  readonly level: Level;
  readonly tables: ReadonlyMap<Table, Uint8Array>;
}

async function showModules({ checking: { scheduler }, verdicts: { library } }: Level): Promise<Map<Module, Hash>> {
  const described = describeAll(scheduler, Verdicts.allOk(library), library.modules);
  const work = library.modules.map((module) => workOn(module, module.entries.length));
  const shown = await scheduler.runAll("display", work, async ({ module }) => {
    const outcome = await scheduler.run("display", { snapshot: described.get(module)!.subject.snapshot });
    if ("result" in outcome) return [module, outcome.result.blob] as const;
    const message = `${module.record.file} cannot be indexed: ${outcome.fault.message}`;
    throw outcome.fault.internal ? new Error(message) : new UsageError(message);
  });
  return new Map(shown);
}

export async function indexLibrary(source: Level): Promise<Indexed> {
  const assumptions = await assumptionsOf(source);
  const { level, setOf, sets } = assumptions;
  const { library } = level.verdicts;
  const statements = await showModules(level);
  const { kinds, rows } = new Graph(assumptions);
  const uris = Array.from(kinds, (kind, node) =>
    kind === 0 ? "" : node < library.size ? library.uriOf(node) : library.modules[node - library.size]!.record.uri,
  );
  const starts = new Int32Array(uris.length + 1).fill(1);
  for (const [node, uri] of uris.entries()) starts[node + 1] = starts[node]! + Buffer.byteLength(uri) + 1;
  const lines = (texts: readonly string[]): Buffer =>
    Buffer.from(`\n${texts.map((text) => `${text.replaceAll("\n", " ")}\n`).join("")}`);
  const modules = library.modules.map((module): IndexedModule => {
    const { record, offset } = module;
    return {
      uri: record.uri,
      package: record.package,
      file: record.file,
      format: module.source.importer,
      offset,
      statements: statements.get(module)!,
    };
  });
  const tables = new Map<Table, Uint8Array>([
    ["uris", lines(uris)],
    ["starts", new Uint8Array(starts.buffer)],
    ["names", lines(uris.map(keyOfUri))],
    ["kinds", kinds],
    ["lines", new Uint8Array(Int32Array.from(kinds, (_, node) => (node < library.size ? library.entry(node).line : 1)).buffer)],
    ["setOf", new Uint8Array(setOf.buffer)],
    ["axioms", packRows(sets)],
    ["modules", Buffer.from(JSON.stringify(modules))],
  ]);
  for (const relation of RELATIONS) {
    const inverse = Array.from<number[] | undefined>({ length: kinds.length });
    for (const [node, row = []] of rows[relation].entries()) for (const other of row) append(inverse, other, node);
    tables.set(relation, packRows(rows[relation])).set(`^${relation}`, packRows(inverse));
  }
  return { encyclopedia: new Encyclopedia(level.checking.scheduler.store, (table) => tables.get(table)!), level, tables };
}

/** `stamp` is that of the catalogue before it was read. */
export function saveIndex(store: Store, { tables, encyclopedia }: Indexed, stamp: string): Promise<void> {
  const hashes = new Map([...tables].map(([table, bytes]) => [table, hashOf(bytes)]));
  const value = { build: buildHash(), stamp, tables: Object.fromEntries(hashes) } as IndexRecord;
  const blobs = [...hashes.values(), ...encyclopedia.modules.map(({ statements }) => statements)];
  return store.putRecords(
    new Map([[INDEX, { value, blobs }]]),
    new Map([...tables].map(([table, bytes]) => [hashes.get(table)!, bytes])),
  );
}

function append(rows: (number[] | undefined)[], node: number, other: number): void {
  if (rows[node] === undefined) rows[node] = [other];
  else if (rows[node].at(-1) !== other) rows[node].push(other);
}

class Graph {
  readonly kinds: Uint8Array;
  readonly rows: Readonly<Record<Relation, (number[] | undefined)[]>>;
  private readonly assumptions: Assumptions;
  /** For each declaration: its own node, that of its module if it is the header, or for a section that of what is around it. */
  private readonly nodes: Int32Array;

  constructor(assumptions: Assumptions) {
    const { library, selected } = assumptions.level.verdicts;
    const size = library.size + library.modules.length;
    [this.assumptions, this.kinds, this.nodes] = [assumptions, new Uint8Array(size), new Int32Array(library.size)];
    this.rows = Object.fromEntries(RELATIONS.map((relation) => [relation, Array.from({ length: size })])) as Graph["rows"];
    const numbers = new Map(library.modules.map((module, index) => [module, library.size + index]));
    for (const [module, own] of numbers) {
      if (
        module.imported.meta === NARRATION ||
        (module.entries.length > 0 && !selected.subarray(module.offset, module.offset + module.entries.length).includes(1))
      )
        continue;
      this.kinds[own] = KINDS.indexOf("theory");
      const hasHeader = module.entries.some(({ kind, name }) => (kind === "theory" || kind === "view") && name === "");
      for (const included of hasHeader ? [] : module.includes.values())
        if (this.kinds[numbers.get(included)!] !== 0) append(this.rows.includes, own, numbers.get(included)!);
      for (const position of module.entries.keys())
        if (selected[module.offset + position] === 1) this.enter(module, position, own);
    }
    // A part of a proof is passed through.
    for (const [node, kind] of this.kinds.entries()) if (kind === 0) this.rows.uses[node] = undefined;
  }

  private enter(module: Module, position: number, own: number): void {
    const { kinds, rows, nodes } = this;
    const { library } = this.assumptions.level.verdicts;
    const [id, { kind, name, marks, uses }] = [module.offset + position, module.entries[position]!];
    const parent = library.parent(id);
    const home = parent === undefined ? own : nodes[parent]!;
    const targets = (some: readonly number[]): number[] => {
      const found = some
        .map((use) => module.targets[use]!)
        .filter((target) => target >= 0 && target < id)
        .map((target) => nodes[target]!);
      return [...new Set(found.flatMap((node) => (kinds[node] === 0 ? (rows.uses[node] ?? []) : node)))];
    };
    const isHeader = name === "" && (kind === "theory" || kind === "view");
    const node = isHeader ? own : kind === "section" ? home : id;
    nodes[id] = node;
    const [first, second = first] =
      kind === "view" || kind === "structure"
        ? targets(uses).filter((each) => KINDS[kinds[each]! & ~IS_GENERIC] === "theory")
        : [];
    const isInclude = kind === "structure" && startsWithTheory(name) && !library.isCounted(id);
    // Coq's files include their own modules, which says nothing that `declares` does not.
    if (isInclude && first !== undefined && !(first < library.size && library.parent(first) === parent))
      append(rows.includes, home, first);
    if (kind === "constant" || kind === "rule")
      rows.uses[id] = [
        ...new Set([...targets(uses), ...(this.assumptions.cited.get(id) ?? []).filter((other) => kinds[other] !== 0)]),
      ];
    if (kind !== "theory" && !library.isCounted(id)) return;
    const generic = marks.includes(GENERIC) || kinds[home]! >= IS_GENERIC ? IS_GENERIC : 0;
    kinds[node] = KINDS.indexOf(kind === "constant" ? this.kindOf(module, id, home) : (kind as Kind)) | generic;
    if (!isHeader) append(rows.declares, home, node);
    if (kind === "constant" || kind === "rule")
      rows.states[id] = targets(uses.slice(0, this.assumptions.digests.get(module)!.digests[position]![2]));
    if (first === undefined) return;
    rows.domain[node] = [first];
    rows.codomain[node] = [kind === "view" ? second! : home];
  }

  private kindOf(module: Module, id: DeclarationId, home: number): Kind {
    const { kinds, digests } = this.assumptions;
    const position = id - module.offset;
    if (KINDS[this.kinds[home]! & ~IS_GENERIC] !== "theory") return "assignment";
    return (
      kinds.get(id) ??
      (digests.get(module)!.roles[position] === "theorem"
        ? "theorem"
        : digests.get(module)!.digests[position]![1] === ""
          ? "constant"
          : "definition")
    );
  }
}
