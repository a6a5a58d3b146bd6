/** A scratch folder in which the built command line is run, as a user would. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");
export const EXAMPLE = join(ROOT, "data/examples/arithmetic");

/** Every file below a folder, by its path. */
export function snapshotOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => statSync(join(folder, file)).isFile());
  return Object.fromEntries(files.sort().map((file) => [file, readFileSync(join(folder, file), "latin1")]));
}

export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "proofmill-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const space = {
    folder,
    path,
    write(name, content) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    },
    read: (name) => readFileSync(path(name), "utf8"),
    snapshot: (name) => snapshotOf(path(name)),
    command: (...words) => spawnSync(process.execPath, [MAIN, ...words], { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28 }),
    /** Runs a command that gives a report. */
    run(...words) {
      rmSync(path("report.json"), { force: true });
      const result = space.command(...words, "--report", "report.json");
      if (result.status > 1) throw new Error(result.stderr);
      return { ...result, ...JSON.parse(space.read("report.json")) };
    },
  };
  for (const [name, content] of Object.entries(files)) space.write(name, content);
  return space;
}

/** The outcome of each declaration that is not `ok`, by its name. */
export function outcomes({ problems }) {
  return Object.fromEntries(
    problems.filter(({ outcome }) => outcome).map(({ declaration, outcome }) => [declaration.split("?").at(-1), outcome]),
  );
}
