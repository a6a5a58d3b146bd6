/** `--dry-run`: what a run would rebuild, and why. It reads only the files that have been touched. */

import { relative } from "node:path";
import { hashFile } from "../files/file-hash.ts";
import { buildHash } from "../work/build.ts";
import type { Session } from "../work/session.ts";
import type { Config, Package } from "./config.ts";
import { trace } from "./inputs.ts";
import { differences } from "./manifest.ts";
import { PackageJob } from "./package.ts";

const MOST_NAMED = 10;
const some = (names: readonly string[]): string =>
  names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "");

export const NEVER_RUN = "all of it, as it has not been converted with this store";

/** Nothing, if the package is up to date. */
export async function forecast(config: Config, own: Package, session: Session): Promise<string[]> {
  const job = await PackageJob.of(config, own, session);
  const last = job.last();
  if (last === undefined) return [NEVER_RUN];
  if (last.build !== buildHash()) return ["all of it, as proofmill has changed"];
  const optionsOnly = (options: object) => ({
    version: 1 as const,
    proofmill: "",
    packages: { [own.name]: { options, inputs: {}, outputs: {} } },
  });
  const reasons = differences(optionsOnly(last.manifest.options), optionsOnly(own.options)).map(
    (line) => `what depends on an option, as ${line.slice(own.name.length + 2)}`,
  );
  if (own.coq.length > 0 && (await trace(config, own, session.store, session.jobs, true)).isStale)
    reasons.push("the traces that are out of date, as Coq's compiled files have changed");
  const touched = job.touched(last);
  const changed = new Set<number>();
  for (const path of touched.inputs) {
    const [name, hash] = [PackageJob.nameOf(config, path), await hashFile(path).catch(() => undefined)];
    if (hash !== undefined && hash === last.manifest.inputs[name]) continue;
    const homes = [...last.modules.keys()].filter((index) =>
      [last.modules[index]![1], last.modules[index]![1].replace(/\.theory\.xml.*/, "")].some((file) =>
        `${path}/`.startsWith(`${file}/`),
      ),
    );
    const fate = hash === undefined ? "is gone" : Object.hasOwn(last.inputStates, path) ? "has changed" : "is new";
    if (homes.length > 0) reasons.push(`${some(homes.map((index) => last.modules[index]![0]))}, as ${name} ${fate}`);
    else if (fate === "is new" || Object.hasOwn(last.manifest.inputs, name))
      reasons.push(`what comes from ${name}, which ${fate}`);
    for (const index of homes) changed.add(index);
  }
  const dependants = new Set<number>();
  for (const [index, [, , includes]] of last.modules.entries())
    if (!changed.has(index) && includes.some((other) => changed.has(other) || dependants.has(other))) dependants.add(index);
  if (dependants.size > 0)
    reasons.push(
      `${some([...dependants].map((index) => last.modules[index]![0]))}, only if more than opaque proofs have changed in what they include`,
    );
  const lost: string[] = [];
  for (const path of touched.outputs) {
    const name = relative(job.folder, path);
    if (Object.hasOwn(last.manifest.outputs, name) && (await hashFile(path).catch(() => "")) !== last.manifest.outputs[name])
      lost.push(name);
  }
  if (lost.length > 0) reasons.push(`the output ${some(lost)}, from the store, as it is not what was written`);
  if (reasons.length === 0 && last.key !== job.key)
    reasons.push("what depends on its list of inputs or checkers, which has changed");
  return reasons;
}
