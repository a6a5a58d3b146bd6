/** Makes the indexes of a library. */

import { hashOf, type Store } from "../../stores/store.ts";
import type { Basis } from "../ledger/basis.ts";
import { encodeBasis } from "../ledger/basis.ts";
import { bytesOf, packRows } from "../ledger/rows.ts";
import { digestModules } from "../library/digesting.ts";
import { examineLibrary } from "../library/examining.ts";
import type { Library } from "../library/library.ts";
import type { Module } from "../library/module.ts";
import { workOn } from "../library/module.ts";
import { describeAll } from "../library/snapshots.ts";
import { keyOfUri } from "../library/user-names.ts";
import { Verdicts } from "../library/verdicts.ts";
import { UsageError } from "../options.ts";
import { logicOf, STAGES } from "../registry.ts";
import type { Level } from "../steps/levels.ts";
import { translateLevel } from "../steps/translating.ts";
import { buildHash } from "../work/build.ts";
import type { Tasks } from "../work/tasks.ts";
import { Encyclopedia, INDEX, type IndexedModule, type IndexRecord, RELATIONS, type Table } from "./encyclopedia.ts";
import { appendTo, NodeGraph } from "./node-graph.ts";

export interface Indexed {
  readonly encyclopedia: Encyclopedia;
  /** Whose declarations the nodes are. */
  readonly level: Level;
  readonly tables: ReadonlyMap<Table, Uint8Array>;
}

export async function indexLibrary(source: Level, basis: Basis): Promise<Indexed> {
  const level = await settled(source);
  const { scheduler } = level.checking;
  const { library } = level.verdicts;
  const digests = await digestModules(scheduler, library.modules);
  const shown = await showModules(level);
  const graph = new NodeGraph(level, basis, digests, new Map([...shown].map(([module, { implied }]) => [module, implied])));
  const modules = library.modules.map((module): IndexedModule => {
    const { uri, package: name, file } = module.record;
    return {
      uri,
      package: name,
      file,
      format: module.source.importer,
      offset: module.offset,
      statements: shown.get(module)!.blob,
    };
  });
  const tables = new Map(
    Object.entries({
      ...nameTables(library, graph.kinds),
      ...relationTables(graph),
      ...ledgerTables(source.verdicts.library, graph),
      ...encodeBasis(basis),
      kinds: graph.kinds,
      modules: Buffer.from(JSON.stringify(modules)),
    }) as [Table, Uint8Array][],
  );
  return { encyclopedia: new Encyclopedia(scheduler.store, (table) => tables.get(table)!), level, tables };
}

/** The library as its users know it: Coq's sections are closed, and OpenTheory's articles are bound to each other. */
async function settled(source: Level): Promise<Level> {
  let level = source;
  for (const stage of STAGES)
    if (stage.settles && level.checking.modules.some(({ imported }) => imported.meta in stage.logics))
      level = await translateLevel(level, await stage.load());
  if (level !== source) await examineLibrary(level.checking.scheduler, level.verdicts.library);
  return level;
}

async function showModules({
  checking: { scheduler },
  verdicts: { library },
}: Level): Promise<Map<Module, Tasks["display"]["result"]>> {
  const described = describeAll(scheduler, Verdicts.allOk(library), library.modules);
  const work = library.modules.map((module) => workOn(module, module.entries.length));
  const shown = await scheduler.runAll("display", work, async ({ module }) => {
    const { subject } = described.get(module)!;
    const needsProofs = logicOf(module.imported.meta).hasImpliedUses === true;
    const outcome = await scheduler.run("display", needsProofs ? subject : { snapshot: subject.snapshot });
    if ("result" in outcome) return [module, outcome.result] as const;
    const message = `${module.record.file} cannot be indexed: ${outcome.fault.message}`;
    throw outcome.fault.internal ? new Error(message) : new UsageError(message);
  });
  return new Map(shown);
}

function nameTables(library: Library, kinds: Uint8Array): Partial<Record<Table, Uint8Array>> {
  const uriOf = (node: number): string =>
    node < library.size ? library.uriOf(node) : library.modules[node - library.size]!.record.uri;
  const uris = Array.from(kinds, (kind, node) => (kind === 0 ? "" : uriOf(node)));
  const starts = new Int32Array(uris.length + 1).fill(1);
  for (const [node, uri] of uris.entries()) starts[node + 1] = starts[node]! + Buffer.byteLength(uri) + 1;
  const asLines = (texts: readonly string[]): Buffer =>
    Buffer.from(`\n${texts.map((text) => `${text.replaceAll("\n", " ")}\n`).join("")}`);
  const lines = Int32Array.from(kinds, (_, node) => (node < library.size ? library.entry(node).line : 1));
  return { uris: asLines(uris), starts: bytesOf(starts), names: asLines(uris.map(keyOfUri)), lines: bytesOf(lines) };
}

function relationTables({ rows, kinds }: NodeGraph): Partial<Record<Table, Uint8Array>> {
  const tables: Partial<Record<Table, Uint8Array>> = {};
  for (const relation of RELATIONS) {
    const inverse = Array.from<number[] | undefined>({ length: kinds.length });
    for (const [node, row = []] of rows[relation].entries()) for (const other of row) appendTo(inverse, other, node);
    tables[relation] = bytesOf(packRows(rows[relation]));
    tables[`^${relation}`] = bytesOf(packRows(inverse));
  }
  return tables;
}

/** Those that lead between the nodes and the ledger's declarations, which are those of `sources`. */
function ledgerTables(sources: Library, graph: NodeGraph): Partial<Record<Table, Uint8Array>> {
  const orphans = [...graph.nodesOfSources.keys()]
    .filter((id) => graph.nodesOfSources[id]! < 0 && !["include", "directive", "remark"].includes(sources.entry(id).kind))
    .map((id) => [id, sources.uriOf(id)]);
  return { sources: bytesOf(graph.sources), nodes: bytesOf(graph.nodesOfSources), orphans: Buffer.from(JSON.stringify(orphans)) };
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
