/** `linked: true`: traces every package, converts them in as few runs as their options allow, and gives each its own results. */

import { reachable } from "../../graph/order.ts";
import { type Progress, UsageError } from "../options.ts";
import type { Claim } from "../sources/linkage.ts";
import { addCosts, type Cost, NO_COST } from "../work/costs.ts";
import type { Session } from "../work/session.ts";
import type { Config, Package } from "./config.ts";
import { linkingWarnings } from "./copies.ts";
import { groupsOf, type Prepared, prepare } from "./grouping.ts";
import type { Split } from "./linked-outcome.ts";
import { type Converted, LinkedRun, Unwritable } from "./linked-run.ts";
import type { ConfigOptions } from "./options.ts";
import {
  atPackage,
  type Finished,
  heldAgainstBaseline,
  notConverted,
  type Result,
  tracingProblems,
  usageMessage,
} from "./packages.ts";
import { violations } from "./policy.ts";
import type { PackageSummary } from "./reports.ts";
import type { Numbers } from "./rises.ts";
import type { Scans } from "./traces.ts";
import { tracePackage } from "./tracing.ts";
import { sizeIn } from "./watching.ts";

export interface Night {
  /** In the order of the configuration. */
  readonly finished: readonly Finished[];
  /** What the store knows the runs as. */
  readonly jobs: readonly string[];
  /** Those of each linked run that has any, by its first package. */
  readonly numbers: ReadonlyMap<string, Numbers>;
}

export function runLinked(config: Config, options: ConfigOptions, session: Session): Promise<Night> {
  return new LinkedNight(config, options, session).run();
}

class LinkedNight {
  private readonly config: Config;
  private readonly options: ConfigOptions;
  private readonly session: Session;
  private readonly prepared: Prepared[] = [];
  private readonly claims = new Map<string, Claim>();
  private readonly jobs: string[] = [];
  private readonly numbers = new Map<string, Numbers>();
  /** The rest are by the names of packages. */
  private readonly finished = new Map<string, Finished>();
  private readonly fromTracing = new Map<string, Result["problems"]>();
  private readonly costs = new Map<string, Cost>();
  private readonly apart = new Map<string, string>();
  private readonly failed = new Set<string>();

  constructor(config: Config, options: ConfigOptions, session: Session) {
    this.config = config;
    this.options = options;
    this.session = session;
  }

  async run(): Promise<Night> {
    const scans: Scans = new Map();
    for (const own of this.config.packages) await this.prepare(own, scans);
    const waiting = groupsOf(this.prepared);
    for (let group = waiting.shift(); group !== undefined; group = waiting.shift()) {
      const members: Prepared[] = [];
      for (const member of group) if (!this.failed.has(member.name) && (await this.hasItsNeeds(member.own))) members.push(member);
      if (members.length > 0) waiting.unshift(...(await this.convert(members)));
    }
    return { finished: this.config.packages.map(({ name }) => this.finished.get(name)!), jobs: this.jobs, numbers: this.numbers };
  }

  private progressOf(label: string): (progress: Progress) => void {
    return (progress) => this.options.onProgress?.({ ...progress, phase: `${label}: ${progress.phase}` });
  }

  private spend(name: string, cost: Partial<Cost>): void {
    this.costs.set(name, addCosts(this.costs.get(name) ?? NO_COST, cost));
  }

  private async prepare(own: Package, scans: Scans): Promise<void> {
    const { config, session } = this;
    if (!(await this.hasItsNeeds(own))) return;
    const start = Date.now();
    try {
      const traces = await tracePackage(config, own, {
        store: session.store,
        jobs: session.jobs,
        scans,
        onProgress: this.progressOf(own.name),
      });
      this.fromTracing.set(own.name, tracingProblems(config, own, traces));
      this.prepared.push(prepare(config, own, traces.inputs));
      this.spend(own.name, { seconds: (Date.now() - start) / 1000 });
    } catch (error) {
      await this.fail(own, usageMessage(error));
    }
  }

  /** It fails a package that needs one which has failed. */
  private async hasItsNeeds(own: Package): Promise<boolean> {
    const lacking = own.needs.find((name) => this.failed.has(name));
    if (lacking !== undefined) await this.fail(own, `it needs ${lacking}, which is not`);
    return lacking === undefined;
  }

  private fail(own: Package, message: string): Promise<void> {
    this.failed.add(own.name);
    return this.finish(own, notConverted(this.config, own, message), {});
  }

