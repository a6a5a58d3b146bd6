/** One package of a run: converted, written and judged, unless nothing that it depends on has changed since the last time. */

import { dirname, join, relative, resolve, sep } from "node:path";
import { setTimeout } from "node:timers/promises";
import { compareText, moduleNameOf } from "../../graph/uri.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { hashFile } from "../files/file-hash.ts";
import { hashOutput, type OutputFile, OWNERSHIP_FILE, writePackage, writeWhole } from "../files/output.ts";
import type { Problem, Report } from "../ledger/report.ts";
import type { Progress } from "../options.ts";
import { IMPORTERS } from "../registry.ts";
import { planOf } from "../run/plan.ts";
import { type Conversion, convertLibrary } from "../run/run.ts";
import { renewUsage } from "../run/usage.ts";
import { CHECKERS, judge, programsOf } from "../tools/checkers.ts";
import { buildHash } from "../work/build.ts";
import type { Session } from "../work/session.ts";
import type { Config, Package } from "./config.ts";
import { inputsOf } from "./inputs.ts";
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

export class PackageJob {
  readonly folder: string;
  readonly sources: { inputs: string[]; include: string[] };
  readonly key: Hash;
  private readonly config: Config;
  private readonly own: Package;
  private readonly session: Session;
  /** Of the checkers. */
  private readonly programs: readonly string[];

  static async of(config: Config, own: Package, session: Session): Promise<PackageJob> {
    return new PackageJob(config, own, session, await programsOf(own.checkers));
  }

  private constructor(config: Config, own: Package, session: Session, programs: readonly string[]) {
    [this.config, this.own, this.session, this.programs] = [config, own, session, programs];
    [this.folder, this.sources] = [join(config.out, own.name), inputsOf(config, own)];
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
      inputs: differing(inputStates, statesOf(watch, [this.config.out, this.config.reports, this.config.store])),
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
    await setTimeout(COARSE_MILLISECONDS);
    const started = Date.now();
    const { map, parameters, ...rest } = this.own.options;
    const files = { ...(map && { map: this.config.at(map) }), ...(parameters && { parameters: this.config.at(parameters) }) };
    const options = { ...rest, ...files, ...this.sources, package: this.own.name, out: this.folder, onProgress };
    const plan = planOf(options, {
      read: options,
      check: options.check === true,
      write: options,
      map: options.map,
      job: this.recordName,
    });
    const outcome = await convertLibrary(this.session, plan, (conversion) =>
      this.finish(conversion, Object.values(files), { frozen, started, onProgress }),
    );
    if (frozen) return outcome;
    const bytes = Buffer.from(JSON.stringify(outcome));
    await store.putRecords(
      new Map([[this.recordName, { value: { job: this.recordName, blob: hashOf(bytes) }, blobs: [hashOf(bytes)] }]]),
      new Map([[hashOf(bytes), bytes]]),
    );
    return outcome;
  }

  /** As the manifest and the baseline spell a source file. */
  static nameOf(config: Config, file: string): string {
    const inStore = relative(config.store, file);
    return (
      inStore.startsWith("traces") ? `(${inStore.replace(/^traces[^/]*/, "traces)")}` : relative(config.at("."), file)
    ).replaceAll(sep, "/");
  }

