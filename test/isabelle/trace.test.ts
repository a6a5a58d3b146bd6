import { copyFileSync, rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { manifest } from "../../importers/isabelle/manifest.ts";
import { modulesAt } from "../../pipeline/files/shelves.ts";
import { parseRoot } from "../../pipeline/tools/isabelle/root-syntax.ts";
import { isabelleWorld, theory } from "../support/isabelle-world.ts";

const LIBRARY = ["Logic.Early", "Logic.Late", "Main"];
const MINE = {
  "mine/ROOT": "session Mine = Logic + theories B",
  "mine/A.thy": theory("A", "Main"),
  "mine/B.thy": theory("B", "A"),
};
const SMALL = { "small/ROOT": "session Small = Logic + theories S", "small/S.thy": theory("S", "Logic.Early") };

const theoriesIn = (world) =>
  world.databases().flatMap((name) => modulesAt(world.path(`out/${name}`), manifest.bundles).map(({ module }) => module));

describe("tracing a session", () => {
  it("gathers what convert reads, with progress, and leaves the installation and the project as they were", async () => {
    const world = await isabelleWorld(MINE);
    const before = [world.stamps("isabelle"), world.stamps("mine")];
    const progress = [];
    const result = await world.trace("Mine", ["mine"], { jobs: 3, onProgress: (each) => progress.push(each) });
    expect(result).toMatchObject({ total: 6, written: 6, failures: [], loaded: [...LIBRARY, "Mine.A", "Mine.B"] });
    expect(result.calls).toEqual([expect.arrayContaining(["threads=3"])]);
    expect(progress.map(({ done }) => done)).toEqual([0, 0, 1, 2, 3, 4, 5]);
    expect(world.databases()).toEqual(["Logic.db", "Mine.db", "Pure.db"]);
    expect([world.stamps("isabelle"), world.stamps("mine")]).toEqual(before);
    expect(world.run("convert", "out", "--to", "lambdapi", "--out", "converted")).toMatchObject({ status: 0, problems: [] });
  });

  it("again, with nothing changed, builds nothing and writes nothing", async () => {
    const world = await isabelleWorld(MINE);
    await world.trace("Mine", ["mine"]);
    const before = world.stamps("out");
    expect(await world.trace("Mine", ["mine"])).toMatchObject({ total: 6, written: 0, calls: [] });
    expect(world.stamps("out")).toEqual(before);
  });

  it.each(["mine/B.thy", "mine/B.ML"])("after an edit of %s loads only the session's own theories", async (file) => {
    const world = await isabelleWorld({ ...MINE, "mine/B.ML": "" });
    await world.trace("Mine", ["mine"]);
    world.write(file, `${world.read(file)}\n`);
    expect(await world.trace("Mine", ["mine"])).toMatchObject({ written: 2, loaded: ["Mine.A", "Mine.B"] });
  });

  it("puts back a database that was removed or overwritten, without a build", async () => {
    const world = await isabelleWorld(MINE);
    await world.trace("Mine", ["mine"]);
    rmSync(world.path("out/Mine.db"));
    copyFileSync(world.path("out/Pure.db"), world.path("out/Logic.db"));
    expect(await world.trace("Mine", ["mine"])).toMatchObject({ written: 5, calls: [] });
  });

  it("carries over its own options, but not to the library, and none that would cost proofs", async () => {
    const root = `session "My-Work" in "an odd (folder)" = Logic +
      options [quick_and_dirty, skip_proofs, document = pdf, document_output = "output", timeout = 5, show_types, title = "a \\"b\\""]
      directories more theories [names_short] "more/A" theories [condition = NO_SUCH_SETTING] C theories B`;
    const world = await isabelleWorld({
      "a project/ROOTS": "work",
      "a project/work/ROOT": root,
      "a project/work/an odd (folder)/more/A.thy": theory("A", "Main", "sorry"),
      "a project/work/an odd (folder)/B.thy": theory("B", '"more/A"'),
    });
    const { failures, warnings } = await world.trace("My-Work", ["a project"]);
    expect([failures, warnings]).toEqual([[], ["theory C is left out, since its condition NO_SUCH_SETTING is not set"]]);
    const [own] = parseRoot("ROOT", world.wrapper("My-Work"));
    const kept = { quick_and_dirty: undefined, show_types: undefined, title: 'a "b"' };
    expect(Object.fromEntries(own.options)).toMatchObject({ ...kept, skip_proofs: "false", document: "false", timeout: "0" });
    expect(own.theories.map(({ name, options }) => [name, options])).toEqual([
      ["My-Work.A", [["names_short", undefined]]],
      ["My-Work.B", []],
    ]);
    expect(Object.fromEntries(parseRoot("ROOT", world.wrapper("Logic"))[0].options)).toMatchObject({
      quick_and_dirty: "false",
      strict_facts: undefined,
      record_proofs: "2",
    });
  });
});

describe("a library", () => {
  it("is built only as far as it is needed, and each of its theories once", async () => {
    const world = await isabelleWorld({ ...MINE, ...SMALL });
    expect((await world.trace("Small", ["small"])).loaded).toEqual(["Logic.Early", "Small.S"]);
    expect((await world.trace("Mine", ["mine"])).loaded).toEqual(["Logic.Late", "Main", "Mine.A", "Mine.B"]);
    expect(world.databases()).toEqual(["Logic.2.db", "Logic.db", "Mine.db", "Pure.db"]);
    expect((await world.trace("Small", ["small"])).calls).toEqual([]);
    expect(world.databases()).toEqual(["Logic.db", "Pure.db", "Small.db"]);
  });

  it("serves a session that needs less of it, whose output then has no more than that", async () => {
    const world = await isabelleWorld(SMALL);
    expect((await world.trace("Logic")).loaded).toEqual(LIBRARY);
    expect((await world.trace("Small", ["small"])).loaded).toEqual(["Small.S"]);
    expect(theoriesIn(world)).toEqual(["Logic.Early", "Pure", "Small.S"]);
  });

  it("of the user's own is paid for once too, and again after an edit", async () => {
    const above = { "above/ROOT": "session Above = Logic + sessions Mine theories C", "above/C.thy": theory("C", "Mine.A") };
    const world = await isabelleWorld({ ...MINE, ...above });
    await world.trace("Mine", ["mine", "above"]);
    expect((await world.trace("Above", ["mine", "above"])).loaded).toEqual(["Above.C"]);
    // Above does not need B, so a fault there must not stop it.
    world.write("mine/B.thy", theory("B", "A", "FAIL"));
    expect(await world.trace("Above", ["mine", "above"])).toMatchObject({ failures: [], loaded: ["Mine.A", "Above.C"] });
  });

  it("is not built again for a session that needs a second library beside it", async () => {
    const world = await isabelleWorld({
      "all/ROOT": `session Alpha in a = Logic + theories A   session Zeta in z = Logic + theories Z
        session One in one = Zeta + theories O   session Two in two = Zeta + sessions Alpha theories T`,
      "all/a/A.thy": theory("A", "Main"),
      "all/z/Z.thy": theory("Z", "Main"),
      "all/one/O.thy": theory("O", "Zeta.Z"),
      "all/two/T.thy": theory("T", "Alpha.A Zeta.Z"),
    });
    await world.trace("One", ["all"]);
    expect((await world.trace("Two", ["all"])).loaded).toEqual(["Alpha.A", "Two.T"]);
    await world.trace("Alpha", ["all"]);
    expect((await world.trace("Two", ["all"])).calls).toEqual([]);
  });

  it("that fails keeps the layers that were finished, and does not stop a session that needs less", async () => {
    const padding = `(* ${"x".repeat(500_000)} *)`;
    const world = await isabelleWorld({
      ...MINE,
      ...SMALL,
      "isabelle/src/Logic/Late.thy": theory("Late", "Early", "CRASH", padding),
    });
    const { failures } = await world.trace("Mine", ["mine"]);
    expect(failures).toEqual([
      { library: "Logic.Late", message: expect.stringMatching(/status 127.*much memory.*own library/s) },
    ]);
    expect(await world.trace("Small", ["small"])).toMatchObject({ failures: [], loaded: ["Small.S"] });
  });

  it("is built once by two traces that start together", async () => {
    const world = await isabelleWorld({
      ...MINE,
      "other/ROOT": "session Other = Logic + theories O",
      "other/O.thy": theory("O", "Main"),
    });
    const both = await Promise.all([world.trace("Mine", ["mine"]), world.trace("Other", ["other"], { out: world.path("out2") })]);
    expect(both.flatMap(({ failures }) => failures)).toEqual([]);
    expect(both.flatMap(({ loaded }) => loaded).sort()).toEqual([...LIBRARY, "Mine.A", "Mine.B", "Other.O"]);
  });
});

describe("tracing a theory file", () => {
  it("takes in its siblings and the library, and lets only a theory with sorry cheat", async () => {
    const world = await isabelleWorld({
      "my files/T.thy": `section \\<open>theory X imports Y\\<close>\n${theory("T", 'Gap "../lib/Far"', '(* sorry *) text "sorry"')}`,
      "my files/Gap.thy": theory("Gap", "Main", "sorry").replaceAll("begin\n", "begin\r\n"),
      "lib/Far.thy": theory("Far", "Logic.Early"),
    });
    expect(await world.trace("my files/T.thy")).toMatchObject({
      failures: [],
      loaded: [...LIBRARY, "Local.Gap", "Local.Far", "Local.T"],
    });
    const [naming, wrapper] = parseRoot("ROOT", world.wrapper("Local"));
    expect(naming).toMatchObject({ path: `${world.folder}/my files`, sessions: ["Logic"], directories: [`${world.folder}/lib`] });
    expect(wrapper.theories.filter(({ options }) => options.length > 0).map(({ name }) => name)).toEqual(["Local.Gap"]);
  });

  it("in the folder of a known session takes it as a theory of that session", async () => {
    const world = await isabelleWorld(MINE);
    expect((await world.trace("mine/A.thy", ["mine"])).loaded).toEqual([...LIBRARY, "Mine.A"]);
  });
});
