/** Has an exporter write each module. What the target cannot express is taken out, with all that needs it, until the rest fits. */

import type { Exporter } from "../../exporters/exporter.ts";
import { leaveFilesWhole } from "../../graph/problem.ts";
import { compareText } from "../../graph/uri.ts";
import type { Module, ModuleWork, RunFinding } from "../library/module.ts";
import { faultFindings, workOn } from "../library/module.ts";
import type { Described, TargetName } from "../library/snapshots.ts";
import { describe, describeAll } from "../library/snapshots.ts";
import type { Verdicts } from "../library/verdicts.ts";
import type { ExportResult } from "../work/tasks.ts";
import type { Checking } from "./checking.ts";
import { followUpLosses, located } from "./checking.ts";
import type { Placement } from "./module-names.ts";

export interface ExportSettings {
  readonly packageName: string;
  readonly sharing: boolean;
  readonly translated: boolean;
  readonly targetBudget?: number;
  readonly forProver?: boolean;
}

/** What the exporter has made of one module. */
interface Written extends Omit<ExportResult, "findings"> {
  readonly findings: readonly RunFinding[];
}

/** One try at writing every module. */
export interface Round {
  readonly snapshots: ReadonlyMap<Module, Described>;
  readonly written: ReadonlyMap<Module, Written>;
}

/** The modules to write, in dependency order, each with its name in the target. */
type Names = ReadonlyMap<Module, TargetName & Partial<Pick<Placement, "writer">>>;

/** Writes round after round, until the exporter refuses nothing. What it has refused is added to `verdicts`. */
export async function lastRound(
  checking: Checking,
  verdicts: Verdicts,
  exporter: Exporter,
  settings: ExportSettings,
  names: Names,
): Promise<Round> {
  for (let isFirst = true; ; isFirst = false) {
    const writer = new RoundWriter(checking, verdicts, exporter, settings, names);
    const round = settings.targetBudget === undefined ? await writer.allAtOnce(isFirst) : await writer.inOrder(isFirst);
    if (round !== undefined) return round;
  }
}

class RoundWriter {
  private readonly checking: Checking;
  private readonly verdicts: Verdicts;
  private readonly exporter: Exporter;
  private readonly settings: ExportSettings;
  private readonly names: Names;
  private readonly furtherRules: ReadonlyMap<Module, ReadonlyMap<string, number[]>>;

  constructor(checking: Checking, verdicts: Verdicts, exporter: Exporter, settings: ExportSettings, names: Names) {
    this.checking = checking;
    this.verdicts = verdicts;
    this.exporter = exporter;
    this.settings = settings;
    this.names = names;
    this.furtherRules = foreignRules(verdicts, names);
  }

  /** It gives nothing if the exporter has refused anything. Its warnings are then dropped, as the next round gives those that hold. */
  async allAtOnce(isFirst: boolean): Promise<Round | undefined> {
    const { checking, verdicts, names } = this;
    const snapshots = describeAll(checking.scheduler, verdicts, [...names.keys()], names);
    const written = await this.forEachModule((module) => this.write(module, snapshots.get(module)!));
    const hasRefused = [...written.values()].some(({ findings }) => findings.some(isError));
    for (const [module, { findings }] of written) this.record(module, hasRefused ? findings.filter(isError) : findings, isFirst);
    if (!hasRefused) return { snapshots, written };
    await followUpLosses(checking, verdicts);
    return undefined;
  }

  /**
   * Where each conversion is rehearsed for the target, writing a module is dear, and a definition may be lost. So a module waits
   * until it is known what has become of those below it. Only the loss of a rule calls for another round.
   */
  async inOrder(isFirst: boolean): Promise<Round | undefined> {
    const { checking, verdicts, names } = this;
    const snapshots = new Map<Module, Described>();
    const settling = new Map<Module, Promise<Written>>();
    for (const module of names.keys()) {
      const below = Promise.all([...module.includes.values()].map((included) => settling.get(included)));
      const settled = below.then(() => this.settle(module, snapshots, isFirst));
      // If the run fails, nobody waits for the rest.
      settled.catch(() => {});
      settling.set(module, settled);
    }
    const written = await this.forEachModule((module) => settling.get(module)!);
    for (const [module, { findings }] of written)
      this.record(
        module,
        findings.filter((each) => !isError(each)),
        true,
      );
    const losses = verdicts.given.size;
    await followUpLosses(checking, verdicts);
    const inOrder = new Map([...names.keys()].map((module) => [module, snapshots.get(module)!]));
    return verdicts.given.size === losses ? { snapshots: inOrder, written } : undefined;
  }

