/** Removes what earlier nights have left of the packages, the targets and the layout that the configuration has no more. */

import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { Store } from "../../stores/store.ts";
import { statOf } from "../files/file-system.ts";
import { removeIfEmpty, writePackage } from "../files/output.ts";
import { dropSheets } from "../ledger/sheets.ts";
import { PACKAGE_NAME } from "../options.ts";
import { TARGETS } from "../registry.ts";
import { removePackages } from "../sources/catalogue.ts";
import type { Config } from "./config.ts";
import { linkedJobs, Outcomes } from "./linked-outcome.ts";
import { mirrorFolder, removeProducts } from "./linked-output.ts";
import { LISTING } from "./listing.ts";
import { entryOf, type Manifest, type PackageManifest } from "./manifest.ts";
import { jobName, judgesFolder } from "./package.ts";

const formatsOf = (entry: PackageManifest | undefined): string[] => (entry?.options as { to?: string[] } | undefined)?.to ?? [];

/** `jobs` are what the store knows the runs of this night as. */
export async function removeStale(
  config: Config,
  store: Store,
  previous: Manifest | undefined,
  manifest: Manifest,
  jobs: readonly string[],
): Promise<void> {
  const names = Object.keys(previous?.packages ?? {}).filter((each) => PACKAGE_NAME.test(each));
  for (const name of names) {
    const folder = join(config.out, name);
    const current = entryOf(manifest, name);
    const isGone = (format: string): boolean =>
      formatsOf(entryOf(previous, name)).includes(format) && !formatsOf(current).includes(format);
    for (const { name: format } of TARGETS.filter((target) => isGone(target.name))) {
      if (previous!.linked) await removeProducts(join(folder, format), format, []);
      if (statOf(join(folder, format)) !== undefined) await writePackage(join(folder, format), []);
      await rm(join(mirrorFolder(config), name, format), { recursive: true, force: true });
    }
    if (current !== undefined) continue;
    await rm(join(folder, LISTING), { force: true });
    await removeIfEmpty(folder);
  }
  if (config.linked || previous?.linked) await forgetStale(config, store, names, manifest, jobs);
}

/** Queries and the site are to show each declaration once, and only as this night has written it. `names` are the last night's. */
async function forgetStale(
  config: Config,
  store: Store,
  names: readonly string[],
  manifest: Manifest,
  jobs: readonly string[],
): Promise<void> {
  const gone = names.filter((name) => entryOf(manifest, name) === undefined);
  const unlinked = new Set(config.linked ? names.map((name) => jobName(join(config.out, name))) : []);
  await removePackages(store, gone);
  await dropSheets(store, (job) => unlinked.has(job) || (job.startsWith(linkedJobs(config)) && !jobs.includes(job)));
  await store.putRecords(new Map([...unlinked].filter((job) => store.record(job) !== undefined).map((job) => [job, undefined])));
  await new Outcomes(config, store).forget(config.linked ? gone : names);
  const unused = config.linked ? names.map((name) => judgesFolder(config, name)) : [mirrorFolder(config)];
  for (const folder of unused) await rm(folder, { recursive: true, force: true });
}
