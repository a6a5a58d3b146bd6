/** The store's catalogue: the modules that have been imported, from which `export` works. */
import { existsSync } from "node:fs";
import { sep } from "node:path";
import { reachable } from "../../graph/order.ts";
import type { Store } from "../../stores/store.ts";
import { UsageError } from "../options.ts";
import type { ModuleRecord } from "./importing.ts";
import type { Linked } from "./linkage.ts";

/** All of them, or those of some packages with the modules that these need. */
export function catalogued(store: Store, packages: readonly string[] | undefined): ModuleRecord[] {
  const all = new Map(store.modules<ModuleRecord>().map((record) => [record.uri, record]));
  const own = [...all.values()].filter((record) => packages?.includes(record.package) ?? true);
  const needs = ({ content, bindings }: ModuleRecord): ModuleRecord[] =>
    "fault" in content ? [] : content.imported.requires.flatMap((uri) => all.get(bindings[uri] ?? uri) ?? []);
  if (own.length > 0) return [...reachable(own, needs).keys()];
  const what = packages === undefined ? "module" : `package ${packages.join(" or ")}`;
  throw new UsageError(`the store ${store.directory} holds no ${what}; fill it with "proofmill import"`);
}

/**
 * Enters the modules just read, and gives the catalogue's stamp. An older entry goes if its file has a new URI, or has vanished from a
 * folder that was searched. A module that is only needed stays in the package that has it already.
 */
export async function updateCatalogue(
  store: Store,
  records: readonly ModuleRecord[],
  folders: readonly string[],
  inputs: ReadonlySet<string>,
): Promise<string> {
  const entries = new Map<string, Entry | undefined>();
  const identities = new Set(records.map(({ identity }) => identity));
  const owners = new Map<string, string>();
  for (const old of store.modules<ModuleRecord>()) {
    const vanished = folders.some((folder) => old.identity.startsWith(folder + sep)) && !existsSync(old.identity);
    if (old.package === records[0]!.package && (vanished || identities.has(old.identity))) entries.set(old.uri, undefined);
    owners.set(old.uri, old.package);
  }
  for (const record of records) {
    const value = inputs.has(record.identity) ? record : { ...record, package: owners.get(record.uri) ?? record.package };
    entries.set(record.uri, entryOf(store, value));
  }
  await store.putModules(entries);
  return store.catalogueStamp();
}

/** After a linked run, the catalogue has for its packages just the modules that they count. A copy is entered only if its original is not. */
export async function replacePackages(
  store: Store,
  records: readonly ModuleRecord[],
  { members, copies }: Linked,
): Promise<string> {
  const names = members.map(({ name }) => name);
  const old = store.modules<ModuleRecord>();
  const entries = new Map<string, Entry | undefined>(
    old.flatMap((each) => (names.includes(each.package) ? [[each.uri, undefined]] : [])),
  );
  const kept = new Set(old.flatMap(({ uri }) => (entries.has(uri) ? [] : [uri])));
  for (const record of records.filter(({ uri }) => !copies.has(uri) || !kept.has(uri)))
    entries.set(record.uri, entryOf(store, { ...record, package: copies.get(record.uri) ?? record.package }));
  await store.putModules(entries);
  return store.catalogueStamp();
}

export function removePackages(store: Store, names: readonly string[]): Promise<void> {
  const gone = names.length === 0 ? [] : store.modules<ModuleRecord>().filter((record) => names.includes(record.package));
  return store.putModules(new Map(gone.map(({ uri }) => [uri, undefined])));
}

interface Entry {
  readonly value: ModuleRecord;
  readonly blobs: string[];
}

function entryOf(store: Store, value: ModuleRecord): Entry {
  const { source, imported } = "imported" in value.content ? value.content : {};
  const blobs = [imported?.statements, imported?.proofs, imported?.outline, source?.bundle, source?.tree?.index];
  return { value, blobs: blobs.filter((blob) => blob !== undefined).filter((blob) => store.hasBlob(blob)) };
}
