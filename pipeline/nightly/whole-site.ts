/** `site: true`: one site for all the packages of a run. */

import { join, resolve } from "node:path";
import { hashOf } from "../../stores/store.ts";
import { writePackage } from "../files/output.ts";
import { sheetHashes } from "../ledger/sheets.ts";
import type { RunOptions } from "../options.ts";
import { SITE } from "../registry.ts";
import { planOf } from "../run/plan.ts";
import { convertLibrary } from "../run/run.ts";
import { renewUsage } from "../run/usage.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import { buildHash } from "../work/build.ts";
import type { Session } from "../work/session.ts";
import type { Config } from "./config.ts";
import type { Manifest } from "./manifest.ts";
import { statesOf } from "./watching.ts";

/** The site of all packages, if there is to be one; and that of each linked package which has the site among its targets. */
export async function writeSites(
  config: Config,
  manifest: Manifest,
  jobs: readonly string[],
  session: Session,
  onProgress: RunOptions["onProgress"],
): Promise<void> {
  const write = (out: string, packages: readonly string[]): Promise<void> =>
    writeSite({ out, manifest, packages, jobs }, session, onProgress);
  if (config.site) await write(config.out, Object.keys(manifest.packages));
  const having = config.linked ? config.packages.filter(({ options }) => options.to.includes(SITE.name)) : [];
  const catalogued = new Set(having.length === 0 ? [] : session.store.modules<ModuleRecord>().map((record) => record.package));
  for (const { name } of having.filter((own) => catalogued.has(own.name))) await write(join(config.out, name), [name]);
}

interface Site {
  /** The folder that gets the site's own. */
  readonly out: string;
  readonly manifest: Manifest;
  /** It shows these, with all that they need, as the runs `jobs` have written them. */
  readonly packages: readonly string[];
  readonly jobs: readonly string[];
}

async function writeSite(
  { out, manifest, packages, jobs }: Site,
  session: Session,
  onProgress: RunOptions["onProgress"],
): Promise<void> {
  const { store } = session;
  const folder = resolve(out, SITE.name);
  const job = `site ${folder}`;
  // The same files may have been judged anew, so the ledger counts as well as the manifest.
  const sheets = sheetHashes(store, jobs).sort();
  const state = (): string => hashOf(JSON.stringify([buildHash(), manifest, sheets, statesOf({ trees: [folder], folders: [] })]));
  if (packages.length === 0 || (store.record<{ state: string }>(job)?.state === state() && (await renewUsage(store, job))))
    return;
  const steps = { from: { packages, jobs }, check: false, write: { to: [SITE.name], out }, job };
  await convertLibrary(session, planOf({ ...(onProgress && { onProgress }) }, steps), {
    deliver: (_, { files }) => writePackage(folder, files, { scratch: store.scratch }),
    finish: async () => {},
  });
  await store.putRecords(new Map([[job, { value: { job, state: state() }, blobs: [] }]]));
}
