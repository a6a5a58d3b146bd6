/** One run of a linked night: its packages are converted, written and judged together, unless nothing has changed since the last time. */

import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { components } from "../../graph/order.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import type { RunLedger } from "../ledger/reporting.ts";
import { splitLedger } from "../ledger/splitting.ts";
import { type Progress, UsageError } from "../options.ts";
import type { Plan } from "../run/plan.ts";
import { type Conversion, convertLibrary, type Delivery } from "../run/run.ts";
import { renewUsage } from "../run/usage.ts";
import { Apart, type Claim, type Homes, type Namer } from "../sources/linkage.ts";
import { buildHash } from "../work/build.ts";
import { type Cost, Costs } from "../work/costs.ts";
import type { Session } from "../work/session.ts";
import { type Config, ownFolders } from "./config.ts";
import { copiesOf } from "./copies.ts";
import type { Prepared } from "./grouping.ts";
import { filesOf, inputHashes, inputName, sortedTable, watchOf } from "./inputs.ts";
import {
  type Circumstances,
  linkedJobs,
  Outcomes,
  type PackageOutcome,
  type RunOutcome,
  type Split,
  stillHold,
  touchedOutputs,
} from "./linked-outcome.ts";
import { mirrorFolder, PackageOutput } from "./linked-output.ts";
import { listingOf } from "./listing.ts";
import { assumedBy } from "./policy.ts";
import { numbersOf } from "./rises.ts";
import { COARSE_MILLISECONDS, settledBefore, statesOf } from "./watching.ts";

export interface Converted {
  readonly run: RunOutcome;
  readonly packages: ReadonlyMap<string, PackageOutcome>;
}

export interface Surroundings {
  readonly config: Config;
  readonly session: Session;
  readonly frozen: boolean;
  readonly outsiders: readonly Namer[];
  readonly claims: ReadonlyMap<string, Claim>;
  onProgress(progress: Progress): void;
}

/** The files of one package cannot be written. */
export class Unwritable extends UsageError {
  readonly package: string;

  constructor(name: string, { message }: UsageError) {
    super(message);
    this.package = name;
  }
}

export class LinkedRun {
  readonly job: string;
  private readonly members: readonly Prepared[];
  private readonly around: Surroundings;
  private readonly outcomes: Outcomes;
  private readonly key: Hash;
  /** Both are known once the sources have been read. */
  private homes: Homes | undefined;
  private costs = new Costs();

  constructor(members: readonly Prepared[], around: Surroundings) {
    const { config, session, outsiders, claims } = around;
    this.members = members;
    this.around = around;
    this.job = linkedJobs(config) + members[0]!.name;
    this.outcomes = new Outcomes(config, session.store);
    const named = outsiders.map(({ name, sources }) => [name, sources.inputs.map(({ identity, module }) => identity + module)]);
    this.key = hashOf(JSON.stringify([members.map(({ key }) => key), named, outsiders.length > 0 ? [...claims] : []]));
  }

  /** What it has spent on each member so far. */
  spent(): Map<string, Cost> {
    return this.costs.split(this.members.map(({ name }) => name));
  }

  async perform(): Promise<Converted | Split> {
    const { config, frozen } = this.around;
    const names = this.members.map(({ name }) => name);
    const earlierSplit = this.outcomes.splitOf(names);
    if (earlierSplit !== undefined && stillHold(config, earlierSplit, this.key)) return earlierSplit;
    const earlier = await this.unchanged();
    if (earlier !== undefined) return earlier;
    // A file that changes within the resolution of the clock could otherwise change unseen.
    await setTimeout(COARSE_MILLISECONDS);
    const started = Date.now();
    try {
      const converted = await this.convert(started);
      if (!frozen) await this.outcomes.save(this.job, converted.run, converted.packages);
      return converted;
    } catch (error) {
      if (!(error instanceof Apart)) throw error;
      const uses = [...this.homes!.uses].map(([name, used]) => [name, [...used]] as const);
      const split = { ...this.circumstances(started, true), reasons: [...error.reasons], uses };
      if (!frozen) await this.outcomes.saveSplit(this.job, names, split);
      return split;
    }
  }

  /** Converts the members without writing or judging anything, and gives what stands in the way, if anything does. */
  async probe(): Promise<UsageError | undefined> {
    // It leaves a ledger that names no checker, which the outcome of an earlier night must not keep in place.
    await this.outcomes.forget(this.members.map(({ name }) => name));
    const plan = this.planFor(this.members.map((member) => ({ ...member, checkers: [] })));
    try {
      await convertLibrary(this.around.session, plan, { deliver: async () => {}, finish: async () => {} });
    } catch (error) {
      if (error instanceof UsageError) return error;
      if (!(error instanceof Apart)) throw error;
    }
    return undefined;
  }

  private async unchanged(): Promise<Converted | undefined> {
    const { config, session } = this.around;
    const records = this.members.flatMap(({ name }) => this.outcomes.recordOf(name) ?? []);
    if (records.length < this.members.length || records.some(({ run }) => run !== records[0]!.run)) return undefined;
    const run = this.outcomes.ofRun(records[0]!);
    if (!stillHold(config, run, this.key)) return undefined;
    const packages = new Map(this.members.map(({ name }, index) => [name, this.outcomes.ofPackage(records[index]!)]));
    const isIntact = [...packages.values()].every((outcome) => touchedOutputs(outcome).length === 0);
    if (!isIntact || !(await renewUsage(session.store, this.job))) return undefined;
    for (const [name, { report }] of packages) this.costs.book(name, { cached: report.units.built + report.units.cached });
    return { run, packages };
  }

