/**
 * Type-checks a library in parallel. A proof needs only the statements and definitions before it, so every stretch of every module
 * starts at once, on the assumption that those are sound. Where that proves false, the stretch is checked again without them.
 */

import type { Finding } from "../../graph/problem.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { CheckOptions } from "../../logics/logic.ts";
import { isFrame } from "../library/hollow-modules.ts";
import type { DeclarationId, Module, ModuleWork, RunFinding } from "../library/module.ts";
import { faultFindings, workOn } from "../library/module.ts";
import { type Described, describe, describeAll } from "../library/snapshots.ts";
import type { ProofFault, Verdicts } from "../library/verdicts.ts";
import type { Scheduler, UnitOutcome } from "../work/scheduler.ts";

export interface Checking {
  readonly scheduler: Scheduler;
  readonly options: CheckOptions;
  /** The selected modules, in dependency order. */
  readonly modules: readonly Module[];
  /** Those that a kernel has been through, whatever it has found. */
  readonly seen: Set<Module>;
}

/** What the kernel has said of one module. */
interface Checked {
  readonly findings: RunFinding[];
  readonly answers: string[];
}

/** A module is cut into stretches of about this many new subterms, or into `MOST_STRETCHES` larger ones. */
const STRETCH_WEIGHT = 60_000;
const MOST_STRETCHES = 32;

/** Declarations of one module that follow each other, and are checked as one unit. */
interface Stretch extends ModuleWork {
  readonly from: number;
  readonly to: number;
}

/** The cuts depend on the module alone, so that budgets and results do not depend on the number of jobs. */
function stretchesOf(module: Module): Stretch[] {
  const total = module.weight;
  const share = total / Math.min(MOST_STRETCHES, Math.max(1, Math.round(total / STRETCH_WEIGHT)));
  const stretches: Stretch[] = [];
  let from = 0;
  let weight = 0;
  for (const [position, entry] of module.entries.entries()) {
    weight += entry.weight;
    if (position + 1 < module.entries.length && (weight <= share || entry.kind !== "constant")) continue;
    stretches.push({ ...workOn(module, weight), from, to: position + 1 });
    from = position + 1;
    weight = 0;
  }
  return stretches;
}

async function runKernel(
  { scheduler, options, modules }: Checking,
  verdicts: Verdicts,
  wanted: ReadonlySet<Module>,
): Promise<Map<Module, Checked>> {
  const assumed = describeAll(scheduler, verdicts, modules);
  const run = ({ from, to }: Stretch, { subject }: Described): Promise<UnitOutcome<"check">> =>
    scheduler.run("check", { ...subject, options, from, to });
  const hasWork = ({ module: { offset, entries }, from, to }: Stretch): boolean =>
    entries
      .slice(from, to)
      .some((_, index) => verdicts.selected[offset + from + index] === 1 && !isFrame(verdicts.library, offset + from + index));
  const stretches = new Map(modules.map((module) => [module, wanted.has(module) ? stretchesOf(module).filter(hasWork) : []]));
  const early = scheduler.runAll("check", [...stretches.values()].flat(), (stretch) =>
    run(stretch, assumed.get(stretch.module)!),
  );

  const results = new Map<Module, Checked>();
  const actual = new Map<Module, Described>();
  const finishing = new Map<Module, Promise<void>>();
  const finish = async (module: Module): Promise<void> => {
    await Promise.all([...module.includes.values()].map((included) => finishing.get(included)));
    const checked: Checked = { findings: [], answers: [] };
    const losses = new Map<number, boolean>();
    const current = (): Described => describe(scheduler, verdicts, module, (included) => actual.get(included)!, { losses });
    let described = current();
    for (const stretch of stretches.get(module)!) {
      const outcome = await run(stretch, described);
      const findings =
        "fault" in outcome ? faultFindings(outcome.fault, module, stretch.from, stretch.to) : outcome.result.findings;
      if ("result" in outcome) for (const { text } of outcome.result.answers) checked.answers.push(text);
      const before = losses.size;
      for (const finding of findings) {
        checked.findings.push(finding);
        const { kind, marks } = module.entries[finding.declaration]!;
        const harmless = kind === "directive" || (finding.statementHolds === true && marks.includes("opaque"));
        if (finding.severity === "error" && !harmless) losses.set(finding.declaration, finding.statementHolds === true);
      }
      if (losses.size > before) described = current();
    }
    actual.set(module, described);
    results.set(module, checked);
  };
  for (const module of modules) finishing.set(module, finish(module));
  await Promise.all([early, ...finishing.values()]);
  return new Map(modules.map((module) => [module, results.get(module)!]));
}

