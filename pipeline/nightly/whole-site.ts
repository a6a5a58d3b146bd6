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
import { buildHash } from "../work/build.ts";
import type { Session } from "../work/session.ts";
import type { Config } from "./config.ts";
import type { Manifest } from "./manifest.ts";
import { jobName } from "./package.ts";
import { statesOf } from "./watching.ts";

export async function writeSite(
  config: Config,
  manifest: Manifest,
  session: Session,
  onProgress: RunOptions["onProgress"],
): Promise<void> {
  const { store } = session;
  const folder = resolve(config.out, SITE.name);
  const packages = Object.keys(manifest.packages);
  const jobs = packages.map((name) => jobName(join(config.out, name)));
  const job = `site ${folder}`;
  // The same files may have been judged anew, so the ledger counts as well as the manifest.
  const sheets = sheetHashes(store, jobs).sort();
  const state = (): string => hashOf(JSON.stringify([buildHash(), manifest, sheets, statesOf({ trees: [folder], folders: [] })]));
  if (packages.length === 0 || (store.record<{ state: string }>(job)?.state === state() && (await renewUsage(store, job))))
    return;
  const steps = { from: { packages, jobs }, check: false, write: { to: [SITE.name], out: config.out }, job };
  await convertLibrary(session, planOf({ ...(onProgress && { onProgress }) }, steps), {
    deliver: (_, files) => writePackage(folder, files, { scratch: store.scratch }),
    finish: async () => {},
  });
  await store.putRecords(new Map([[job, { value: { job, state: state() }, blobs: [] }]]));
}
