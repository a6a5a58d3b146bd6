import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { errorsIn } from "../../importers/isabelle/build-errors.ts";
import { UsageError } from "../../pipeline/options.ts";
import { progressMeter } from "../../pipeline/tools/isabelle/building.ts";
import { importsOf } from "../../pipeline/tools/isabelle/theory-header.ts";
import { PlacedError } from "../../pipeline/tools/isabelle/tokens.ts";
import { isabelleWorld, theory } from "../support/isabelle-world.ts";
import { MAIN } from "../support/workspace.ts";

const MINE = { "mine/ROOT": "session Mine = Logic + theories A", "mine/A.thy": theory("A", "Main") };
const COMMAND = ["trace", "isabelle", "Mine", "-d", "mine", "--out", "out"];

describe("a theory at fault", () => {
  it("is named with its line and the cause, the status is 1, and the earlier trace is gone", async () => {
    const world = await isabelleWorld(MINE);
    expect(world.command(...COMMAND)).toMatchObject({ status: 0, stdout: "5 theories: 5 written to out\n" });
    world.write("mine/A.thy", theory("A", "Main", "", "FAIL"));
    expect(world.command(...COMMAND, "--quiet")).toMatchObject({
      status: 1,
      stderr: `proofmill: error: Mine.A cannot be traced: ${world.folder}/mine/A.thy:3: Failed to finish proof:\n   1. False\n`,
    });
    expect(world.databases()).toEqual([]);
  });

  it.each([
    ["sorry", theory("A", "Main", "sorry"), /A.thy:2: Cheating requires .* add the option quick_and_dirty/s],
    ["a missing import", `\n${theory("A", "Gone")}`, /A.thy:2: theory Gone is missing: there is no file .*mine\/Gone.thy/],
    ["an unknown session", theory("A", '"Far-Away.B"'), /A.thy:1: Far-Away.B is of session Far-Away, which is unknown; .* -d/],
    ["a name without quotes", theory("A", "Far-Away.B"), /A.thy:1: .* a name with "-" in it needs quotes/],
    ["a cycle", theory("A", "A"), /A.thy:1: theories import each other in a cycle: Mine.A -> Mine.A/],
    ["no header", "lemma x", /A.thy:1: the file has no header/],
    ["a byte-order mark", `\ufeff${theory("A", "Main")}`, /A.thy:1: Isabelle reads neither UTF-16 nor a byte-order mark/],
    ["UTF-16", Buffer.from(theory("A", "Main"), "utf16le"), /A.thy:1: Isabelle reads neither UTF-16/],
  ])("is reported for %s", async (_, text, message) => {
    const world = await isabelleWorld({ ...MINE, "mine/A.thy": text });
    expect((await world.trace("Mine", ["mine"])).failures).toEqual([
      { library: expect.stringMatching(/A$/), message: expect.stringMatching(message) },
    ]);
  });

  it("is named in the progress if it does not end", () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const phases = [];
    const meter = progressMeter([], ({ phase }) => phases.push(phase));
    meter.begin("Quick");
    vi.advanceTimersByTime(4 * 60_000);
    meter.begin("Slow");
    vi.advanceTimersByTime(11 * 60_000);
    meter.stop();
    vi.advanceTimersByTime(60 * 60_000);
    expect(phases.filter((phase) => phase !== "build")).toEqual(["build, 5 min in Slow", "build, 10 min in Slow"]);
  });

  it("gives imports or a placed error, however its header is damaged", () => {
    const header = 'text \\<open>a\\<close> (* b *) theory %x A imports "B-C.D" E keywords "k" :: diag begin';
    expect(importsOf("A.thy", header).map(({ name }) => name)).toEqual(["B-C.D", "E"]);
    fc.assert(
      fc.property(fc.nat(header.length), fc.nat(9), fc.string({ maxLength: 3 }), (at, length, inserted) => {
        try {
          expect(importsOf("A.thy", header.slice(0, at) + inserted + header.slice(at + length))).not.toEqual([]);
        } catch (error) {
          expect(error).toBeInstanceOf(PlacedError);
        }
      }),
    );
  });

  it("has each of its errors told once, and not those that only follow from them", () => {
    const text = `Failed to load theory "S.B" (unresolved "S.A")
Undefined fact: "x" (line 4 of "~/A.thy")
At command "by" (line 4 of "~/A.thy")
Bad name (line 2 of "~/a.ML")
At command "ML_file" (line 9 of "~/A.thy")
Timeout`;
    expect(errorsIn(text)).toEqual([
      { cause: 'Undefined fact: "x"', place: { file: "~/A.thy", line: 4 } },
      { cause: 'Bad name (line 2 of "~/a.ML")', place: { file: "~/A.thy", line: 9 } },
      { cause: "Timeout" },
    ]);
  });
});

