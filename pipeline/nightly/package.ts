/** One package of a run: converted, written and judged, unless nothing that it depends on has changed since the last time. */

import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { moduleNameOf } from "../../graph/uri.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { hashOutput, OWNERSHIP_FILE, writePackage, writeWhole } from "../files/output.ts";
import type { Report } from "../ledger/report.ts";
import type { Progress } from "../options.ts";
import { IMPORTERS } from "../registry.ts";
import { planOf } from "../run/plan.ts";
import { type Conversion, convertLibrary } from "../run/run.ts";
import { renewUsage } from "../run/usage.ts";
import { programsOf } from "../tools/checkers.ts";
import { buildHash } from "../work/build.ts";
import type { Session } from "../work/session.ts";
import { type Config, ownFolders, type Package } from "./config.ts";
import { filesOf, inputHashes, inputsOf, sortedTable, watchOf } from "./inputs.ts";
import { LISTING, listingOf } from "./listing.ts";
import type { PackageManifest } from "./manifest.ts";
import { type Assumed, assumedBy } from "./policy.ts";
import { COARSE_MILLISECONDS, differing, type States, settledBefore, statesOf, type Watch } from "./watching.ts";

/** All that the last conversion of a package has found. */
export interface Outcome {
  readonly build: Hash;
  /** Of all that the configuration and the environment decide. */
  readonly key: Hash;
  readonly watch: Watch;
  readonly inputStates: States;
  readonly outputStates: States;
  /** Whether running again would give the same, if the states are. */
  readonly isRepeatable: boolean;
  readonly report: Report;
  readonly assumed: readonly Assumed[];
  readonly manifest: PackageManifest;
  /** Each module's name and source file, and the numbers of those that it includes. */
  readonly modules: readonly (readonly [name: string, file: string, includes: readonly number[]])[];
}

/** What the store knows a package as, by its output folder. */
export const jobName = (folder: string): string => `package ${resolve(folder)}`;

/** Where the checkers of a package that is not linked work. */
export function judgesFolder({ store, out }: Config, name: string): string {
  return resolve(store, "checkers", `${name}-${hashOf(resolve(out, name)).slice(0, 8)}`);
}

export class PackageJob {
  readonly folder: string;
  readonly sources: { inputs: string[]; include: string[] };
  readonly key: Hash;
  private readonly config: Config;
  private readonly own: Package;
  private readonly session: Session;
  /** Of the checkers. */
  private readonly programs: readonly string[];

  /** `traces` are the files and folders that the package's prover has written. */
  constructor(config: Config, own: Package, session: Session, traces: readonly string[]) {
    const programs = programsOf(own.checkers);
    this.config = config;
    this.own = own;
    this.session = session;
    this.programs = programs;
    this.folder = join(config.out, own.name);
    this.sources = inputsOf(config, own, traces);
    const homes = IMPORTERS.map(({ homeVariable }) => homeVariable && process.env[homeVariable]);
    this.key = hashOf(
      JSON.stringify([own.options, own.checkers, programs, own.axioms !== undefined, this.sources, resolve(""), homes]),
    );
  }

  private get recordName(): string {
    return jobName(this.folder);
  }

  last(): Outcome | undefined {
    const { store } = this.session;
    const blob = store.record<{ blob: Hash }>(this.recordName)?.blob;
    return blob === undefined ? undefined : (JSON.parse(store.blob(blob).toString()) as Outcome);
  }

  /** The files that are not as they were. */
  touched({ watch, inputStates, outputStates }: Outcome): { inputs: string[]; outputs: string[] } {
    return {
      inputs: differing(inputStates, statesOf(watch, ownFolders(this.config))),
      outputs: differing(outputStates, statesOf({ trees: Object.keys(outputStates), folders: [] })),
    };
  }

