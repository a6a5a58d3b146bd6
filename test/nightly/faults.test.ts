import { existsSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { chain, night, started } from "../support/night.ts";
import { MAIN } from "../support/workspace.ts";

/** `PROOFMILL_KILLS=50` gives a longer trial. */
const KILLS = Number(process.env.PROOFMILL_KILLS ?? 6);

function undisturbed() {
  const space = night(chain(12));
  const start = Date.now();
  space.run("run", "--out", "expected", "--store", "other");
  return { space, expected: space.snapshot("expected"), milliseconds: Date.now() - start };
}

test("a run that is killed at any moment leaves a sound store and whole files, and the next one finishes", {
  timeout: KILLS * 30_000,
}, async () => {
  const { space, expected, milliseconds } = undisturbed();
  for (const [round, moment] of fc
    .sample(fc.integer({ min: 15, max: 100 }), { numRuns: KILLS, seed: 3, unbiased: true })
    .entries()) {
    for (const name of [".proofmill", "out"]) rmSync(space.path(name), { recursive: true, force: true });
    const { child, ended } = started(space.folder, ["run"]);
    await setTimeout((milliseconds * moment) / 100);
    child.kill(round % 5 === 4 ? "SIGINT" : "SIGKILL");
    await ended;
    if (existsSync(space.path(".proofmill/format.json"))) expect(space.command("store", "verify").stderr).toBe("");
    if (existsSync(space.path("out"))) expect(expected).toMatchObject(space.snapshot("out"));
    expect([space.run("run").status, space.snapshot("out"), readdirSync(space.path(".proofmill/users"))]).toEqual([
      0,
      expected,
      [],
    ]);
  }
});

test("two runs share a store, which cannot be collected meanwhile", async () => {
  const { space, expected } = undisturbed();
  const runs = ["out", "out", "second"].map((out) => started(space.folder, ["run", "--out", out, "--jobs", "1"]));
  await runs[0].said(/import/);
  runs[0].child.kill("SIGSTOP");
  const collection = await started(space.folder, ["store", "gc"]).ended;
  runs[0].child.kill("SIGCONT");
  expect(collection).toMatchObject({ status: 2, output: expect.stringContaining("is in use by process") });
  expect((await Promise.all(runs.map(({ ended }) => ended))).map(({ status }) => status)).toEqual([0, 0, 0]);
  expect([space.snapshot("out"), space.snapshot("second"), space.command("store", "verify").status]).toEqual([
    expected,
    expected,
    0,
  ]);
});

test("a disk that takes no more gets a message, and the next run finishes", async () => {
  const { space, expected } = undisturbed();
  const limited = ["sh", "-c", 'trap "" XFSZ; ulimit -f 400; exec "$@"', "sh", process.execPath, MAIN];
  expect(await started(space.folder, ["run"], limited).ended).toMatchObject({
    status: 2,
    output: expect.stringContaining("the store .proofmill cannot be written"),
  });
  expect([space.command("store", "verify").status, space.run("run").status, space.snapshot("out")]).toEqual([0, 0, expected]);
});

test("a unit that needs too much memory costs only itself", () => {
  const growing =
    "N : Type.\nz : N.\ns : N -> N.\ndef f : N -> N.\n[x] f x --> f (s x).\nP : N -> Type.\nh : P z.\nthm loops : P (f z) := h.\n";
  const space = night({ "base/growing.dk": growing });
  const report = space.run("check", "base", "--memory", "400", "--budget", "1000000000");
  expect([
    ...new Set(
      report.problems
        .filter(({ outcome }) => outcome === "failed")
        .map(({ file, message }) => `${file} ${/400 MB of memory/.test(message)}`),
    ),
  ]).toEqual(["base/growing.dk true"]);
});

test.skipIf(!isOnPath("redis-server"))("two workers, of which one is killed, give the bytes of a local run", async () => {
  const { space, expected } = undisturbed();
  const probe = createServer().listen(0, "127.0.0.1");
  await new Promise((resolve) => probe.on("listening", resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  const queue = ["--queue", `redis://127.0.0.1:${port}`];
  expect(space.command("run", ...queue)).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot be reached") });
  await started(space.folder, ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], ["redis-server"]).said(
    /Ready to accept/,
  );

  // They run elsewhere, so they cannot read the sources.
  const [doomed, survivor] = [night(), night()].map(({ folder }) => started(folder, ["worker", ...queue, "--jobs", "1"]));
  await Promise.all([doomed, survivor].map(({ said }) => said(/waiting/)));
  const run = started(space.folder, ["run", ...queue]);
  await doomed.said(/done: check/);
  doomed.child.kill("SIGKILL");
  expect([(await run.ended).status, space.snapshot("out")]).toEqual([0, expected]);
  survivor.child.kill("SIGTERM");
  expect(await survivor.ended).toMatchObject({ status: 0, output: expect.stringContaining("done: export") });
});
