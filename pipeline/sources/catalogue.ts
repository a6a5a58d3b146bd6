/** The store's catalogue: the modules that have been imported, from which `export` works. */
import { existsSync } from "node:fs";
import { sep } from "node:path";
import { reachable } from "../../graph/order.ts";
import type { Store } from "../../stores/store.ts";
import { UsageError } from "../options.ts";
import type { ModuleRecord } from "./importing.ts";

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
  const entries = new Map<string, { value: ModuleRecord; blobs: string[] } | undefined>();
  const identities = new Set(records.map(({ identity }) => identity));
  const owners = new Map<string, string>();
  for (const old of store.modules<ModuleRecord>()) {
    const vanished = folders.some((folder) => old.identity.startsWith(folder + sep)) && !existsSync(old.identity);
    if (old.package === records[0]!.package && (vanished || identities.has(old.identity))) entries.set(old.uri, undefined);
    owners.set(old.uri, old.package);
  }
  for (const record of records) {
    const { source, imported } = "imported" in record.content ? record.content : {};
    const blobs = [imported?.statements, imported?.proofs, imported?.outline, source?.bundle, source?.tree?.index];
    const value = inputs.has(record.identity) ? record : { ...record, package: owners.get(record.uri) ?? record.package };
    entries.set(record.uri, { value, blobs: blobs.filter((blob) => blob !== undefined).filter((blob) => store.hasBlob(blob)) });
  }
  await store.putModules(entries);
  return store.catalogueStamp();
}
