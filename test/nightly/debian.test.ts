import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ROOT, workspace } from "../support/workspace.ts";

/** For each Debian package: what it depends on, and its compiled files. */
const INSTALLED = {
  stdlib: ["", "theories/Init/Nat", "user-contrib/Ltac2/Init"],
  maths: ["libcoq-maths-core (= 1)", "user-contrib/maths/all/all"],
  "maths-core": ["libcoq-stdlib-x1y2z", "user-contrib/maths/core/a", "user-contrib/maths/core/b"],
  "maths-more": ["libcoq-maths-core-x1y2z, libc6", "user-contrib/maths/one/a", "user-contrib/maths/two/a"],
};

/** Runs scripts/nightly without converting anything, with a mock of `dpkg-query`, and gives the configuration. */
function configuration(space, installed, ...flags) {
  const rows = Object.entries(installed).map(
    ([name, [depends]]) => `installed\tlibcoq-${name}\tlibcoq-${name}-x1y2z\t${depends}\n`,
  );
  space.write("dpkg/-W", rows.join(""));
  for (const [name, [, ...files]] of Object.entries(installed)) {
    for (const file of files) space.write(`coq/${file}.vo`, "compiled");
    space.write(`dpkg/libcoq-${name}`, files.map((file) => `${space.path(`coq/${file}.vo`)}\n`).join(""));
  }
  space.write("bin/dpkg-query", '#!/bin/sh\ntest "$1" = -L && shift\ncat "dpkg/$1"\n');
  chmodSync(space.path("bin/dpkg-query"), 0o755);
  const env = { ...process.env, PATH: `${space.path("bin")}:${process.env.PATH}` };
  const words = [join(ROOT, "scripts/nightly"), "night", "--dry-run", ...flags];
  expect(spawnSync(process.execPath, words, { cwd: space.folder, env, timeout: 60_000 }).status).toBe(0);
  return parse(space.read("night/proofmill.yaml"));
}

test("scripts/nightly names each library once though packages share a root, and puts first what needs most, and last what is new", () => {
  const space = workspace();
  const first = configuration(space, INSTALLED);
  expect(first).toMatchObject({
    linked: true,
    memory: 8192,
    packages: {
      stdlib: { coq: ["Coq", "Ltac2"], needs: [] },
      maths: { coq: ["maths.all"], needs: ["maths-core"] },
      "maths-core": { coq: ["maths.core"], needs: ["stdlib"] },
      "maths-more": { coq: ["maths.one", "maths.two"], needs: ["maths-core"] },
    },
  });
  const second = configuration(space, { added: ["", "user-contrib/Added/A"], ...INSTALLED }, "--no-linked", "--memory", "4096");
  expect([second.linked, second.memory, Object.keys(second.packages)]).toEqual([
    false,
    4096,
    ["maths", "maths-more", "maths-core", "stdlib", "added"],
  ]);
});
