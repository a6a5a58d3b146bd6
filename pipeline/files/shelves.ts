/** A shelf is a place where the parts of bundles are kept: the folders below a folder, or the rows of an SQLite table. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Statement } from "node-sqlite3-wasm";
import { InputError } from "../../graph/problem.ts";
import { compareText } from "../../graph/uri.ts";
import type { Build, BundleLayout, Parts } from "../../importers/importer.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { firstRow, openForReading } from "./database.ts";
import { statOf } from "./file-system.ts";
import { unpacked } from "./unpacking.ts";

export interface Shelf {
  /** The modules that it holds, as opposed to those of which it has only some further parts. */
  modules(): string[];
  /** The parts that the importer reads. */
  parts(module: string): string[];
  /** The bytes of a part as they are stored, which may be compressed. */
  bytes(module: string, part: string): Buffer;
  /** The build that has written it, if it tells. */
  build(): Build | undefined;
  close(): void;
}

export function isBundle(folder: string, { marks }: BundleLayout): boolean {
  return marks.some((mark) => statOf(join(folder, mark))?.isFile());
}

/**
 * The modules of a bundle's folder or of a database, each with a measure of its size. What is wrong with a database as a whole is
 * reported of a stand-in, a module that has the file's name.
 */
export function modulesAt(path: string, bundles: BundleLayout): { module: string; size: number }[] {
  const isFolder = statOf(path)!.isDirectory();
  const standIn = { module: basename(path), size: 0 };
  const found = ifReadable(isFolder ? dirname(path) : path, bundles, (shelf) => {
    const names = isFolder ? [basename(path)] : shelf.modules();
    const modules = names.map((module) => ({ module, size: shelf.parts(module).length }));
    const build = shelf.build();
    if (build?.errors !== undefined) return [standIn, ...modules];
    // A build that others rest on may have nothing of its own, but parts of earlier modules.
    return modules.length > 0 || build?.id !== undefined ? modules : undefined;
  });
  return found ?? [standIn];
}

export function buildAt(path: string, bundles: BundleLayout): Build | undefined {
  return ifReadable(path, bundles, (shelf) => shelf.build());
}

function ifReadable<Value>(path: string, bundles: BundleLayout, read: (shelf: Shelf) => Value): Value | undefined {
  let shelf: Shelf | undefined;
  try {
    shelf = openShelf(path, bundles);
    return read(shelf);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  } finally {
    shelf?.close();
  }
}

export function openShelf(path: string, bundles: BundleLayout): Shelf {
  return statOf(path)?.isDirectory() ? folderShelf(path, bundles) : databaseShelf(path, bundles);
}

function folderShelf(root: string, bundles: BundleLayout): Shelf {
  const files = (folder: string): string[] =>
    statOf(folder)?.isDirectory()
      ? readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
          entry.isDirectory() || entry.name.startsWith(".") ? [] : entry.name,
        )
      : [];
  return {
    modules: () =>
      readdirSync(root)
        .filter((name) => isBundle(join(root, name), bundles))
        .sort(compareText),
    parts: (module) => bundles.folders.flatMap((folder) => files(join(root, module, folder)).map((name) => `${folder}/${name}`)),
    bytes: (module, part) => attempt(part, () => readFileSync(join(root, module, part))),
    build: () => undefined,
    close() {},
  };
}

function databaseShelf(path: string, { table, marks, folders, builds }: BundleLayout): Shelf {
  const { database, close } = openForReading(path);
  const query = <Value>(read: () => Value): Value => attempt("the database", read);
  /** For each module, the number of the row of each part. */
  const rows = new Map<string, Map<string, number>>();
  let hasAllRows = false;
  // The table's key starts with a column that we do not know, so this scans its index. One value is cheaper to fetch than many.
  const scan = (condition: string, values: string[]): void => {
    const list = `json_group_array(json_array(${table.module}, ${table.part}, rowid))`;
    const [result] = query(() => database.all(`SELECT ${list} AS list FROM ${table.name} WHERE ${condition}`, values));
    for (const [module, part, row] of JSON.parse(result!.list as string) as [unknown, unknown, number][])
      rows.set(String(module), (rows.get(String(module)) ?? new Map<string, number>()).set(String(part), row));
  };
  const rowsOf = (module: string): ReadonlyMap<string, number> => {
    if (!hasAllRows && !rows.has(module)) scan(`${table.module} = ?`, [module]);
    return rows.get(module) ?? new Map();
  };
  let bodies: Statement | undefined;
  return {
    modules() {
      if (!hasAllRows) scan("1", []);
      hasAllRows = true;
      const marked = [...rows].filter(([module, parts]) => module !== "" && marks.some((mark) => parts.has(mark)));
      return marked.map(([module]) => module).sort(compareText);
    },
    parts: (module) => [...rowsOf(module).keys()].filter((part) => folders.includes(part.slice(0, part.lastIndexOf("/")))),
    bytes(module, part) {
      bodies ??= query(() => database.prepare(`SELECT CAST(${table.body} AS BLOB) AS body FROM ${table.name} WHERE rowid = ?`));
      const row = rowsOf(module).get(part)!;
      const body = query(() => bodies!.all([row]))[0]?.body as Uint8Array | null | undefined;
      return body ? Buffer.from(body.buffer, body.byteOffset, body.length) : Buffer.alloc(0);
    },
    build() {
      const row = query(() => firstRow(database, builds.table, builds.columns));
      return row && builds.read(row);
    },
    close() {
      try {
        bodies?.finalize();
      } catch {
        // SQLite repeats the statement's last error, which has been reported.
      }
      close();
    },
  };
}

function attempt<Value>(what: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new InputError(`${what} cannot be read: ${(error as Error).message}`);
  }
}

/** The parts of a module. Of several shelves that have a part, the first counts. `hash` covers all parts, read or not. */
export function partsOf(module: string, shelves: readonly Shelf[]): Parts & { hash(): Hash } {
  const holders = new Map(shelves.toReversed().flatMap((shelf) => shelf.parts(module).map((part) => [part, shelf] as const)));
  const names = [...holders.keys()].sort(compareText);
  const hashes = new Map<string, Hash>();
  const stored = (part: string): Buffer => {
    const bytes = holders.get(part)!.bytes(module, part);
    hashes.set(part, hashOf(bytes));
    return bytes;
  };
  return {
    names,
    read: async (part) => (holders.has(part) ? unpacked(part, stored(part)) : undefined),
    hash() {
      const hash = createHash("sha256");
      for (const part of names) {
        if (!hashes.has(part)) stored(part);
        hash.update(`${part}\0${hashes.get(part)}`);
      }
      return hash.digest("hex");
    },
  };
}