  private async finish(
    conversion: Conversion,
    further: readonly string[],
    { frozen, started, onProgress }: { frozen: boolean; started: number; onProgress: (progress: Progress) => void },
  ): Promise<Outcome> {
    const { config, own, folder } = this;
    const { store } = this.session;
    const { source, records, packages, inputs } = conversion;
    const outputs: [string, Hash][] = [];
    for (const [format, files] of packages) {
      const writing = { sources: new Set(records.map(({ identity }) => identity)), scratch: store.scratch };
      if (frozen) for (const file of files) outputs.push([`${format}/${file.path}`, await hashOutput(file)]);
      else
        for (const [path, hash] of await writePackage(join(folder, format), files, writing))
          outputs.push([`${format}/${path}`, hash]);
    }
    const { report, isFinal } = await this.judged(conversion, packages, onProgress);
    const listing = await listingOf(source, report.problems);
    await store.putBlobs(new Map([[hashOf(listing), listing]]));
    outputs.push([LISTING, frozen ? hashOf(listing) : await writeWhole(join(folder, LISTING), listing, store.scratch)]);
    const assumed = own.axioms === undefined ? [] : await assumedBy(source, inputs);

    const hashes = new Map<string, Hash>();
    for (const { file, content } of records) {
      const read = "source" in content ? content.source : undefined;
      const name =
        PackageJob.nameOf(config, file) + (read?.bundle !== undefined && !file.endsWith(read.module) ? `/${read.module}` : "");
      hashes.set(
        name,
        read === undefined
          ? await hashFile(file).catch(() => "")
          : read.tree
            ? hashOf(read.content + read.tree.content)
            : read.content,
      );
    }
    for (const file of further) hashes.set(PackageJob.nameOf(config, file), await hashFile(file));
    const table = (entries: Iterable<[string, Hash]>): Record<string, Hash> =>
      Object.fromEntries([...entries].sort(([left], [right]) => compareText(left, right)));

    const isTrace = (path: string): boolean => path.startsWith(resolve(config.store) + sep);
    const trees = [...this.sources.inputs, ...this.sources.include, ...further, ...records.map(({ identity }) => identity)].map(
      (path) => resolve(path),
    );
    const folders = records.map(({ identity }) => dirname(identity)).filter((path) => !isTrace(`${path}${sep}`));
    const watch = { trees: [...new Set([...trees, ...this.programs])], folders: [...new Set(folders)] };
    const inputStates = statesOf(watch, [config.out, config.reports, config.store]);
    const written = [...outputs.map(([path]) => path), ...[...packages.keys()].map((format) => join(format, OWNERSHIP_FILE))];
    const { modules } = source.checking;
    const numbers = new Map(modules.map((module, index) => [module, index]));
    return {
      build: buildHash(),
      key: this.key,
      watch,
      inputStates,
      outputStates: statesOf({ trees: written.map((path) => resolve(folder, path)), folders: [] }),
      isRepeatable: isFinal && source.checking.scheduler.isRepeatable && settledBefore(inputStates, started),
      report: { ...report, units: { ...source.checking.scheduler.units } },
      assumed,
      manifest: { options: own.options, inputs: table(hashes), outputs: table(outputs) },
      modules: modules.map(({ record, includes }) => [
        moduleNameOf(record.uri),
        record.identity,
        [...includes.values()].flatMap((other) => numbers.get(other) ?? []),
      ]),
    };
  }

  /** The report with the checkers' errors. It is not final if one of them has given no verdict. */
  private async judged(
    { report, source }: Conversion,
    packages: ReadonlyMap<string, readonly OutputFile[]>,
    onProgress: (progress: Progress) => void,
  ): Promise<{ report: Report; isFinal: boolean }> {
    const { own, session } = this;
    const { library } = source.verdicts;
    const [problems, declarations] = [[...report.problems], { ...report.declarations }];
    const flags = own.options.coc ? ["--coc"] : [];
    let isFinal = true;
    for (const checker of CHECKERS.filter(({ name }) => own.checkers.includes(name))) {
      const folder = resolve(
        session.store.directory,
        "checkers",
        `${own.name}-${hashOf(resolve(this.folder)).slice(0, 8)}`,
        checker.name,
      );
      const announce = (done: number): void =>
        onProgress({ phase: `run ${checker.name}`, done, total: 1, fraction: done, subject: "" });
      announce(0);
      const complaints = await judge(checker, packages.get(checker.format)!, {
        folder,
        jobs: session.jobs,
        seconds: own.checkerSeconds,
        flags,
      });
      announce(1);
      const ids = new Map(Array.from({ length: complaints.length === 0 ? 0 : library.size }, (_, id) => [library.uriOf(id), id]));
      for (const { message, file, line, declaration } of complaints) {
        const id = ids.get(declaration ?? "");
        const common = { severity: "error", target: checker.format } as const;
        isFinal &&= file !== "";
        if (id === undefined) {
          problems.push({ ...common, message, file: join(this.folder, checker.format, file), line, column: 1 });
          continue;
        }
        const worst = (["failed", "skipped", "axiomatised"] as const).find((outcome) =>
          problems.some((each) => each.declaration === declaration && each.outcome === outcome),
        );
        const { line: own, column } = library.entry(id);
        const problem: Problem = {
          ...common,
          message: `${library.describe(id)}: ${message}`,
          file: library.moduleOf(id).record.file,
          line: own,
          column,
        };
        problems.push({ ...problem, declaration: declaration!, outcome: "failed" });
        declarations[worst ?? "ok"]--;
        declarations.failed++;
      }
    }
    return { report: { ...report, problems, declarations }, isFinal };
  }
}