  /** Writes a module until its files are whole, and leaves in `snapshots` what the modules above it are to see. */
  private async settle(module: Module, snapshots: Map<Module, Described>, isFirstRound: boolean): Promise<Written> {
    const { checking, verdicts, names } = this;
    const current = (): Described => {
      verdicts.propagateWithin(module);
      return describe(checking.scheduler, verdicts, module, (included) => snapshots.get(included)!, names.get(module));
    };
    for (let isFirst = isFirstRound; ; isFirst = false) {
      const written = await this.write(module, current());
      this.record(module, written.findings.filter(isError), isFirst);
      if (!leaveFilesWhole(written.findings)) continue;
      snapshots.set(module, current());
      return written;
    }
  }

  private async forEachModule(perform: (module: Module) => Promise<Written>): Promise<Map<Module, Written>> {
    const work = [...this.names].map(([module, { name }]): ModuleWork => ({ ...workOn(module), subject: name }));
    const written = await this.checking.scheduler.runAll(`export ${this.exporter.name}`, work, ({ module }) => perform(module));
    return new Map(work.map(({ module }, index) => [module, written[index]!]));
  }

  private async write(module: Module, { subject }: Described): Promise<Written> {
    const { settings, verdicts } = this;
    const { scheduler, options } = this.checking;
    const { writer, package: packageName = settings.packageName } = this.names.get(module)!;
    const task = {
      ...subject,
      ...settings,
      packageName,
      sharing: writer?.sharing ?? settings.sharing,
      exporter: this.exporter.name,
      budget: options.budget,
      furtherRules: [...this.furtherRules.get(module)!],
    };
    const outcome = await scheduler.run("export", task, writer?.name);
    if ("result" in outcome) return { ...outcome.result, findings: await located(scheduler, module, outcome.result.findings) };
    const findings = faultFindings(outcome.fault, module);
    // A module that fails with nothing left in it has nothing more to lose, and another round would fail in the same way.
    if (!findings.some(({ declaration }) => verdicts.isWritten(module.offset + declaration)))
      throw new Error(outcome.fault.message);
    return { findings, files: [] };
  }

  private record(module: Module, findings: readonly RunFinding[], isFirst: boolean): void {
    const { verdicts } = this;
    for (const finding of findings) {
      if (isError(finding) && verdicts.skipIfWanting(module.offset + finding.declaration)) continue;
      const knockOn = isError(finding) && !isFirst ? "it does not check without what this target has lost: " : "";
      verdicts.record(module, { ...finding, message: knockOn + finding.message }, "axiomatised");
    }
  }
}

const isError = ({ severity }: RunFinding): boolean => severity === "error";

/** For each module, the constants that other modules of its package have rules for, with the arities of those rules. */
function foreignRules(verdicts: Verdicts, names: ReadonlyMap<Module, TargetName>): Map<Module, Map<string, number[]>> {
  const { library } = verdicts;
  const found = new Map([...names.keys()].map((module) => [module, new Map<string, number[]>()]));
  const byUri = [...names].sort(([left], [right]) => compareText(left.record.uri, right.record.uri));
  for (const [{ entries, offset, targets }, own] of byUri) {
    for (const [position, { kind, uses, arity }] of entries.entries()) {
      const head = kind === "rule" && verdicts.isWritten(offset + position) ? targets[uses[0]!]! : offset;
      if (head >= offset || names.get(library.moduleOf(head))!.package !== own.package) continue;
      const constants = found.get(library.moduleOf(head))!;
      const { name } = library.entry(head);
      constants.set(name, [...new Set(constants.get(name)).add(arity)]);
    }
  }
  return found;
}