  private runOf(members: readonly Prepared[]): LinkedRun {
    const { config, session, claims } = this;
    const logics = new Set(members.flatMap((member) => [...member.logics]));
    const outsiders = this.prepared.filter(
      (other) => !members.includes(other) && !this.failed.has(other.name) && [...other.logics].some((logic) => logics.has(logic)),
    );
    const onProgress = this.progressOf(members[0]!.name + (members.length > 1 ? ` and ${members.length - 1} more` : ""));
    return new LinkedRun(members, { config, session, frozen: this.options.frozen === true, outsiders, claims, onProgress });
  }

  /** Gives the runs that are to take the place of this one, if it has not come to its end. */
  private async convert(members: Prepared[]): Promise<Prepared[][]> {
    const run = this.runOf(members);
    const result = await run.perform().catch((error: unknown) => {
      if (error instanceof UsageError) return error;
      throw error;
    });
    const isDone = "packages" in result;
    // The units of a run that is given up are asked for again, and must not count as cached twice.
    for (const [name, cost] of run.spent()) this.spend(name, isDone ? cost : { ...cost, cached: 0 });
    if (result instanceof UsageError) await this.failCulprits(members, result);
    else if (!isDone) return this.divide(members, result);
    else await this.accept(members, result, run.job);
    return isDone ? [] : [members];
  }

  /** An error that names no package is put down to the last of the fewest first members that have it. */
  private async failCulprits(members: readonly Prepared[], error: UsageError): Promise<void> {
    if (error instanceof Unwritable) {
      const isDiskFull = error.message.includes("ENOSPC");
      for (const { name, own } of members) if (isDiskFull || name === error.package) await this.fail(own, error.message);
      return;
    }
    let sound = 0;
    let faulty = members.length;
    let { message } = error;
    while (faulty - sound > 1) {
      const middle = (sound + faulty) >> 1;
      const found = await this.runOf(members.slice(0, middle)).probe();
      if (found === undefined) sound = middle;
      else faulty = middle;
      message = found?.message ?? message;
    }
    await this.fail(members[faulty - 1]!.own, message);
  }

  /** The packages that cannot stay go into a further run, with those that need them. */
  private async divide(members: Prepared[], split: Split): Promise<Prepared[][]> {
    const reasons = new Map(split.reasons);
    if (members.length === 1) {
      await this.fail(members[0]!.own, [...reasons.values()].join("; "));
      return [];
    }
    const uses = new Map(split.uses);
    const usersOf = (name: string): string[] =>
      members.filter((each) => each.needs.includes(name) || uses.get(each.name)!.includes(name)).map((each) => each.name);
    const leaving = reachable(reasons.keys(), usersOf);
    // Where packages need each other in a circle, all could leave, and nothing would be gained.
    if (members.every(({ name }) => leaving.has(name)))
      leaving.delete((members.find(({ name }) => !reasons.has(name)) ?? members[0]!).name);
    for (const [name, needed] of leaving) this.apart.set(name, reasons.get(name) ?? `it needs ${needed}, which is`);
    return [members.filter(({ name }) => !leaving.has(name)), members.filter(({ name }) => leaving.has(name))];
  }

  private async accept(members: readonly Prepared[], { run, packages }: Converted, job: string): Promise<void> {
    this.jobs.push(job);
    for (const [slot, claim] of run.claims) if (!this.claims.has(slot)) this.claims.set(slot, claim);
    if (run.numbers !== undefined) this.numbers.set(members[0]!.name, run.numbers);
    for (const member of members) {
      const { name, own } = member;
      const outcome = packages.get(name)!;
      const { report, manifest, assumed, tallies, outputStates } = outcome;
      const warnings = linkingWarnings(member, outcome, this.apart.get(name), this.prepared).map(
        (message) => ({ ...atPackage(this.config, own, "warning", message), linking: true }) as const,
      );
      const problems = [...warnings, ...report.problems, ...violations(assumed, own.axioms ?? [])];
      await this.finish(own, { report, manifest, problems }, { bytes: sizeIn(outputStates), checkers: tallies });
    }
  }

  private async finish(own: Package, result: Result, figures: Pick<PackageSummary, "bytes" | "checkers">): Promise<void> {
    const problems = [...(this.fromTracing.get(own.name) ?? []), ...result.problems];
    const finished = await heldAgainstBaseline(this.config, own, { ...result, problems }, this.options, this.session);
    const { built, cached, seconds } = this.costs.get(own.name) ?? NO_COST;
    const summary = { ...finished.summary, units: { built, cached }, seconds: Math.round(seconds * 10) / 10, ...figures };
    this.options.onPackage?.(summary);
    this.finished.set(own.name, { ...finished, summary });
  }
}
