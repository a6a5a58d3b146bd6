/**
 * The LMDB store. It holds blobs under the hash of their bytes, the results of units under the hash of their inputs, a
 * catalogue of the modules imported, and records under names. Everything that is read is checked against its hash.
 */
import { createHash, randomUUID } from "node:crypto";
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { open, type RootDatabase } from "lmdb";
import {
  checkVersion,
  createStoreFolder,
  DATA_FILE,
  damaged,
  FORMAT_VERSION,
  inspectStore,
  isStore,
  markSound,
  StoreError,
} from "./format.ts";
import { enter } from "./users.ts";

export type Hash = string;
export type Blobs = ReadonlyMap<Hash, Uint8Array>;

export function hashOf(content: Uint8Array | string): Hash {
  return createHash("sha256").update(content).digest("hex");
}

export interface StoreInfo {
  readonly version: number;
  readonly bytes: number;
  readonly modules: number;
  readonly units: number;
  readonly blobs: number;
}

/** A JSON value, and the blobs that it refers to. */
interface StoredRecord<Value> {
  readonly value: Value;
  readonly blobs: readonly Hash[];
}

type Table = "blob" | "unit" | "module" | "record";

interface Change {
  readonly key: string;
  readonly bytes: Buffer | undefined;
}

const HASH_LENGTH = 64;
const CATALOGUE = "catalogue";
/** What one transaction of a copy holds. */
const BATCH_BYTES = 1 << 26;

export class Store {
  readonly directory: string;
  /** A folder of this process's own, which goes when the store is closed. */
  readonly scratch: string;
  /** A fault has been met, so the next process must not take the store for sound. */
  isSuspect = false;
  private readonly database: RootDatabase<Buffer, string>;
  private isOpen = true;

  private constructor(directory: string, readOnly: boolean, scratch = "") {
    [this.directory, this.scratch] = [directory, scratch];
    // Overlapping syncs would let a power cut leave the file ahead of its data. A batch for each turn of the event loop would have a
    // promise that nobody can catch, and so a full disk would end the process.
    this.database = open({
      path: directory,
      noSubdir: false,
      encoding: "binary",
      overlappingSync: false,
      eventTurnBatching: false,
      readOnly,
    });
  }

  static async open(directory: string, missing: "create" | "refuse", mode: "shared" | "alone" = "shared"): Promise<Store> {
    let scratch: string | undefined;
    try {
      if (isStore(directory)) checkVersion(directory);
      else if (missing === "create") createStoreFolder(directory);
      else throw new StoreError(`there is no store at ${directory}. Fill one with "proofmill import", or name it with --store`);
      scratch = await enter(directory, mode);
      await inspectStore(directory);
      return new Store(directory, false, scratch);
    } catch (error) {
      if (scratch !== undefined) rmSync(scratch, { recursive: true, force: true });
      throw error instanceof StoreError
        ? error
        : new StoreError(`the store ${directory} cannot be opened: ${(error as Error).message}`);
    }
  }

  /** Opens a store that `open` has inspected already. The threads of one process must all use one mode. */
  static attach(directory: string, mode: "read" | "write"): Store {
    return new Store(directory, mode === "read");
  }

  /** Makes what other threads have committed visible. */
  refresh(): void {
    this.database.resetReadTxn();
  }

  hasBlob(hash: Hash): boolean {
    return this.database.doesExist(`blob/${hash}`);
  }

  blob(hash: Hash): Buffer {
    const bytes = this.database.getBinary(`blob/${hash}`);
    if (bytes === undefined) throw this.damage(`blob ${hash} is missing`);
    if (hashOf(bytes) !== hash) throw this.damage(`blob ${hash} does not match its hash`);
    return bytes;
  }

  unit<Value>(key: Hash): Value | undefined {
    return this.valueAt(`unit/${key}`);
  }

  record<Value>(name: string): Value | undefined {
    return this.valueAt(`record/${hashOf(name)}`);
  }

  valueAt<Value>(key: string): Value | undefined {
    return this.stored<Value>(key)?.value;
  }

  blobsOf(key: string): readonly Hash[] | undefined {
    return this.stored(key)?.blobs;
  }

  /** It changes whenever the catalogue does. */
  catalogueStamp(): string {
    return this.record<{ stamp: string }>(CATALOGUE)?.stamp ?? "";
  }

  modules<Value>(): Value[] {
    return this.keys("module").map((key) => this.valueAt<Value>(key)!);
  }

  async putBlobs(blobs: Blobs): Promise<void> {
    if ([...blobs.keys()].some((hash) => !this.hasBlob(hash))) await this.commit([], blobs);
  }

  /** Commits a unit's result and its blobs, all or nothing. */
  putUnit(key: Hash, value: unknown, blobs: Blobs): Promise<void> {
    return this.write(() => {
      this.putMissing(blobs);
      this.database.put(`unit/${key}`, encodeRecord({ value, blobs: [...blobs.keys()] }));
    });
  }

  /** Sets catalogue entries by URI, or removes those given as `undefined`, all or nothing. */
  async putModules(entries: ReadonlyMap<string, StoredRecord<unknown> | undefined>): Promise<void> {
    const changes = this.changes("module", entries);
    if (changes.length > 0)
      await this.commit([
        ...changes,
        ...this.changes("record", new Map([[CATALOGUE, { value: { stamp: randomUUID() }, blobs: [] }]])),
      ]);
  }