describe("wrong usage", () => {
  const odd = "it's $(touch made)";

  it.each([
    ["Mime", ["mine"], 'Isabelle knows no session "Mime"; did you mean Mine?'],
    ["Something", ["mine"], "the folders of -d declare Mine"],
    ["Something", [], "name the folder of its ROOT with -d"],
    ["Mine", ["gone"], "gone: there is no such folder"],
    ["Mine", ["loose"], "loose: the folder has no ROOT or ROOTS file"],
    ["Mine", [odd], `Isabelle takes no path with "'" in it`],
    [`${odd}/T.thy`, [], `Isabelle takes no path with "'" in it`],
    ["loose/Gone.thy", [], "Gone.thy: there is no such file"],
    ["loose/my theory.thy", [], "Isabelle takes no theory with such a name"],
    ["loose/Main.thy", [], "Main is the name of a global theory of Logic"],
    ["loose/Old.thy", [], 'import it as "Logic.Early"'],
  ])("is refused before a build: %s with %j", async (session, folders, message) => {
    const world = await isabelleWorld({
      ...MINE,
      [`${odd}/ROOT`]: MINE["mine/ROOT"],
      [`${odd}/T.thy`]: theory("T", "Pure"),
      "loose/my theory.thy": "",
      "loose/Main.thy": theory("Main", "Pure"),
      "loose/Old.thy": theory("Old", '"~~/src/Logic/Early"'),
    });
    const error = await world.trace(session, folders).catch((each) => each);
    expect([error instanceof UsageError, error.message]).toEqual([true, expect.stringContaining(message)]);
    expect(existsSync(world.path("calls.log"))).toBe(false);
  });

  it("is to have no isabelle on the PATH", async () => {
    const world = await isabelleWorld(MINE);
    vi.stubEnv("PATH", world.path("mine"));
    await expect(world.trace("Mine", ["mine"])).rejects.toThrow("isabelle is not on the PATH");
  });

  it("is an output folder with the databases of others, such as the stock ones; any name will do for it", async () => {
    const world = await isabelleWorld(MINE);
    const before = world.stamps("isabelle");
    await expect(world.trace("Mine", ["mine"], { out: world.path("isabelle/heaps/polyml/log") })).rejects.toThrow(
      "Logic.db was not written by trace isabelle",
    );
    expect(world.stamps("isabelle")).toEqual(before);
    await world.trace("Mine", ["mine"], { out: world.path(`"${odd}"`) });
    expect(readdirSync(world.path(`"${odd}"`))).toContain("Mine.db");
  });
});

it.each(["SIGINT", "SIGTERM"])("%s stops Isabelle too, and the next trace goes on from the finished sessions", async (signal) => {
  const world = await isabelleWorld({ ...MINE, "mine/A.thy": theory("A", "Main", "HANG") });
  const child = spawn(process.execPath, [MAIN, ...COMMAND], { cwd: world.folder, stdio: "ignore" });
  await vi.waitFor(() => expect(world.read("hanging")).not.toBe(""), { timeout: 90_000 });
  child.kill(signal);
  expect(await once(child, "exit")).toEqual([null, signal]);
  expect(() => process.kill(Number(world.read("hanging")), 0)).toThrow("ESRCH");
  world.write("mine/A.thy", theory("A", "Main"));
  world.write("loaded.log", "");
  expect(await world.trace("Mine", ["mine"])).toMatchObject({ failures: [], loaded: ["Mine.A"] });
});

it("stops a build that gets no further, and names its theory", async () => {
  const world = await isabelleWorld({ ...MINE, "mine/A.thy": theory("A", "Main", "HANG") });
  const { status, stderr } = spawnSync(process.execPath, [MAIN, ...COMMAND, "--seconds", "8"], {
    cwd: world.folder,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining("Mine.A cannot be traced: the build has got no further for 8 s")]);
  expect(() => process.kill(Number(world.read("hanging")), 0)).toThrow("ESRCH");
});
