/** The reference tools, and the built product, as the corpus suites run them. */
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { CORPUS } from "../../scripts/corpus.ts";
import { MAIN } from "../support/workspace.ts";

/** A suite that is skipped, saying what is missing, unless the corpus and the tools are there. */
export function suite(name, tools, body) {
  const missing = [...(CORPUS === undefined ? ["$PROOFMILL_CORPUS"] : []), ...tools.filter((tool) => !isOnPath(tool))];
  if (missing.length === 0) describe(name, body);
  else {
    console.warn(`skipped: ${name}, for want of ${missing.join(" and ")}`);
    test.skip(`${name} (needs ${missing.join(" and ")})`);
  }
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "proofmill-corpus-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** `status` is undefined if the time ran out. The OCaml tools need more stack than they get by default. */
export function run(cwd, words, seconds = 1500) {
  return new Promise((resolve) => {
    const script = ["-c", 'ulimit -s "$(ulimit -H -s)"; exec "$@"', "sh", ...words];
    execFile("sh", script, { cwd, timeout: seconds * 1000, maxBuffer: 1 << 30 }, (error, stdout, stderr) =>
      resolve({ status: error === null ? 0 : (error.code ?? undefined), stdout, stderr }),
    );
  });
}

/** Runs proofmill with a store, a report and an output folder of its own in `scratch`. */
export async function proofmill(scratch, cwd, words) {
  const own = mkdtempSync(join(scratch, "run-"));
  const more = [
    ...(words[0] === "convert" ? ["--out", own] : []),
    "--store",
    join(own, "store"),
    "--report",
    join(own, "report.json"),
  ];
  const result = await run(cwd, [process.execPath, MAIN, ...words, ...more]);
  if (result.status !== 0 && result.status !== 1) throw new Error(result.stderr);
  return { ...result, ...JSON.parse(readFileSync(join(own, "report.json"), "utf8")), out: own };
}

const complaint = ({ status, stdout, stderr }) => (status === 0 ? "" : `status ${status}: ${(stdout + stderr).slice(-600)}`);

/** What `lambdapi check` has against a package; empty if it accepts all of it. */
export async function lambdapiComplaint(folder) {
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".lp"))) {
    const text = complaint(await run(folder, ["lambdapi", "check", "-c", "-w", "-v0", file]));
    if (text !== "") return text;
  }
  return "";
}

export async function dkComplaint(folder, flags = []) {
  return complaint(await run(folder, ["make", "-s", "-j2", `FLAGS=${flags.join(" ")}`]));
}