  /** If `frozen`, it writes nothing. */
  async run(frozen: boolean, onProgress: (progress: Progress) => void): Promise<Outcome> {
    const { store } = this.session;
    const last = this.last();
    const isCurrent =
      last?.isRepeatable &&
      last.key === this.key &&
      last.build === buildHash() &&
      Object.values(this.touched(last)).flat().length === 0;
    if (isCurrent && (await renewUsage(store, this.recordName)))
      return {
        ...last,
        report: { ...last.report, units: { built: 0, cached: last.report.units.built + last.report.units.cached } },
      };
    // A file that changes within the resolution of the clock could otherwise change unseen.
    await setTimeout(COARSE_MILLISECONDS);
    const outcome = await this.convert(frozen, onProgress);
    if (frozen) return outcome;
    const bytes = Buffer.from(JSON.stringify(outcome));
    await store.putRecords(
      new Map([[this.recordName, { value: { job: this.recordName, blob: hashOf(bytes) }, blobs: [hashOf(bytes)] }]]),
      new Map([[hashOf(bytes), bytes]]),
    );
    return outcome;
  }

  private async convert(frozen: boolean, onProgress: (progress: Progress) => void): Promise<Outcome> {
    const { config, own, folder, session } = this;
    const { store } = session;
    const started = Date.now();
    const files = filesOf(config, own);
    const options = { ...own.options, ...files, ...this.sources, package: own.name, out: folder, onProgress };
    const plan = planOf(options, {
      read: options,
      check: options.check === true,
      write: options,
      map: options.map,
      judge: { names: own.checkers, seconds: own.checkerSeconds, folder: judgesFolder(config, own.name) },
      job: this.recordName,
    });
    const outputs = new Map<string, Hash>();
    return convertLibrary(session, plan, {
      async deliver(format, { files: packageFiles }, sources) {
        if (frozen) for (const file of packageFiles) outputs.set(`${format}/${file.path}`, await hashOutput(file));
        else
          for (const [path, hash] of await writePackage(join(folder, format), packageFiles, { sources, scratch: store.scratch }))
            outputs.set(`${format}/${path}`, hash);
      },
      finish: async (conversion) => {
        const listing = await listingOf(conversion.source, conversion.ledger);
        await store.putBlobs(new Map([[hashOf(listing), listing]]));
        outputs.set(LISTING, frozen ? hashOf(listing) : await writeWhole(join(folder, LISTING), listing, store.scratch));
        return this.outcomeOf(conversion, Object.values(files), outputs, started);
      },
    });
  }

  /** `further` are the files that options name. */
  private async outcomeOf(
    { source, records, inputs, reportOn, ledger, isRepeatable }: Conversion,
    further: readonly string[],
    outputs: ReadonlyMap<string, Hash>,
    started: number,
  ): Promise<Outcome> {
    const { config, own, folder } = this;
    const { modules } = source.checking;
    const identities = records.map(({ identity }) => identity);
    const watch = watchOf(config, [...this.sources.inputs, ...this.sources.include, ...further, ...this.programs], identities);
    const inputStates = statesOf(watch, ownFolders(config));
    const written = [...outputs.keys(), ...own.options.to.map((format) => join(format, OWNERSHIP_FILE))];
    const numbers = new Map(modules.map((module, index) => [module, index]));
    return {
      build: buildHash(),
      key: this.key,
      watch,
      inputStates,
      outputStates: statesOf({ trees: written.map((path) => resolve(folder, path)), folders: [] }),
      isRepeatable: isRepeatable && settledBefore(inputStates, started),
      report: reportOn(ledger),
      assumed: own.axioms === undefined ? [] : assumedBy(ledger, inputs),
      manifest: {
        options: own.options,
        inputs: sortedTable(await inputHashes(config, records, further)),
        outputs: sortedTable(outputs),
      },
      modules: modules.map(({ record, includes }) => [
        moduleNameOf(record.uri),
        record.identity,
        [...includes.values()].flatMap((other) => numbers.get(other) ?? []),
      ]),
    };
  }
}