/** Moves each finding from the start of its declaration to the subterm at fault, if the source file is still at hand. */
export async function located<Found extends Finding>(
  scheduler: Scheduler,
  module: Module,
  findings: readonly Found[],
): Promise<readonly Found[]> {
  const sited = findings.filter(({ site }) => site !== undefined);
  if (sited.length === 0 || module.imported.origins !== undefined) return findings;
  const outcome = await scheduler.run("locate", {
    ...module.source,
    sites: sited.map(({ declaration, site }) => [declaration, site!]),
  });
  const places = new Map(sited.map((finding, index) => [finding, "result" in outcome ? outcome.result[index] : null]));
  return findings.map((finding) => (places.get(finding) ? { ...finding, place: places.get(finding)! } : finding));
}

/** Checks what is selected of the modules `only`, or of all, and returns each module's answers to its directives. */
export async function checkLibrary(
  checking: Checking,
  verdicts: Verdicts,
  proofFault: ProofFault,
  only?: ReadonlySet<ModuleUri>,
): Promise<Map<Module, string[]>> {
  const wanted = new Set(checking.modules.filter(({ record }) => only?.has(record.uri) ?? true));
  if (wanted.size === 0) {
    await followUpLosses(checking, verdicts);
    return new Map();
  }
  const results = await runKernel(checking, verdicts, wanted);
  for (const module of wanted) checking.seen.add(module);
  const findings = await Promise.all(
    [...results].map(([module, checked]) => located(checking.scheduler, module, checked.findings)),
  );
  for (const [index, module] of checking.modules.entries()) {
    for (const finding of findings[index]!) {
      const id = module.offset + finding.declaration;
      if (finding.severity === "warning" || !verdicts.isWritten(id) || !verdicts.skipIfWanting(id))
        verdicts.record(module, finding, proofFault);
    }
  }
  // The kernel has done without the rules that it refused, so their loss needs no following up. But it took the declarations
  // that we now skip for axioms, and a rule that was typed with one of them is lost too.
  verdicts.takeLostRules();
  await followUpLosses(checking, verdicts);
  return new Map([...results].map(([module, { answers }]) => [module, answers]));
}

/** Leaves out whatever needs what is left out. Where that is a rule, the kernel checks what comes after it. */
export async function followUpLosses(checking: Checking, verdicts: Verdicts): Promise<void> {
  const { library } = verdicts;
  for (;;) {
    verdicts.propagate();
    const causes = new Map<Module, DeclarationId>();
    for (const rule of verdicts.takeLostRules().toReversed()) causes.set(library.moduleOf(rule), rule);
    if (causes.size === 0) return;
    const inherited = new Map<Module, DeclarationId>();
    for (const module of checking.modules) {
      const cause = [...module.includes.values()]
        .map((included) => inherited.get(included) ?? causes.get(included))
        .find((id) => id !== undefined);
      if (cause !== undefined) inherited.set(module, cause);
    }
    for (const [module, { findings }] of await runKernel(checking, verdicts, new Set([...causes.keys(), ...inherited.keys()]))) {
      for (const { declaration, severity, message } of findings) {
        const id = module.offset + declaration;
        const cause = causes.has(module) && causes.get(module)! < id ? causes.get(module) : inherited.get(module);
        if (severity !== "error" || cause === undefined || !verdicts.isWritten(id) || verdicts.skipIfWanting(id)) continue;
        verdicts.skip(id, `it does not check once ${library.describe(cause, module)} is left out: ${message}`);
      }
    }
  }
}
