/** Linked nights over small Dedukti packages, run in the test's own process. */
import { chmodSync, existsSync, rmSync } from "node:fs";
import { onTestFinished, vi } from "vitest";
import { stringify } from "yaml";
import { runConfig } from "../../dist/pipeline/api.js";
import { night } from "./night.ts";

export const BASE = { path: "base" };
export const USES = { path: "uses", needs: "base" };

/** A theorem of the library in night.ts, with a proof that is given. */
export const theorem = (name, proof) => `thm ${name} : logic.Prf logic.p := ${proof}.\n`;

/** The library of night.ts with some more files. `run` writes a configuration for the packages, and runs it. */
export function linkedNight(files = {}, usual = {}) {
  const space = night(files);
  const configure = (packages, top = {}) =>
    space.write("proofmill.yaml", stringify({ linked: true, targets: "dedukti", ...usual, ...top, packages }));
  return {
    ...space,
    configure,
    run(packages, top = {}, flags = {}) {
      configure(packages, top);
      return runConfig({ config: space.folder, jobs: 1, ...flags });
    },
    /** The names of the modules that a package has in a format. */
    modules: (folder) => Object.keys(space.snapshot(`out/${folder}`)).flatMap((file) => /^(.*)\.(dk|lp)$/.exec(file)?.[1] ?? []),
  };
}

export const totals = ({ packages }) => Object.fromEntries(packages.map(({ name, declarations }) => [name, declarations.total]));
export const messages = ({ problems }) => problems.map((problem) => `${problem.package}: ${problem.message}`);

/**
 * Puts a `dk` on the PATH that refuses a theorem called `refused`, never ends on one called `slow`, and is killed on one called
 * `doomed` while the file `doom` exists. It gives a function for the files that it has been started on since the last call.
 */
export function mockDk(space) {
  space.write(
    "bin/dk",
    `#!/bin/sh
for file; do :; done
echo "$file" >> '${space.path("started")}'
test "$file" = --version && echo 9.9 && exit
grep -q 'thm slow' "$file" && exec sleep 60
grep -q 'thm doomed' "$file" && test -e '${space.path("doom")}' && kill -9 $$
line=$(grep -n 'thm refused' "$file" | cut -d: -f1)
test -n "$line" && echo "[ERROR CODE:704] [$file] [line:$line column:4] no" && exit 1
touch "$file"o
`,
  );
  chmodSync(space.path("bin/dk"), 0o755);
  vi.stubEnv("PATH", `${space.path("bin")}:${process.env.PATH}`);
  onTestFinished(() => vi.unstubAllEnvs());
  return () => {
    const files = existsSync(space.path("started")) ? space.read("started").trim().split("\n") : [];
    rmSync(space.path("started"), { force: true });
    return files.map((file) => file.replace(/.*\/|\.dk$/g, "")).sort();
  };
}
