/** Packs the files of an Isabelle export into a session database, for the benchmark and the tests. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { compress, init } from "@bokuweb/zstd-wasm";
import sqlite, { type Database } from "node-sqlite3-wasm";

let zstandardLoaded: Promise<void> | undefined;

/** A compressed Zstandard frame as Isabelle's stream writes it: the header declares a window of 2 MiB, and no size. */
export async function streamedFrame(bytes: Buffer): Promise<Buffer> {
  zstandardLoaded ??= init();
  await zstandardLoaded;
  const frame = compress(bytes, 3);
  const descriptor = frame[4]!;
  const isOneSegment = (descriptor & 0x20) !== 0;
  const lengthOfSize = [isOneSegment ? 1 : 0, 2, 4, 8][descriptor >> 6]!;
  const blocks = frame.subarray(5 + (isOneSegment ? 0 : 1) + lengthOfSize);
  return Buffer.concat([Buffer.from("28b52ffd0058", "hex"), blocks]);
}

/** Makes the table of exports. A path is `<theory>/<name>`, and `pack` may give back the very bytes that it was given. */
export async function addExports(
  database: Database,
  paths: readonly string[],
  read: (path: string) => Buffer,
  pack: (bytes: Buffer, index: number) => Promise<Buffer>,
): Promise<void> {
  database.exec(`CREATE TABLE isabelle_exports (session_name TEXT, theory_name TEXT, name TEXT, executable INTEGER,
    compressed INTEGER, body BLOB, PRIMARY KEY (session_name, theory_name, name))`);
  for (const [index, path] of paths.entries()) {
    const [theory, ...name] = path.split("/");
    const bytes = read(path);
    const body = await pack(bytes, index);
    database.run("INSERT INTO isabelle_exports VALUES ('S', ?, ?, 0, ?, ?)", [theory!, name.join("/"), body !== bytes, body]);
  }
}

export function filesBelow(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => statSync(join(folder, path)).isFile());
}

/** Like Isabelle, it keeps a body raw if that would not shrink. */
export async function packExport(folder: string, target: string): Promise<void> {
  const smaller = async (bytes: Buffer): Promise<Buffer> => {
    const frame = await streamedFrame(bytes);
    return frame.length < bytes.length ? frame : bytes;
  };
  const database = new sqlite.Database(target);
  database.exec("BEGIN");
  await addExports(database, filesBelow(folder), (path) => readFileSync(join(folder, path)), smaller);
  database.exec("COMMIT");
  database.close();
}
