/** SQLite files that other programs have written. */
import { closeSync, mkdtempSync, openSync, readSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Database } from "node-sqlite3-wasm";
import { InputError } from "../../graph/problem.ts";
import type { Row } from "../../importers/importer.ts";
import { statOf } from "./file-system.ts";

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

/** SQLite is loaded when it is first needed. */
export function connect(path: string, access: "read" | "write"): Database {
  const sqlite = createRequire(import.meta.url)("node-sqlite3-wasm") as typeof import("node-sqlite3-wasm");
  return new sqlite.Database(path, { readOnly: access === "read", fileMustExist: true });
}

export interface OpenDatabase {
  readonly database: Database;
  close(): void;
}

/**
 * This build of SQLite locks a file by a folder beside its name. Behind a link of our own, it needs no right to write, and blocks
 * nobody.
 */
export function openForReading(path: string): OpenDatabase {
  if (!isDatabase(path)) throw new InputError("the file is not an SQLite database");
  const scratch = mkdtempSync(join(tmpdir(), "proofmill-"));
  symlinkSync(resolve(path), join(scratch, "shelf"));
  const database = connect(join(scratch, "shelf"), "read");
  // Otherwise the lock's folder would be made and removed for each query.
  database.exec("BEGIN");
  return {
    database,
    close() {
      database.close();
      rmSync(scratch, { recursive: true, force: true });
    },
  };
}

/** The first row of a table, if the database has such a table with all these columns. */
export function firstRow(database: Database, table: string, columns: readonly string[]): Row | undefined {
  const present = database.all("SELECT name FROM pragma_table_info(?)", [table]).map(({ name }) => name);
  if (!columns.every((column) => present.includes(column))) return undefined;
  return database.all(`SELECT ${columns.join(", ")} FROM ${table} LIMIT 1`)[0];
}
