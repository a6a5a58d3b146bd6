/** A shelf is a place where the parts of bundles are kept: the folders below a folder, or the rows of an SQLite table. */
import { createHash } from "node:crypto";
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync, readSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../graph/problem.ts";
import { compareText } from "../../graph/uri.ts";
import type { BundleLayout, Parts } from "../../importers/importer.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { statOf } from "./file-system.ts";
import { unpacked } from "./unpacking.ts";

export interface Shelf {
  /** The modules that it holds, as opposed to those of which it has only some further parts. */
  modules(): string[];
  /** The parts that the importer reads. */
  parts(module: string): string[];
  /** The bytes of a part as they are stored, which may be compressed. */
  bytes(module: string, part: string): Buffer;
  close(): void;
}

export function isBundle(folder: string, { marks }: BundleLayout): boolean {
  return marks.some((mark) => statOf(join(folder, mark))?.isFile());
}

export function isDatabase(path: string): boolean {
  if (!statOf(path)?.isFile()) return false;
  const descriptor = openSync(path, "r");
  const start = Buffer.alloc(16);
  try {
    readSync(descriptor, start);
    return start.toString("latin1") === "SQLite format 3\0";
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The modules of a bundle's folder or of a database, each with a measure of its size. A database that cannot be read is one module, to
 * be reported.
 */
export function modulesAt(path: string, bundles: BundleLayout): { module: string; size: number }[] {
  const isFolder = statOf(path)!.isDirectory();
  let shelf: Shelf | undefined;
  try {
    shelf = openShelf(isFolder ? dirname(path) : path, bundles);
    const modules = isFolder ? [basename(path)] : shelf.modules();
    if (modules.length > 0) return modules.map((module) => ({ module, size: shelf!.parts(module).length }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  } finally {
    shelf?.close();
  }
  return [{ module: basename(path), size: 0 }];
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
    close() {},
  };
}

/**
 * This build of SQLite locks a file by a folder beside its name. Behind a link of our own, it needs no right to write, and blocks
 * nobody.
 */
function databaseShelf(path: string, { table, marks, folders }: BundleLayout): Shelf {
  if (!isDatabase(path)) throw new InputError("the file is not an SQLite database");
  const { Database } = createRequire(import.meta.url)("node-sqlite3-wasm") as typeof import("node-sqlite3-wasm");
  const scratch = mkdtempSync(join(tmpdir(), "proofmill-"));
  symlinkSync(resolve(path), join(scratch, "shelf"));
  const database = new Database(join(scratch, "shelf"), { readOnly: true });
  const column = (name: string, condition: string, values: string[]): unknown[] =>
    attempt("the database", () =>
      database.all(`SELECT ${name} AS value FROM ${table.name} WHERE ${condition}`, values).map(({ value }) => value),
    );
  // The table's key starts with a column that we do not know, so it is scanned once.
  let rows: Map<string, Map<string, string>> | undefined;
  const index = (): Map<string, Map<string, string>> => {
    if (rows !== undefined) return rows;
    rows = new Map();
    for (const row of column(`json_array(${table.module}, ${table.part}, rowid)`, "1", [])) {
      const [module, part, id] = (JSON.parse(row as string) as unknown[]).map(String) as [string, string, string];
      rows.set(module, (rows.get(module) ?? new Map<string, string>()).set(part, id));
    }
    return rows;
  };
  return {
    modules: () =>
      [...index()]
        .flatMap(([module, parts]) => (module !== "" && marks.some((mark) => parts.has(mark)) ? module : []))
        .sort(compareText),
    parts: (module) =>
      [...(index().get(module)?.keys() ?? [])].filter((part) => folders.includes(part.slice(0, part.lastIndexOf("/")))),
    bytes(module, part) {
      const [body] = column(`CAST(${table.body} AS BLOB)`, "rowid = ?", [
        index().get(module)!.get(part)!,
      ]) as (Uint8Array | null)[];
      return body ? Buffer.from(body.buffer, body.byteOffset, body.length) : Buffer.alloc(0);
    },
    close() {
      database.close();
      rmSync(scratch, { recursive: true, force: true });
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