  /** Sets records by name, with those of their blobs that may be new, all or nothing. */
  async putRecords(entries: ReadonlyMap<string, StoredRecord<unknown> | undefined>, blobs: Blobs = new Map()): Promise<void> {
    const changes = this.changes("record", entries);
    if (changes.length > 0) await this.commit(changes, blobs);
  }

  info(): StoreInfo {
    return {
      version: FORMAT_VERSION,
      bytes: statSync(join(this.directory, DATA_FILE)).size,
      modules: this.keys("module").length,
      units: this.keys("unit").length,
      blobs: this.keys("blob").length,
    };
  }

  /** What is wrong with the store. For the `structure`, blobs are only found; for the `content`, they are hashed too. */
  faults(depth: "structure" | "content"): string[] {
    const faults: string[] = [];
    const keys = new Set(this.database.getKeys());
    const { entryCount, lastPageNumber, pageSize } = this.database.getStats() as Record<string, number>;
    if (keys.size !== entryCount) faults.push(`${keys.size} of its ${entryCount} entries can be found`);
    // A sound file may end early, on pages that are free. Only reading everything tells it from a truncated one.
    const short = statSync(join(this.directory, DATA_FILE)).size < (lastPageNumber! + 1) * pageSize!;
    for (const key of keys) {
      if (!/^(blob|unit|module|record)\/[0-9a-f]{64}$/.test(key)) faults.push("an entry has a garbled key");
      else if (key.startsWith("blob/")) {
        if ((depth === "content" || short) && `blob/${hashOf(this.database.getBinary(key) ?? "")}` !== key)
          faults.push(`${key} does not match its hash`);
      } else {
        const record = decodeRecord(this.database.getBinary(key));
        if (record === undefined) faults.push(`${key} does not match its checksum`);
        else if (record.blobs.some((hash) => !keys.has(`blob/${hash}`))) faults.push(`${key} refers to a blob that is missing`);
      }
    }
    this.isSuspect ||= faults.length > 0;
    return faults;
  }

  /** Makes a new LMDB database of some entries. */
  async copyTo(directory: string, keys: readonly string[]): Promise<void> {
    const copy = new Store(directory, false);
    try {
      for (let at = 0; at < keys.length; ) {
        await copy.write(() => {
          for (let size = 0; at < keys.length && size < BATCH_BYTES; at++) {
            const bytes = keys[at]!.startsWith("blob/")
              ? this.blob(keys[at]!.slice("blob/".length))
              : this.database.getBinary(keys[at]!)!;
            copy.database.put(keys[at]!, bytes);
            size += bytes.length;
          }
        });
      }
    } finally {
      await copy.close();
    }
  }

  /** `last` runs when the database is closed, and no other process can yet take the store for unused. */
  async close(last?: () => void): Promise<void> {
    if (!this.isOpen) return;
    this.isOpen = false;
    await this.database.close();
    if (this.scratch === "") return;
    last?.();
    if (!this.isSuspect) markSound(this.directory, this.scratch);
    rmSync(this.scratch, { recursive: true, force: true });
  }

  keys(table: Table): string[] {
    return [...this.database.getKeys({ start: `${table}/`, end: `${table}0` })];
  }

  private damage(what: string): StoreError {
    this.isSuspect = true;
    return damaged(this.directory, what);
  }

  private stored<Value>(key: string): StoredRecord<Value> | undefined {
    const bytes = this.database.getBinary(key);
    if (bytes === undefined) return undefined;
    const record = decodeRecord(bytes);
    if (record === undefined) throw this.damage(`${key} does not match its checksum`);
    return record as StoredRecord<Value>;
  }

  private changes(table: Table, entries: ReadonlyMap<string, StoredRecord<unknown> | undefined>): Change[] {
    return [...entries]
      .map(([name, record]) => ({ key: `${table}/${hashOf(name)}`, bytes: record && encodeRecord(record) }))
      .filter(({ key, bytes }) => bytes === undefined || !this.database.getBinary(key)?.equals(bytes));
  }

  private commit(changes: readonly Change[], blobs: Blobs = new Map()): Promise<void> {
    return this.write(() => {
      this.putMissing(blobs);
      for (const { key, bytes } of changes) {
        if (bytes === undefined) this.database.remove(key);
        else this.database.put(key, bytes);
      }
    });
  }

  private putMissing(blobs: Blobs): void {
    for (const [hash, bytes] of blobs) {
      if (!this.hasBlob(hash)) this.database.put(`blob/${hash}`, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
    }
  }

  private async write(changes: () => void): Promise<void> {
    try {
      await this.database.batch(changes);
    } catch (error) {
      const { commitError } = error as { commitError?: Promise<never> };
      const cause = (await commitError?.catch((reason: Error) => reason)) ?? (error as Error);
      if (error instanceof StoreError) throw error;
      throw new StoreError(`the store ${this.directory} cannot be written: ${cause.message}`);
    }
  }
}

function encodeRecord(record: StoredRecord<unknown>): Buffer {
  const json = JSON.stringify(record);
  return Buffer.from(hashOf(json) + json);
}

function decodeRecord(bytes: Buffer | undefined): StoredRecord<unknown> | undefined {
  const json = bytes?.subarray(HASH_LENGTH);
  const intact = json !== undefined && hashOf(json) === bytes!.toString("latin1", 0, HASH_LENGTH);
  return intact ? (JSON.parse(json.toString()) as StoredRecord<unknown>) : undefined;
}