  /** The first member's options hold for all. The site is no target of the run. */
  private planFor(members: readonly Prepared[]): Plan {
    const { config, frozen, outsiders, claims, onProgress } = this.around;
    const { plan } = members[0]!;
    const exporters = [...new Set(members.flatMap((member) => member.plan.exporters))];
    const mirror = { folder: mirrorFolder(config), out: frozen ? undefined : config.out };
    const onRead = (homes: Homes, costs: Costs): void => {
      this.homes = homes;
      this.costs = costs;
    };
    return {
      ...plan,
      options: { ...plan.options, onProgress },
      steps: { ...plan.steps, write: { ...plan.steps.write!, to: exporters.map(({ name }) => name) } },
      exporters,
      job: this.job,
      linkage: { members, outsiders, claims, mirror, onRead },
    };
  }

  private convert(started: number): Promise<Converted> {
    const { config, session, frozen } = this.around;
    const outputs = new Map(
      this.members.map(({ name }) => {
        const record = this.outcomes.recordOf(name);
        return [
          name,
          new PackageOutput(join(config.out, name), session.store, frozen, record && this.outcomes.ofPackage(record)),
        ];
      }),
    );
    return convertLibrary(session, this.planFor(this.members), {
      deliver: (format, exported, sources) => deliver(outputs, format, exported, sources),
      finish: async (conversion) => {
        const ledgers = splitLedger(conversion.ledger, conversion.source.linked!);
        for (const [name, output] of outputs)
          await blaming(name, async () => output.writeListing(await listingOf(conversion.source, ledgers.get(name)!)));
        return { run: this.runOutcome(conversion, started), packages: await this.packageOutcomes(conversion, ledgers, outputs) };
      },
    });
  }

  private circumstances(started: number, isRepeatable: boolean): Circumstances {
    const { config } = this.around;
    const paths = this.members.flatMap((member) => member.paths);
    const watch = watchOf(config, paths, [...this.homes!.read]);
    const inputStates = statesOf(watch, ownFolders(config));
    return {
      build: buildHash(),
      key: this.key,
      watch,
      inputStates,
      isRepeatable: isRepeatable && settledBefore(inputStates, started),
    };
  }

  private runOutcome({ source, targets, isRepeatable }: Conversion, started: number): RunOutcome {
    const { modules } = source.checking;
    const indexes = new Map(modules.map((module, index) => [module, index]));
    return {
      ...this.circumstances(started, isRepeatable),
      modules: modules.map(({ record, includes }) => [
        moduleNameOf(record.uri),
        record.identity,
        [...includes.values()].flatMap((other) => indexes.get(other) ?? []),
        record.package,
      ]),
      claims: [...this.homes!.claims],
      numbers: numbersOf(
        targets.map(({ level }) => level),
        (file) => inputName(this.around.config, file),
      ),
    };
  }

  private async packageOutcomes(
    conversion: Conversion,
    ledgers: ReadonlyMap<string, RunLedger>,
    outputs: ReadonlyMap<string, PackageOutput>,
  ): Promise<Map<string, PackageOutcome>> {
    const { config } = this.around;
    const { uses } = this.homes!;
    const spent = this.spent();
    const copies = copiesOf(conversion);
    const circles = components(uses.keys(), (name) => [...uses.get(name)!]);
    const outcomes = new Map<string, PackageOutcome>();
    for (const { name, own, key, sources } of this.members) {
      const ledger = ledgers.get(name)!;
      const output = outputs.get(name)!;
      const records = conversion.records.filter((record) => record.package === name);
      const inputs = await inputHashes(config, records, Object.values(filesOf(config, own)));
      const { built, cached } = spent.get(name)!;
      outcomes.set(name, {
        key,
        report: { ...conversion.reportOn(ledger), units: { built, cached } },
        assumed: own.axioms === undefined ? [] : assumedBy(ledger, new Set(sources.inputs.map(({ identity }) => identity))),
        manifest: { options: own.options, inputs: sortedTable(inputs), outputs: sortedTable(output.hashes) },
        outputStates: output.states(),
        written: output.written,
        tallies: conversion.judged.tallies?.get(name) ?? {},
        copies: copies.get(name) ?? [],
        circle: circles.find((circle) => circle.includes(name))!.filter((other) => other !== name),
        isEmpty: records.length === 0,
      });
    }
    return outcomes;
  }
}

/** Deals the files of one target out to their packages. */
async function deliver(
  outputs: ReadonlyMap<string, PackageOutput>,
  format: string,
  { files, blobs = [] }: Delivery,
  sources: ReadonlySet<string>,
): Promise<void> {
  for (const [name, output] of outputs) {
    const folder = `${name}/${format}/`;
    const own = files
      .filter(({ path }) => path.startsWith(folder))
      .map((file) => ({ ...file, path: file.path.slice(folder.length) }));
    const ownBlobs = blobs.filter(([path]) => path.startsWith(folder));
    if (own.length > 0) await blaming(name, () => output.writeTarget(format, own, ownBlobs, sources));
  }
}

async function blaming(name: string, write: () => Promise<void>): Promise<void> {
  try {
    await write();
  } catch (error) {
    throw error instanceof UsageError ? new Unwritable(name, error) : error;
  }
}
