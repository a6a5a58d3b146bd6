/** The manifest of a run: the hashes of all that went in and all that came out. It has no time and no absolute path. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Hash, hashOf, type Store } from "../../stores/store.ts";
import { readUserText, statOf } from "../files/file-system.ts";
import { UsageError } from "../options.ts";
import { type Change, compare } from "./comparison.ts";
import { joined, LISTING, type Listing, type Row, rowsOf } from "./listing.ts";

export const MANIFEST = "manifest.json";

export interface PackageManifest {
  readonly options: object;
  /** By their paths from the configuration's folder. */
  readonly inputs: Readonly<Record<string, Hash>>;
  /** By their paths from the package's output folder. */
  readonly outputs: Readonly<Record<string, Hash>>;
}

export interface Manifest {
  readonly version: 1;
  readonly proofmill: string;
  readonly linked?: true;
  readonly packages: Readonly<Record<string, PackageManifest>>;
  /** For each linked run, by its first package, the numbers that a stage has raised. */
  readonly numbers?: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

export const entryOf = (manifest: Manifest | undefined, name: string): PackageManifest | undefined =>
  manifest !== undefined && Object.hasOwn(manifest.packages, name) ? manifest.packages[name] : undefined;

export function readManifest(file: string): Manifest | undefined {
  if (statOf(file) === undefined) return undefined;
  const text = readUserText(file, 1 << 28);
  try {
    const manifest = JSON.parse(text) as Manifest;
    if (
      manifest.version === 1 &&
      Object.values(manifest.packages).every(({ inputs, outputs, options }) => inputs && outputs && options)
    )
      return manifest;
  } catch {}
  throw new UsageError(`${file} is no manifest of version 1; "proofmill run" writes one`);
}

/** A clause for each key whose value differs between two tables. `what` is what the keys name. */
export function tableDifferences(what: string, before: object, after: object): string[] {
  const old = new Map(Object.entries(before));
  const current = new Map(Object.entries(after));
  const fateOf = (key: string): string => (!old.has(key) ? "is new" : !current.has(key) ? "is gone" : "differs");
  return [...new Set([...old.keys(), ...current.keys()])]
    .filter((key) => JSON.stringify(old.get(key)) !== JSON.stringify(current.get(key)))
    .map((key) => `the ${what} ${key} ${fateOf(key)}`);
}

/** A line for each difference between two manifests. */
export function differences(before: Manifest, after: Manifest): string[] {
  const names = new Set([...Object.keys(before.packages), ...Object.keys(after.packages)]);
  return [
    ...(before.proofmill === after.proofmill ? [] : [`proofmill was ${before.proofmill}, and is ${after.proofmill}`]),
    ...(before.linked === after.linked
      ? []
      : [`the packages were ${before.linked ? "linked, and are not" : "not linked, and are"}`]),
    ...[...names].flatMap((name) => {
      const old = entryOf(before, name);
      const current = entryOf(after, name);
      if (old === undefined || current === undefined) return `the package ${name} ${old === undefined ? "is new" : "is gone"}`;
      const lines = [
        ...tableDifferences("option", old.options, current.options),
        ...tableDifferences("input", old.inputs, current.inputs),
        ...tableDifferences("output", old.outputs, current.outputs),
      ];
      return lines.map((line) => `${name}: ${line}`);
    }),
  ];
}

/** The store keeps the manifests of the last runs, the latest last, with their listings. */
export const HISTORY = "history";
const KEPT_RUNS = 14;

export async function remember(store: Store, manifest: Manifest): Promise<void> {
  const runs = [...(store.record<{ runs: Manifest[] }>(HISTORY)?.runs ?? []), listingsOnly(manifest)].slice(-KEPT_RUNS);
  const blobs = runs.flatMap(({ packages }) => Object.values(packages).flatMap(({ outputs }) => outputs[LISTING] ?? []));
  await store.putRecords(
    new Map([[HISTORY, { value: { runs }, blobs: [...new Set(blobs)].filter((blob) => store.hasBlob(blob)) }]]),
  );
}

function listingsOnly({ numbers: _, ...manifest }: Manifest): Manifest {
  const entries = Object.entries(manifest.packages).map(([name, { outputs }]) => [
    name,
    { options: {}, inputs: {}, outputs: { [LISTING]: outputs[LISTING] } },
  ]);
  return { ...manifest, packages: Object.fromEntries(entries) };
}

export interface Run {
  readonly manifest: Manifest;
  /** Where the manifest was read from. */
  readonly file?: string;
}

/** Compares two runs by declaration. Each package's listing is sought beside the run's manifest, and then in the store. */
export function changesBetween(before: Run, after: Run, store: Store | undefined): Change[] {
  const rows = ({ manifest, file }: Run, name: string): Row[] => {
    const hash = entryOf(manifest, name)?.outputs[LISTING];
    if (hash === undefined) return [];
    const path = file && join(dirname(file), name, LISTING);
    const beside = path && statOf(path)?.isFile() ? readFileSync(path) : undefined;
    if (beside !== undefined && hashOf(beside) === hash) return rowsOf(beside);
    if (store?.hasBlob(hash)) return rowsOf(store.blob(hash));
    throw new UsageError(
      `the declarations of ${name} in ${file ?? "the earlier run"} are neither in ${name}/${LISTING} beside it nor in the store`,
    );
  };
  const names = [...new Set([...Object.keys(after.manifest.packages), ...Object.keys(before.manifest.packages)])];
  const changed = names.filter(
    (name) => entryOf(before.manifest, name)?.outputs[LISTING] !== entryOf(after.manifest, name)?.outputs[LISTING],
  );
  const whole = (run: Run, parts: readonly string[]): Listing => joined(parts.map((name) => [name, rows(run, name)]));
  // A change in a linked package affects the declarations of others, so all are compared as one.
  const groups = changed.length > 0 && before.manifest.linked && after.manifest.linked ? [names] : changed.map((name) => [name]);
  return groups.flatMap((group) => compare(whole(before, group), whole(after, group)));
}
