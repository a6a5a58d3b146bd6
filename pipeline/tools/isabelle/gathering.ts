/** The output folder of a trace. It has a copy of each database of the chain, cut down to the theories that are needed. */
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { manifest } from "../../../importers/isabelle/manifest.ts";
import { hashOf } from "../../../stores/store.ts";
import { connect } from "../../files/database.ts";
import { statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";

/** Lists the databases that we have written, each with a stamp that covers what it was made from. */
const LIST_FILE = ".proofmill-isabelle.json";
const LIST = z.record(z.string(), z.string());
const SCRATCH = ".gathering";

export interface Gathered {
  /** The session whose theories the database holds, after which the copy is named. */
  readonly session: string;
  readonly path: string;
  /** The needed theories that it holds. */
  readonly theories: readonly string[];
  /** Those of the databases below it. It has the proofs of theirs that it was the first to use. */
  readonly inherited: readonly string[];
}

export class OutputFolder {
  private readonly folder: string;
  private readonly stamps: Map<string, string>;

  /** Refuses a folder with databases that are not ours: `convert` would read them too, and we may not remove them. */
  constructor(folder: string) {
    this.folder = folder;
    this.attempt(() => mkdirSync(folder, { recursive: true }));
    this.stamps = new Map(Object.entries(this.readList()));
    const foreign = this.databases().find((name) => !this.stamps.has(name));
    if (foreign !== undefined)
      throw new UsageError(`${join(folder, foreign)} was not written by trace isabelle; remove it, or choose another --out`);
  }

  /** Makes the folder hold these databases and no others. It gives the number of theories in those that it had to write. */
  hold(chain: readonly Gathered[]): number {
    const files = fileNames(chain);
    return this.attempt(() => {
      const stale = [...files].filter(([name, each]) => this.stamps.get(name) !== this.stampOf(name, each));
      // All that is out of date goes first, so that an interruption leaves no mixture of two builds.
      const obsolete = this.databases().filter((name) => !files.has(name));
      for (const name of [...obsolete, ...stale.map(([each]) => each)]) rmSync(join(this.folder, name), { force: true });
      for (const name of obsolete) this.stamps.delete(name);
      for (const [name, each] of stale) this.write(name, each);
      if (obsolete.length > 0) this.writeList();
      return stale.reduce((sum, [, { theories }]) => sum + theories.length, 0);
    });
  }

  private write(name: string, gathered: Gathered): void {
    const scratch = join(this.folder, SCRATCH);
    rmSync(scratch, { recursive: true, force: true });
    mkdirSync(scratch);
    try {
      const copy = join(scratch, name);
      copyFileSync(gathered.path, copy);
      chmodSync(copy, 0o644);
      cutDown(copy, [...gathered.inherited, ...gathered.theories]);
      // The list has the name before the folder has the file, so that no interruption makes the file a stranger's.
      this.stamps.set(name, "");
      this.writeList();
      renameSync(copy, join(this.folder, name));
      this.stamps.set(name, this.stampOf(name, gathered));
      this.writeList();
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }

  private stampOf(name: string, { path, theories, inherited }: Gathered): string {
    const source = statOf(path);
    const copy = statOf(join(this.folder, name));
    return hashOf(JSON.stringify([path, source?.size, source?.mtimeMs, theories, inherited, copy?.size, copy?.mtimeMs]));
  }

  private databases(): string[] {
    return this.attempt(() => readdirSync(this.folder)).filter((name) => name.toLowerCase().endsWith(manifest.extension));
  }

  private readList(): Record<string, string> {
    try {
      return LIST.parse(JSON.parse(readFileSync(join(this.folder, LIST_FILE), "utf8")));
    } catch {
      return {};
    }
  }

  private writeList(): void {
    const path = join(this.folder, LIST_FILE);
    writeFileSync(`${path}.new`, `${JSON.stringify(Object.fromEntries(this.stamps), null, 2)}\n`);
    renameSync(`${path}.new`, path);
  }

  private attempt<Result>(act: () => Result): Result {
    try {
      return act();
    } catch (error) {
      if (error instanceof UsageError) throw error;
      throw new UsageError(`the databases cannot be written to ${this.folder}: ${(error as Error).message}`);
    }
  }
}

/** The layers of a session HOL are `HOL.db`, `HOL.2.db` and so on. */
function fileNames(chain: readonly Gathered[]): Map<string, Gathered> {
  const counts = new Map<string, number>();
  return new Map(
    chain.map((gathered) => {
      const stem = gathered.session.replace(/[^\p{L}\d_-]/gu, "_");
      const count = (counts.get(stem.toLowerCase()) ?? 0) + 1;
      counts.set(stem.toLowerCase(), count);
      return [`${stem}${count === 1 ? "" : `.${count}`}${manifest.extension}`, gathered];
    }),
  );
}

/** Keeps the record of the build, and what the importer reads of the needed theories. Sources and their markup go. */
function cutDown(path: string, needed: readonly string[]): void {
  const { table, builds, folders } = manifest.bundles;
  const database = connect(path, "write");
  try {
    database.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
    const isRead = folders.map((folder) => `${table.part} GLOB '${folder}/*'`).join(" OR ");
    const isNeeded = `${table.module} IN (SELECT value FROM json_each(?))`;
    database.run(`DELETE FROM ${table.name} WHERE NOT ((${isRead}) AND ${isNeeded})`, [JSON.stringify(needed)]);
    for (const { name } of database.all("SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB 'isabelle_*'"))
      if (name !== table.name && name !== builds.table) database.exec(`DROP TABLE "${String(name).replaceAll('"', '""')}"`);
    database.exec("VACUUM");
  } finally {
    database.close();
  }
}
