/**
 * Runs the user's Lambdapi on copies of the sources, in a temporary folder that is its library root. So nothing is written into the
 * user's packages, and no `.lpo` file that lies there is believed.
 */
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import { programsOf } from "../checkers.ts";
import { etaSettings } from "./commands.ts";
import { ETA_ON, markedCopy, plainCopy } from "./copies.ts";
import { readExport } from "./export-reader.ts";
import { closureOf, FileFault, type SourceModule } from "./modules.ts";
import type { Elaborated } from "./trace-text.ts";

export interface Lambdapi {
  readonly program: string;
  readonly version: string;
}

interface Run {
  readonly ending: "success" | "failure" | "timeout" | "overflow";
  readonly signal: string | null;
  readonly stdout: string;
  readonly stderr: string;
}

const VERSION_SECONDS = 60;
/** The bytes of an export. Of anything else that Lambdapi prints, only the end is kept. */
const LARGEST_EXPORT = 2 ** 28;
const KEPT_OUTPUT = 2 ** 20;
const LONGEST_COMPLAINT = 1000;
/** Lambdapi needs more stack than it gets by default. A bound of 1 GiB makes a runaway recursion end before the memory does. */
const WITH_STACK = 'ulimit -s 1048576 2>/dev/null || ulimit -s "$(ulimit -H -s)"; exec "$@"';

export async function findLambdapi(): Promise<Lambdapi> {
  const [program] = await programsOf(["lambdapi"]);
  if (program === undefined)
    throw new UsageError(
      "there is no lambdapi on the PATH. Install it with opam install lambdapi, and then run eval $(opam env)",
    );
  const { ending, stdout, stderr } = await run([program, "--version"], VERSION_SECONDS, false);
  if (ending !== "success") throw new UsageError(`${program} --version fails: ${stderr.trim().slice(0, LONGEST_COMPLAINT)}`);
  return { program, version: stdout.trim().split("\n")[0]! };
}

