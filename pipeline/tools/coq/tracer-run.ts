/** Has the prover write a trace of some compiled libraries and of all that they need. Traces that are up to date are kept. */

import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import pLimit from "p-limit";
import { compareText } from "../../../graph/uri.ts";
import { hashOf } from "../../../stores/store.ts";
import { hashFile } from "../../files/file-hash.ts";
import { partOf } from "../../files/file-part.ts";
import { statOf } from "../../files/file-system.ts";
import { type RunOptions, type TraceResult, UsageError } from "../../options.ts";
import { type Binding, insistOnCoq } from "./coq-installation.ts";
import { readGlob } from "./glob.ts";
import { type Closures, loadingOrder, type Step, tracedBy } from "./loading-order.ts";
import { forWantOf, type Survey, surveyLibraries } from "./survey.ts";
import { traceOf } from "./trace-folder.ts";
import { buildTracer } from "./tracer-plugin.ts";
import { type Failure, giveOrders, type Setting } from "./tracer-process.ts";

/** A process may take a gigabyte. */
const MOST_PROCESSES = 4;
/** A process keeps every proof that it has read, so it is given only so many bytes of compiled files. */
const LARGEST_BATCH = 32 << 20;
/** The first line of a trace is shorter than this. */
const HEADER_BYTES = 8192;

export interface TracerOrders extends Pick<RunOptions, "jobs" | "onProgress"> {
  readonly bindings: readonly Binding[];
  /** Coq's `-I`: folders with the plugins that the libraries load. */
  readonly pluginFolders?: readonly string[];
  readonly out: string;
}

/** `libraries` are whole logical names, of compiled files that Coq finds. */
export async function runTracer(libraries: readonly string[], orders: TracerOrders): Promise<TraceResult> {
  const prover = await insistOnCoq();
  const plugin = await buildTracer(prover);
  const flags = [
    ...orders.bindings.flatMap(({ folder, name, recursive }) => [recursive ? "-R" : "-Q", folder, name]),
    ...(orders.pluginFolders ?? []).flatMap((folder) => ["-I", resolve(folder)]),
  ];
  const setting: Setting = { prover, plugin, flags, scratch: scratchIn(orders.out) };
  try {
    return await new Tracing(setting, await surveyLibraries(setting, libraries), orders).run();
  } finally {
    rmSync(setting.scratch, { recursive: true, force: true });
  }
}

function scratchIn(out: string): string {
  try {
    mkdirSync(resolve(out), { recursive: true });
    return mkdtempSync(join(resolve(out), ".tracing-"));
  } catch (error) {
    throw new UsageError(`the traces cannot be written to ${out}: ${(error as Error).message}`);
  }
}

class Tracing {
  private readonly setting: Setting;
  private readonly survey: Survey;
  private readonly orders: TracerOrders;
  private readonly closures: Closures;
  /** The digest of each library whose trace is out of date, until it has been written or has failed. */
  private readonly pending = new Map<string, string>();
  private readonly progress = { done: 0, total: 0, bytesDone: 0, bytes: 0 };
  private written = 0;

  constructor(setting: Setting, survey: Survey, orders: TracerOrders) {
    this.setting = setting;
    this.survey = survey;
    this.orders = orders;
    this.closures = new Map([...survey.compiled].map(([library, { closure }]) => [library, closure]));
  }

