/** Runs a target's own tool on a copy of the output. */

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { ProcessOutput } from "zx";
import type { Judge } from "../../exporters/judge.ts";
import { statOf } from "../files/file-system.ts";
import type { OutputFile } from "../files/output.ts";
import { writePackage } from "../files/output.ts";
import { programAt } from "../files/programs.ts";
import { JUDGES } from "../registry.ts";
import type { Complaint } from "./complaints.ts";
import { complaintsIn, generalComplaint } from "./complaints.ts";

export interface Judging {
  /** It is kept from run to run. */
  readonly folder: string;
  readonly jobs: number;
  readonly seconds: number;
  readonly flags: readonly string[];
}

export interface Judgement {
  /** Its name and its version. */
  readonly tool: string;
  readonly complaints: readonly Complaint[];
  /** Whether the tool has been through a file of the package, and through all that the file needs, without an error. */
  accepts(path: string): boolean;
}

/** What the copy's folder keeps of the tool that has last run there to its end. */
interface Stamp {
  readonly identity: string;
  readonly tool: string;
}

export interface Tool {
  /** It changes when the program does. */
  readonly identity: string;
  /** With its version. */
  readonly name: string;
}

/** The seconds for a question that a program answers at once. */
const SHORT_TIME = 60;

/** The files that the PATH leads to, for those that it has. */
export function programsOf(names: readonly string[]): string[] {
  const find = (name: string | undefined): string | undefined => (name === undefined ? undefined : programAt(name));
  return names.flatMap((name) => find(name) ?? find(JUDGES.find((judge) => judge.name === name)?.successor) ?? []);
}

export async function runJudge(judge: Judge, files: readonly OutputFile[], judging: Judging): Promise<Judgement> {
  const { folder, jobs, seconds, flags } = judging;
  const noVerdict = (message: string): Judgement => ({
    tool: judge.name,
    complaints: [generalComplaint(message)],
    accepts: () => false,
  });
  for (const needed of [judge.name, ...(judge.pending === undefined ? [] : ["make"])])
    if (programsOf([needed]).length === 0)
      return noVerdict(`the checker ${judge.name} cannot run, as there is no ${needed} on the PATH`);

  const stampFile = join(folder, ".complete");
  const stamp = await openFolder(judge, stampFile, judging);
  await writePackage(folder, files);
  const read = (file: string): string => readFileSync(join(folder, file), "utf8");
  if (judge.makefile !== undefined) writeFileSync(join(folder, ".make"), judge.makefile(readdirSync(folder), read));
  const { ok, stdout, signal } = await shell(judge.script, folder, seconds, [`${jobs}`, flags.join(" ")]);
  if (signal !== null) return noVerdict(`${judge.name} has not finished in ${seconds} s; checkerSeconds gives it more`);
  writeFileSync(stampFile, JSON.stringify(stamp));
  if (ok) return { tool: stamp.tool, complaints: [], accepts: () => true };

  const complaints = complaintsIn(stdout, judge, folder);
  const pending = judge.pending === undefined ? undefined : await shell(judge.pending, folder, SHORT_TIME);
  const unfinished = new Set([...(pending?.stdout.split(/[\s'";]+/) ?? []), ...complaints.map(({ file }) => file)]);
  // A failure that is in no file, such as one of Make itself, leaves everything open.
  const isExplained = pending?.ok === true && complaints.every(({ file }) => file !== "");
  return { tool: stamp.tool, complaints, accepts: (path) => isExplained && !unfinished.has(path) };
}

/** Empties the folder unless this very tool has left it: what another has accepted, or a run that was cut short has left, shows nothing. */
async function openFolder(judge: Judge, stampFile: string, { folder, flags }: Judging): Promise<Stamp> {
  const [program] = programsOf([judge.name]);
  const identity = `${identityOf(program!)} ${flags}`;
  const text = statOf(stampFile) === undefined ? "" : readFileSync(stampFile, "utf8");
  const isSame = text.startsWith(JSON.stringify({ identity }).slice(0, -1)) && text.endsWith("}");
  rmSync(isSame ? stampFile : folder, { recursive: true, force: true });
  if (isSame) return JSON.parse(text) as Stamp;
  mkdirSync(folder, { recursive: true });
  return { identity, tool: (await toolOf(judge, program!, folder)).name };
}

export function identityOf(program: string): string {
  const { size, mtimeMs } = statOf(program)!;
  return `${program} ${size} ${mtimeMs}`;
}

/** Asks a program, in `folder`, for its version. */
export async function toolOf({ versionArgument }: Judge, program: string, folder: string): Promise<Tool> {
  const { ok, stdout } = await shell('"$1" "$2"', folder, SHORT_TIME, [program, versionArgument]);
  const version = ok ? /\S*\d\S*/.exec(stdout.slice(0, 200))?.[0] : undefined;
  return { identity: identityOf(program), name: `${basename(program)} ${version ?? "(version not known)"}` };
}

/** The script's two output streams are joined, and it has all the stack that it may. */
export async function shell(
  script: string,
  cwd: string,
  seconds: number,
  operands: readonly string[] = [],
): Promise<ProcessOutput> {
  const { $ } = await import("zx");
  const whole = `ulimit -s "$(ulimit -H -s)"; exec 2>&1; ${script}`;
  const run = $({
    cwd,
    nothrow: true,
    quiet: true,
    timeout: seconds * 1000,
    timeoutSignal: "SIGKILL",
    stdio: ["ignore", "pipe", "pipe"],
  });
  return run`sh -c ${whole} sh ${operands}`;
}
