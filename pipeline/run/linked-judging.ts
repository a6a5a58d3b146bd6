/** Has the targets' own tools judge a linked output module by module. A failure costs its module, and leaves those above it unjudged. */

import { basename, dirname, join } from "node:path";
import { reachable } from "../../graph/order.ts";
import type { Acceptance } from "../ledger/recording.ts";
import type { Complained } from "../ledger/reporting.ts";
import type { DeclarationId } from "../library/module.ts";
import { workOn } from "../library/module.ts";
import { JUDGES } from "../registry.ts";
import type { Linked, Member } from "../sources/linkage.ts";
import type { FileCheck } from "../steps/makefiles.ts";
import { programsOf } from "../tools/checkers.ts";
import { type Complaint, complaintsIn, generalComplaint } from "../tools/complaints.ts";
import { FileChecker, type FileVerdict, knownTool } from "../tools/file-checks.ts";
import { fillMirror, type Mirror } from "../tools/mirror.ts";
import type { Judged, Tallies, Tally } from "./judging.ts";
import type { Target } from "./targets.ts";

type FormatJudge = (typeof JUDGES)[number];

export interface LinkedJudging {
  readonly linked: Linked;
  readonly mirror: Mirror;
  /** The top of the output, for the places of problems. */
  readonly out: string;
  readonly jobs: number;
}

export async function judgeLinked(targets: readonly Target[], judging: LinkedJudging): Promise<Judged> {
  const { members } = judging.linked;
  const acceptances = new Map<Target, Acceptance[]>();
  const complaints: Complained[] = [];
  const tallies = new Map<string, Tallies>();
  let isFinal = true;
  for (const judge of JUDGES.filter(({ name }) => members.some(({ checkers }) => checkers.includes(name)))) {
    const target = targets.find(({ exporter }) => exporter.name === judge.format)!;
    const hearing = new Hearing(judge, target, judging);
    const tool = await hearing.hold();
    acceptances.set(target, [{ tool, modules: hearing.accepted() }]);
    complaints.push(...hearing.recordFailures());
    for (const [name, tally] of hearing.tallies()) tallies.set(name, { ...tallies.get(name), [judge.name]: tally });
    isFinal &&= hearing.isFinal();
  }
  return { acceptances, complaints, tallies, isFinal };
}

const NOTHING_JUDGED: Tally = { modules: 0, accepted: 0, refused: 0, timedOut: 0, unjudged: 0 };
const COLUMNS = {
  accepted: "accepted",
  refused: "refused",
  "timed out": "timedOut",
  interrupted: "unjudged",
  unjudged: "unjudged",
} as const satisfies Record<FileVerdict["kind"], keyof Tally>;

/** One tool at work on one target. */
class Hearing {
  private readonly judge: FormatJudge;
  private readonly target: Target;
  private readonly judging: LinkedJudging;
  private readonly members: ReadonlyMap<string, Member>;
  /** Those of the packages that have this checker, and all that they need. */
  private readonly checks: readonly FileCheck[];
  private readonly verdicts = new Map<FileCheck, FileVerdict>();
  private isToolMissing = false;
  private ids: Map<string, DeclarationId> | undefined;

  constructor(judge: FormatJudge, target: Target, judging: LinkedJudging) {
    this.judge = judge;
    this.target = target;
    this.judging = judging;
    this.members = new Map(judging.linked.members.map((member) => [member.name, member]));
    const all = target.exported.linked!.checks;
    const asked = all.filter((check) => this.members.get(check.package)!.checkers.includes(judge.name));
    const needed = reachable(asked, ({ needs }) => needs);
    this.checks = all.filter((check) => needed.has(check));
  }

  /** Gives the tool's name, with its version. */
  async hold(): Promise<string> {
    const { judge, checks } = this;
    const { mirror, jobs } = this.judging;
    const { exported, level } = this.target;
    const { scheduler } = level.checking;
    const [program] = programsOf([judge.name]);
    this.isToolMissing = program === undefined;
    if (program === undefined || checks.length === 0) return judge.name;
    const folders = new Set(checks.map(({ source }) => dirname(source)));
    await fillMirror(
      mirror,
      exported.files.filter(({ path }) => folders.has(dirname(path))),
    );
    const tool = await knownTool(judge, program, mirror.folder);
    const blobs = new Map(exported.blobs);
    const checker = new FileChecker(tool, checks, {
      folder: mirror.folder,
      jobs,
      limitOf: (check) => this.members.get(check.package)!.checkerSeconds,
      contentOf: ({ source }) => blobs.get(source),
      onTime: (check, seconds) => scheduler.costs.book(check.package, { seconds }),
    });
    const work = checks.map((check) => ({ ...workOn(check.module), check }));
    const verdicts = await scheduler.runAll(`run ${judge.name}`, work, ({ check }) => checker.verdictOn(check));
    for (const [index, check] of checks.entries()) this.verdicts.set(check, verdicts[index]!);
    return tool.name;
  }