  async run(): Promise<TraceResult> {
    const { compiled, failures } = this.survey;
    for (const [library, { stem, hash, bytes }] of compiled) {
      const additions = [`${stem}.glob`, `${stem}.v`].map((file) => (statOf(file)?.isFile() ? hashFile(file) : ""));
      const digest = hashOf([hash, ...(await Promise.all(additions)), this.setting.plugin.hash].join(" ")).slice(0, 32);
      if (partOf(this.traceFile(library), HEADER_BYTES).includes(`"digest":"${digest}"`)) continue;
      this.pending.set(library, digest);
      this.progress.total++;
      this.progress.bytes += bytes;
    }
    if (this.pending.size > 0) this.tell("");
    const jobs = Math.min(this.orders.jobs ?? availableParallelism(), MOST_PROCESSES);
    const inTurn = pLimit(jobs);
    const results = await Promise.allSettled(this.batches(jobs).map((batch) => inTurn(() => this.traceBatch(batch))));
    for (const result of results) if (result.status === "rejected") throw result.reason;

    // An earlier trace of a library that fails now would be taken for the library as it is.
    for (const library of failures.keys()) rmSync(this.traceFile(library), { force: true });
    return {
      total: [...compiled.keys()].filter((library) => !failures.has(library)).length,
      written: this.written,
      failures: [...failures]
        .sort(([left], [right]) => compareText(left, right))
        .map(([library, cause]) => ({ library, message: cause.trim().replace(/\s+/g, " ") })),
    };
  }

  /** Neighbours in the order of loading require much the same, so a batch is a stretch of that order. */
  private batches(jobs: number): string[][] {
    const { bytes } = this.progress;
    const size = bytes / (jobs * Math.ceil(bytes / jobs / LARGEST_BATCH));
    const batches = new Map<number, string[]>();
    let before = 0;
    for (const library of tracedBy(loadingOrder([...this.pending.keys()], this.closures))) {
      const number = Math.floor(before / size);
      if (!batches.has(number)) batches.set(number, []);
      batches.get(number)!.push(library);
      before += this.survey.compiled.get(library)!.bytes;
    }
    return [...batches.values()];
  }

  /** A library that kills the prover costs only itself and its users: the prover is started again for the rest. */
  private async traceBatch(batch: readonly string[]): Promise<void> {
    const numbers = new Map(batch.map((library, number) => [library, number]));
    const ordersFor = (step: Step): string[] => {
      if ("load" in step) return [`load ${step.load}`, ...step.within.flatMap(ordersFor), "unload"];
      const { requires } = this.survey.compiled.get(step.trace)!;
      return [["trace", step.trace, numbers.get(step.trace), this.pending.get(step.trace), ...requires].join(" ")];
    };
    for (let left = batch; left.length > 0; ) {
      const before = left;
      await giveOrders(this.setting, loadingOrder(left, this.closures).flatMap(ordersFor), (answer, folder) => {
        if ("traced" in answer) this.finish(answer.traced, join(folder, `${numbers.get(answer.traced)}.part`));
        else if ("failed" in answer) this.fail(answer, answer.at === "trace" ? [answer.failed] : before);
      });
      left = before.filter((library) => this.pending.has(library));
      if (left.length === before.length) throw new Error("the tracer has neither written a trace nor named a failure");
    }
  }

  /** Adds what the `.glob` file says, and moves the trace into place. */
  private finish(library: string, part: string): void {
    const { stem } = this.survey.compiled.get(library)!;
    if (statOf(`${stem}.glob`)?.isFile()) {
      const source = statOf(`${stem}.v`)?.isFile() ? readFileSync(`${stem}.v`) : undefined;
      appendFileSync(part, `${JSON.stringify(readGlob(readFileSync(`${stem}.glob`, "utf8"), source))}\n`);
    }
    renameSync(part, this.traceFile(library));
    this.written++;
    this.settle(library);
  }

  /** Gives up those of the `candidates` that are the culprit or require it. */
  private fail({ failed: culprit, cause }: Failure, candidates: readonly string[]): void {
    for (const library of candidates) {
      if (!this.pending.has(library) || !this.closures.get(library)!.has(culprit)) continue;
      this.survey.failures.set(library, library === culprit ? cause : forWantOf(culprit, cause));
      this.settle(library);
    }
  }

  private settle(library: string): void {
    this.pending.delete(library);
    this.progress.done++;
    this.progress.bytesDone += this.survey.compiled.get(library)!.bytes;
    this.tell(library);
  }

  private tell(subject: string): void {
    const { done, total, bytesDone, bytes } = this.progress;
    this.orders.onProgress?.({ phase: "trace", done, total, fraction: bytesDone / bytes, subject });
  }

  private traceFile(library: string): string {
    return traceOf(this.orders.out, library);
  }
}
