/** `trace lambdapi`: has the user's Lambdapi elaborate each file of a package, and writes the results as explicit Lambdapi. */
import { availableParallelism } from "node:os";
import pLimit, { type LimitFunction } from "p-limit";
import { type Hash, hashOf } from "../../../stores/store.ts";
import { type TraceResult, UsageError } from "../../options.ts";
import { validate, validateSeconds } from "../../validation.ts";
import { buildHash } from "../../work/build.ts";
import { FileFault, modulesOf, type SourceModule } from "./modules.ts";
import { DEFAULT_SECONDS, type TraceLambdapiOptions } from "./options.ts";
import { layoutOf, liesIn } from "./packages.ts";
import { earlierTraces, type KeyedTrace, writeTraces } from "./trace-folder.ts";
import { TraceWriter } from "./trace-text.ts";
import { findLambdapi, type Lambdapi, Workshop } from "./workshop.ts";

export async function traceLambdapi(options: TraceLambdapiOptions): Promise<TraceResult> {
  const { folder, out, seconds = DEFAULT_SECONDS } = options;
  validate(options);
  validateSeconds(seconds);
  const layout = layoutOf(options);
  if (liesIn(folder, out)) throw new UsageError(`--out ${out} holds the sources; give the trace a folder of its own`);
  const lambdapi = await findLambdapi();
  const modules = modulesOf(layout);

  const workshop = new Workshop(lambdapi, seconds);
  const tracing = new Tracing(modules, lambdapi, workshop, options);
  await tracing.traceAll().finally(() => workshop.close());
  const { traces, faults, written } = tracing;
  await writeTraces(out, traces, modules);

  const placed = ({ file }: SourceModule, { line, message }: { line: number | undefined; message: string }): string =>
    `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
  const failures = modules.flatMap((module) =>
    faults.has(module) ? [{ library: module.name, message: placed(module, faults.get(module)!) }] : [],
  );
  const remarks = modules.flatMap((module) => traces.get(module)?.warnings.map((warning) => placed(module, warning)) ?? []);
  const warnings = [...layout.warnings, ...remarks, ...assertionWarning(modules.filter((module) => traces.has(module)))];
  return { total: modules.length, written, failures, warnings };
}

function assertionWarning(modules: readonly SourceModule[]): string[] {
  const places = modules.flatMap(({ file, commands }) =>
    commands.filter(({ keyword }) => keyword === "assert" || keyword === "assertnot").map(({ line }) => `${file}:${line}`),
  );
  if (places.length === 0) return [];
  const others = places.length === 1 ? "" : `; so it is with ${places.length - 1} more`;
  return [`${places[0]}: this assertion has been checked by Lambdapi, and is not in the trace${others}`];
}

/** Takes each module through Lambdapi once those that it requires have been, unless its trace is up to date. */
class Tracing {
  readonly traces = new Map<SourceModule, KeyedTrace>();
  readonly faults = new Map<SourceModule, FileFault>();
  written = 0;
  private readonly modules: readonly SourceModule[];
  private readonly workshop: Workshop;
  private readonly options: TraceLambdapiOptions;
  private readonly limit: LimitFunction;
  private readonly keys = new Map<SourceModule, Hash>();

  constructor(modules: readonly SourceModule[], { version }: Lambdapi, workshop: Workshop, options: TraceLambdapiOptions) {
    this.modules = modules;
    this.workshop = workshop;
    this.options = options;
    this.limit = pLimit(options.jobs ?? availableParallelism());
    const earlier = earlierTraces(options.out);
    for (const module of modules) {
      const { text, tracePath, workingPath, strings, requires, fault } = module;
      const below = [...requires.keys()].map((required) => this.keys.get(required));
      const key = hashOf(JSON.stringify([buildHash(), version, text, tracePath, workingPath, [...strings].sort(), below]));
      this.keys.set(module, key);
      const trace = fault === undefined && below.every(Boolean) ? earlier(module, key) : undefined;
      if (trace !== undefined && [...requires.keys()].every((required) => this.traces.has(required)))
        this.traces.set(module, trace);
    }
  }

  /** A module whose trace is up to date is still compiled if one that is not requires it. */
  async traceAll(): Promise<void> {
    const needed = new Set(this.modules.filter((module) => !this.traces.has(module)));
    for (const module of needed) for (const required of module.fault ? [] : module.requires.keys()) needed.add(required);
    const weightOf = ({ text }: SourceModule): number => text.length + 1000;
    const weight = [...needed].reduce((sum, module) => sum + weightOf(module), 0);
    const progress = { phase: "trace", done: 0, total: needed.size, fraction: 0, subject: "" };
    if (needed.size > 0) this.options.onProgress?.({ ...progress });
    let weightDone = 0;
    const ended = new Map<SourceModule, Promise<void>>();
    for (const module of this.modules.filter((each) => needed.has(each))) {
      const ready = Promise.all([...module.requires.keys()].map((required) => ended.get(required)));
      const ending = ready.then(async () => {
        await this.limit(() => this.attempt(module));
        progress.done++;
        weightDone += weightOf(module);
        this.options.onProgress?.({ ...progress, fraction: weightDone / weight, subject: module.name });
      });
      ended.set(module, ending);
    }
    // No process may be left at work in the workshop when that is closed.
    await Promise.allSettled(ended.values());
    await Promise.all(ended.values());
  }

  private async attempt(module: SourceModule): Promise<void> {
    try {
      await this.trace(module);
    } catch (error) {
      if (!(error instanceof FileFault)) throw error;
      this.faults.set(module, error);
    }
  }

  private async trace(module: SourceModule): Promise<void> {
    if (module.fault !== undefined) throw module.fault;
    for (const [required, line] of module.requires)
      if (this.faults.has(required)) throw new FileFault(`it requires ${required.name}, which cannot be traced`, line);
    const inheritsEta = await this.workshop.compile(module);
    if (this.traces.has(module)) return;
    const elaborated = await this.workshop.elaborate(module, inheritsEta);
    const trace = new TraceWriter(module, elaborated, (other) => this.traces.get(other)!).write();
    this.traces.set(module, { ...trace, key: this.keys.get(module)! });
    this.written++;
  }
}