  accepted(): Acceptance["modules"] {
    return new Set([...this.verdicts].filter(([, { kind }]) => kind === "accepted").map(([{ module }]) => module));
  }

  isFinal(): boolean {
    return [...this.verdicts.values()].every(({ kind }) => kind !== "interrupted");
  }

  /** For each package that has this checker, or a module that was judged for the sake of another package. */
  tallies(): Map<string, Tally> {
    const tallies = new Map(this.askers().map((name) => [name, NOTHING_JUDGED]));
    for (const check of this.checks) tallies.set(check.package, NOTHING_JUDGED);
    for (const check of this.target.exported.linked!.checks) {
      const tally = tallies.get(check.package);
      const column = COLUMNS[this.verdicts.get(check)?.kind ?? "unjudged"];
      if (tally !== undefined) tallies.set(check.package, { ...tally, modules: tally.modules + 1, [column]: tally[column] + 1 });
    }
    return tallies;
  }

  /** A refusal becomes the verdict on its declaration. It gives back the failures that are about no declaration. */
  recordFailures(): Complained[] {
    const { name, format } = this.judge;
    const missing = `the checker ${name} cannot run, as there is no ${name} on the PATH`;
    if (this.isToolMissing) return this.askers().map((own) => this.problemAt(own, `${own}/${format}`, generalComplaint(missing)));
    const above = new Map<FileCheck, number>();
    for (const verdict of this.verdicts.values())
      if (verdict.kind === "unjudged") above.set(verdict.cause, (above.get(verdict.cause) ?? 0) + 1);
    const problems: Complained[] = [];
    for (const [check, verdict] of this.verdicts) {
      for (const complaint of this.complaintsOn(check, verdict)) {
        const message = complaint.message + unjudgedClause(above.get(check) ?? 0);
        const id = this.ownDeclaration(check, complaint);
        if (id === undefined) problems.push(this.problemAt(check.package, check.source, { ...complaint, message }));
        else this.target.verdicts.given.set(id, { outcome: "failed", message, kept: true });
      }
    }
    return problems;
  }

  private askers(): string[] {
    return [...this.members.values()].filter(({ checkers }) => checkers.includes(this.judge.name)).map(({ name }) => name);
  }

  private complaintsOn({ source }: FileCheck, verdict: FileVerdict): Complaint[] {
    const { judge } = this;
    switch (verdict.kind) {
      case "accepted":
      case "unjudged":
        return [];
      case "timed out":
        return [generalComplaint(`${judge.name} has not finished it in ${verdict.limit} s; checkerSeconds gives it more`)];
      case "interrupted":
        return [generalComplaint(`${judge.name} was stopped before its verdict; ${verdict.output.slice(-200)}`)];
      case "refused":
        return complaintsIn(verdict.output, judge, join(this.judging.mirror.folder, dirname(source))).map((complaint) =>
          complaint.file === basename(source) ? complaint : generalComplaint(complaint.message),
        );
    }
  }

  /** The declaration that a complaint is about, if the package with the file counts it. */
  private ownDeclaration(check: FileCheck, { declaration }: Complaint): DeclarationId | undefined {
    if (declaration === undefined) return undefined;
    const { library } = this.target.verdicts;
    this.ids ??= new Map(Array.from({ length: library.size }, (_, id) => [library.uriOf(id), id]));
    const id = this.ids.get(declaration);
    const record = id === undefined ? undefined : library.moduleOf(id).record;
    return record?.package === check.package && !this.judging.linked.copies.has(record.uri) ? id : undefined;
  }

  private problemAt(name: string, path: string, { message, line }: Complaint): Complained {
    const file = join(this.judging.out, path);
    return { severity: "error", target: this.judge.format, message, file, line, column: 1, package: name };
  }
}

function unjudgedClause(count: number): string {
  if (count === 0) return "";
  return count === 1 ? "; 1 module that needs it is not judged" : `; ${count} modules that need it are not judged`;
}