export class Workshop {
  private readonly lambdapi: Lambdapi;
  private readonly seconds: number;
  private readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "proofmill-lambdapi-")));
  private readonly libraryRoot = join(this.folder, "root");
  /** The modules that have an `.lpo` file. */
  private readonly withObject = new Set<SourceModule>();

  constructor(lambdapi: Lambdapi, seconds: number) {
    this.lambdapi = lambdapi;
    this.seconds = seconds;
    mkdirSync(this.libraryRoot);
    // Lambdapi looks for a package file in every folder above a source. This one keeps it from finding somebody else's.
    writeFileSync(join(this.folder, "lambdapi.pkg"), "package_name = proofmill\nroot_path = {|proofmill workshop|}\n");
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Has a module checked as it is written, after all that it requires. Gives `inheritsEta`, as `Elaborated` has it. */
  async compile(module: SourceModule): Promise<boolean> {
    const text = plainCopy(module);
    const checked = await this.check(module, text);
    if (checked.ending === "success") return false;
    // Lambdapi lets the flag of a required file hold if it has just checked that file, but not if it has loaded its `.lpo`.
    const mayInherit = closureOf(module).some((other) => other !== module && etaSettings(other.commands).at(-1)?.isOn);
    if (checked.ending === "failure" && mayInherit && (await this.check(module, `${ETA_ON} ${text}`)).ending === "success")
      return true;
    throw this.faultOf(module, checked);
  }

  /** For a module that has been compiled. None that requires it may be under way, as its files are put aside meanwhile. */
  async elaborate(module: SourceModule, inheritsEta: boolean): Promise<Elaborated> {
    const file = this.fileOf(module);
    const compiled = this.withObject.has(module) ? [file, `${file}o`] : [file];
    const { text, origins } = markedCopy(module);
    for (const each of compiled) renameSync(each, `${each}.aside`);
    this.place(module, inheritsEta ? `${ETA_ON} ${text}` : text);
    const exporting = await this.run(["export", "-o", "dk", file], true);
    for (const each of compiled) renameSync(`${each}.aside`, each);
    if (exporting.ending === "success") return { exported: readExport(exporting.stdout), inheritsEta };
    const { message, line = 0 } = this.faultOf(module, exporting);
    throw new FileFault(`Lambdapi accepts it, but fails to export it: ${message}`, origins[line - 1]);
  }

  private fileOf({ workingPath }: SourceModule): string {
    return `${join(this.libraryRoot, ...workingPath)}.lp`;
  }

  /** The copy is dated back, so that Lambdapi always takes the `.lpo` file for up to date. */
  private place(module: SourceModule, text: string): void {
    const file = this.fileOf(module);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
    utimesSync(file, 1, 1);
  }

  /**
   * At verbosity 3, Lambdapi prints the place of each command that it starts on. For some modules release 3.0.0 writes an empty `.lpo`
   * file, which it then cannot load. Such a module, and each that requires it, is checked again by every run that needs it.
   */
  private async check(module: SourceModule, text: string): Promise<Run> {
    const file = this.fileOf(module);
    const mayHaveObject = [...module.requires.keys()].every((required) => this.withObject.has(required));
    this.place(module, text);
    const checked = await this.run(["check", ...(mayHaveObject ? ["-c"] : []), "-v", "3", file], false);
    if (checked.ending === "success" && statOf(`${file}o`)?.size) this.withObject.add(module);
    else rmSync(`${file}o`, { force: true });
    return checked;
  }

  private run(words: readonly string[], isExport: boolean): Promise<Run> {
    const flags = ["--no-warnings", "--no-colors", `--lib-root=${this.libraryRoot}`];
    return run([this.lambdapi.program, ...words, ...flags], this.seconds, isExport);
  }

  private faultOf(module: SourceModule, { ending, signal, stdout, stderr }: Run): FileFault {
    const lastStarted = [...stdout.matchAll(/^.*\.lp:(\d+):\d+[\d:-]*$/gm)].at(-1)?.[1];
    const place = /\[[^\n]*?\.lp:(\d+):\d+[\d:-]*\]\s*/.exec(stderr);
    const line = Number(place?.[1] ?? lastStarted) || undefined;
    if (ending === "timeout")
      return new FileFault(`Lambdapi has not finished in ${this.seconds} s; --seconds gives it more`, line);
    if (ending === "overflow") return new FileFault(`the export is larger than the limit of ${LARGEST_EXPORT / 2 ** 20} MiB`);
    if (signal !== null) return new FileFault(`Lambdapi was ended by ${signal}, perhaps for want of memory or stack`, line);
    // Lambdapi prints the details of an error before the line that has its place and its cause.
    const complaint = place === null ? stderr : `${stderr.slice(place.index + place[0].length)} ${stderr.slice(0, place.index)}`;
    const message = complaint.replaceAll(this.fileOf(module), module.file).replace(/\s+/g, " ").trim();
    const shortened = message.length > LONGEST_COMPLAINT ? `${message.slice(0, LONGEST_COMPLAINT)}…` : message;
    return new FileFault(shortened || "Lambdapi fails without a message", line);
  }
}

/** With `keepsAll`, the whole of stdout is kept, and the program is stopped if that is too much. */
function run(words: readonly string[], seconds: number, keepsAll: boolean): Promise<Run> {
  const child = spawn("/bin/sh", ["-c", WITH_STACK, "sh", ...words], { stdio: ["ignore", "pipe", "pipe"] });
  let stdout = "";
  let stderr = "";
  let stoppedFor: Run["ending"] | undefined;
  const stop = (cause: Run["ending"]): void => {
    stoppedFor ??= cause;
    child.kill("SIGKILL");
    // If the program is a script, its children may still hold the pipes.
    child.stdout.destroy();
    child.stderr.destroy();
  };
  const timer = setTimeout(stop, seconds * 1000, "timeout");
  const endOf = (text: string): string => (text.length > 2 * KEPT_OUTPUT ? text.slice(-KEPT_OUTPUT) : text);
  child.stdout.setEncoding("utf8").on("data", (chunk: string) => {
    stdout = keepsAll ? stdout + chunk : endOf(stdout + chunk);
    if (stdout.length > LARGEST_EXPORT) stop("overflow");
  });
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
    stderr = endOf(stderr + chunk);
  });
  return new Promise<Run>((resolve, reject) => {
    child.on("error", reject);
    child.on("close", (status, signal) =>
      resolve({ ending: stoppedFor ?? (status === 0 ? "success" : "failure"), signal, stdout, stderr }),
    );
  }).finally(() => clearTimeout(timer));
}
