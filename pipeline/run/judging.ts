/** Has the targets' own tools judge what was written, and takes their errors back to the source's declarations. */

import { join } from "node:path";
import type { Acceptance } from "../ledger/recording.ts";
import type { Problem } from "../ledger/report.ts";
import type { Complained } from "../ledger/reporting.ts";
import type { Verdicts } from "../library/verdicts.ts";
import { JUDGES } from "../registry.ts";
import type { Judgement } from "../tools/checkers.ts";
import { runJudge } from "../tools/checkers.ts";
import type { Complaint } from "../tools/complaints.ts";
import type { Session } from "../work/session.ts";
import type { Plan } from "./plan.ts";
import type { Target } from "./targets.ts";

/** What a checker has made of the modules of one linked package. The last four add up to `modules`. */
export interface Tally {
  readonly modules: number;
  readonly accepted: number;
  readonly refused: number;
  readonly timedOut: number;
  /** Most often, it has not accepted a module that these need. */
  readonly unjudged: number;
}

/** By the names of the checkers. */
export type Tallies = Readonly<Record<string, Tally>>;

export interface Judged {
  readonly acceptances: ReadonlyMap<Target, readonly Acceptance[]>;
  /** The errors that are about no declaration. The others have become verdicts of their targets. */
  readonly complaints: readonly Complained[];
  /** In a linked run, by package. */
  readonly tallies?: ReadonlyMap<string, Tallies>;
  /** Each tool has given a verdict, so asking again would give the same. */
  readonly isFinal: boolean;
}

export async function judgeTargets(targets: readonly Target[], { steps }: Plan, session: Session): Promise<Judged> {
  const acceptances = new Map<Target, Acceptance[]>();
  const complaints: Problem[] = [];
  let isFinal = true;
  for (const judge of JUDGES.filter(({ name }) => steps.judge?.names.includes(name))) {
    const target = targets.find(({ exporter }) => exporter.name === judge.format)!;
    const { scheduler, options } = target.level.checking;
    const judging = {
      folder: join(steps.judge!.folder, judge.name),
      jobs: session.jobs,
      seconds: steps.judge!.seconds,
      flags: judge.flags?.(options) ?? [],
    };
    const run = (): Promise<Judgement> => runJudge(judge, target.exported.files, judging);
    const judgement = (await scheduler.runAll(`run ${judge.name}`, [{ subject: "", weight: 0 }], run))[0]!;
    const accepted = [...target.exported.paths].filter(([, paths]) => paths.length > 0 && paths.every(judgement.accepts));
    acceptances.set(target, [{ tool: judgement.tool, modules: new Set(accepted.map(([module]) => module)) }]);
    for (const { message, file, line } of recordComplaints(target.verdicts, judgement.complaints)) {
      const path = join(steps.write!.out, judge.format, file);
      complaints.push({ severity: "error", target: judge.format, message, file: path, line, column: 1 });
    }
    isFinal &&= judgement.complaints.every(({ file }) => file !== "");
  }
  return { acceptances, complaints, isFinal };
}

/** Gives back those that are about no declaration. A rejected one stays in the output, and so does all that uses it. */
function recordComplaints(verdicts: Verdicts, complaints: readonly Complaint[]): Complaint[] {
  const { library } = verdicts;
  const ids = new Map(Array.from({ length: complaints.length === 0 ? 0 : library.size }, (_, id) => [library.uriOf(id), id]));
  const unplaced: Complaint[] = [];
  for (const complaint of complaints) {
    const id = ids.get(complaint.declaration ?? "");
    if (id === undefined) unplaced.push(complaint);
    else verdicts.given.set(id, { outcome: "failed", message: complaint.message, kept: true });
  }
  return unplaced;
}
