/** Whether a folder is a store that this release may open. All of it is decided by reading: a refused store stays as it is. */
import { execFile } from "node:child_process";
import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Raise it, and add a migration, whenever a release writes something that the one before would misread. */
export const FORMAT_VERSION = 1;

/** The store cannot be used. The message says why, and what to do. */
export class StoreError extends Error {
  /** What is broken, if the store is damaged. */
  damage: string | undefined;
}

export function damaged(directory: string, damage: string): StoreError {
  const error = new StoreError(
    `the store ${directory} is damaged: ${damage}. Delete it or name another with --store, and run again`,
  );
  error.damage = damage;
  return error;
}

/** The version is in a file of its own, so that it can be read whatever a later release does with the rest. */
const FORMAT_FILE = "format.json";
export const DATA_FILE = "data.mdb";

export function isStore(directory: string): boolean {
  return existsSync(join(directory, FORMAT_FILE)) || existsSync(join(directory, DATA_FILE));
}

export function createStoreFolder(directory: string): void {
  mkdirSync(directory, { recursive: true });
  const temporary = join(directory, `${FORMAT_FILE}.${process.pid}`);
  writeFileSync(temporary, `${JSON.stringify({ format: "proofmill store", version: FORMAT_VERSION })}\n`);
  renameSync(temporary, join(directory, FORMAT_FILE));
}

export async function inspectStore(directory: string): Promise<void> {
  const isAsLeft =
    existsSync(join(directory, SOUND_FILE)) && readFileSync(join(directory, SOUND_FILE), "utf8") === stateOf(directory);
  if (checkHeader(directory) === "has data" && !isAsLeft) await probe(directory);
}

/** Holds the state of the database as a run has left it. While it is in that state, it needs no probe. */
const SOUND_FILE = "closed";

function stateOf(directory: string): string {
  const stats = statSync(join(directory, DATA_FILE), { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.ino} ${stats?.ctimeMs}`;
}

export function markSound(directory: string, scratch: string): void {
  try {
    writeFileSync(join(scratch, SOUND_FILE), stateOf(directory));
    renameSync(join(scratch, SOUND_FILE), join(directory, SOUND_FILE));
  } catch {
    // The next run probes the store instead.
  }
}

export function checkVersion(directory: string): void {
  let version: unknown;
  try {
    version = (JSON.parse(readFileSync(join(directory, FORMAT_FILE), "utf8")) as { version?: unknown }).version;
  } catch {
    throw damaged(directory, `${FORMAT_FILE} is missing or unreadable`);
  }
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1)
    throw damaged(directory, `${FORMAT_FILE} gives no version`);
  if (version > FORMAT_VERSION) {
    throw new StoreError(
      `the store ${directory} has format version ${version}, which is newer than version ${FORMAT_VERSION} of this proofmill. ` +
        "Upgrade proofmill, or name another store with --store",
    );
  }
}

const LMDB_MAGIC = 0xbeefc0de;
const MAGIC_OFFSET = 24;

function checkHeader(directory: string): "has data" | "empty" {
  const path = join(directory, DATA_FILE);
  if (!existsSync(path)) return "empty";
  const file = openSync(path, "r");
  try {
    // A run that is killed while it creates the store leaves an empty file.
    if (fstatSync(file).size === 0) return "empty";
    const header = Buffer.alloc(MAGIC_OFFSET + 4);
    readSync(file, header, 0, header.length, 0);
    if (header.readUInt32LE(MAGIC_OFFSET) !== LMDB_MAGIC) throw damaged(directory, `${DATA_FILE} is not an LMDB file`);
    return "has data";
  } finally {
    closeSync(file);
  }
}

/** LMDB trusts its file, and a truncated or overwritten one kills the process that maps it. So another process walks it first. */
function probe(directory: string): Promise<void> {
  const script = fileURLToPath(new URL("./probe.js", import.meta.url));
  return new Promise((resolve, reject) => {
    execFile(process.execPath, [script, directory], (error, stdout) => {
      if (error === null) resolve();
      else if (typeof error.code === "string") reject(error);
      else reject(damaged(directory, stdout.trim() || `${DATA_FILE} is truncated or overwritten`));
    });
  });
}
