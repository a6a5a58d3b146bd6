import { spawnSync } from "node:child_process";
import { chmodSync, rmSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { traceCoq } from "../../dist/pipeline/api.js";
import { coqSource, declarationsOf, factsOf, termOf, traced, withCoq } from "../support/coq.ts";
import { MAIN, outcomes, workspace } from "../support/workspace.ts";

const OMDOC = ["--to", "omdoc", "--out", "out"];
const M = "coq:/Mine?Modules";

withCoq("from a .v file", () => {
  test("modules become the theories and views of the paper's figure 3, and every view is total", async () => {
    const space = workspace();
    expect(traced(space, { Modules: coqSource("Modules") }).status).toBe(0);
    expect(space.run("convert", "traces", ...OMDOC)).toMatchObject({ status: 0, problems: [] });
    const found = await declarationsOf(space.path("out/omdoc"));
    const view = (name) => {
      const { from, to, children } = [...found.values()].find((each) => each.tag === "view" && each.name === `Modules.${name}`);
      const images = children.filter(({ tag }) => tag === "constant").map((each) => `${each.name} ${termOf(each, "definition")}`);
      return [from, to, ...images].map((text) => text.replaceAll(`${M}/`, "").replaceAll("Modules/", ""));
    };
    const includes = (uri) => found.get(uri).children.flatMap(({ tag, from }) => (tag === "import" ? [from] : []));

    expect(includes(M)).toEqual(expect.arrayContaining([`${M}/Cheat`, `${M}/Twice`, "coq:/Coq/Init?Prelude"]));
    expect(includes(M)).not.toEqual(expect.arrayContaining([`${M}/Absurd`]));
    expect(includes(M)).not.toEqual(expect.arrayContaining([`${M}/Cheat.impl`]));
    expect(termOf(found.get(`${M}/Cheat.impl?e`), "definition")).toBe("Modules/Cheat.impl?e'");
    expect([found.has(`${M}/Cheat?e'`), termOf(found.get(`${M}/Cheat?e`), "definition")]).toEqual([false, undefined]);
    expect(view("Cheat.type")).toEqual(["Absurd", "Cheat", "[Absurd]/e Cheat?e"]);
    expect(view("Cheat.seal")).toEqual(["Cheat", "Cheat.impl", "[Cheat]/e Cheat.impl?e"]);
    expect(view("Other.seal")).toEqual(["Other", "Other.impl", "[Other/m]/f Other.impl/m?f"]);
    expect(termOf(found.get(`${M}/Outer/m.impl?f`), "definition")).toBe("Datatypes?O");

    expect(view("Stepped.conforms1")).toEqual(["Pointed", "Stepped", "[Pointed]/t Stepped?t", "[Pointed]/point Stepped?point"]);
    expect(view("Numbers.conforms2").slice(0, 2)).toEqual(["Stepped", "Numbers"]);
    expect(view("Seven.type")).toContain("[Pointed]/t Datatypes?nat");
    expect(view("Held.type")).toContain("[Holder/Inner]/point Numbers?point");
    expect(view("Low.conforms1")).toEqual([
      "Below",
      "Low",
      "[Below/X]/t Numbers?t",
      "[Below/X]/point Numbers?point",
      "[Below]/low Low?low",
    ]);

    expect(view("Lowest.conforms1")).toContain("[Below/X]/t Lowest/Y?t");
    expect([factsOf(found.get(`${M}/Twice/X`)).nests, includes(`${M}/Twice`)]).toEqual(["parameter", [`${M}/Twice/X`]]);
    expect(view("Twice.X.type").slice(0, 2)).toEqual(["Stepped", "Twice/X"]);
    expect(view("Half.instance")).toEqual(expect.arrayContaining(["[Pair/A.parameter]/t Numbers?t", "[Pair/B]/t Half/B?t"]));

    // An instance is the pushout: each of its constants is the functor's, moved along the view.
    const images = new Map(
      view("TwiceNumbers.instance")
        .slice(2)
        .map((text) => text.replace(/^\[(.*)\]\//, "$1?").split(" ")),
    );
    for (const [name, part] of [
      ["twice", "definition"],
      ["further", "type"],
      ["two", "type"],
      ["two", "definition"],
    ]) {
      const short = (module) => termOf(found.get(`${M}/${module}?${name}`), part).replaceAll("Modules/", "");
      expect(short("Twice").replace(/Twice[^\s().]+/g, (symbol) => images.get(symbol))).toBe(short("TwiceNumbers"));
    }

    expect(termOf(found.get(`${M}/Lists/Inner?some`))).toBe("(Modules?chain Modules/Lists?A)");
    expect([termOf(found.get(`${M}/Lists?unused`)), factsOf(found.get(`${M}?longer`)).abstracts]).toEqual([
      undefined,
      ["A", "some"],
    ]);

    const flat = space.run("convert", "traces", ...OMDOC, "--via", "modules");
    expect(outcomes(flat)).toEqual({});
    const plain = await declarationsOf(space.path("out/omdoc"));
    expect(termOf(plain.get(`${M}?Alias/two`), "definition")).toBe("Modules?TwiceNumbers/two");
    expect(termOf(plain.get(`${M}?Wider/again`), "definition")).toBe("Modules?TwiceNumbers/two");
    expect([...plain.keys()].filter((uri) => /Modules[/?](Twice|Pointed)\//.test(uri))).toEqual([]);
  });

  test("a module that is sealed far from its definition, or copied with its seal, has total views and no assumption", () => {
    const space = workspace();
    const far = `Module N. Definition x := Prop. End N.
      Module Type S. Parameter x : Type. End S.
      Module Outer. Module Sub : S. Definition x := Set. End Sub. End Outer.`;
    const near = `Require Mine.Far.
      Axiom unrelated : Prop.
      Module M : Far.S := Far.N.
      Module Copy := Far.Outer.
      Module Wrap. Axiom inner : Prop. Module K : Far.S := M. End Wrap.
      Definition all := forall (_ : M.x) (_ : Copy.Sub.x), Wrap.K.x.`;
    traced(space, { Far: far, Near: near }, ["-noinit"]);
    expect(space.run("check", "traces")).toMatchObject({ status: 0, problems: [] });
    expect(space.command("query", "axioms", "Near.all")).toMatchObject({ status: 0, stdout: "" });
  });

  test("an alias of a functor's parameter need not have the assumptions of the argument", () => {
    const space = workspace();
    const text = `Module Type S. Parameter x : Type. End S.
      Module F (X : S). Module Y := X. End F.
      Module Rich. Definition x := Prop. Axiom more : Prop. Module Inner. Inductive deep := . End Inner. End Rich.
      Module Applied := F Rich.
      Module Included. Include F Rich. End Included.`;
    traced(space, { Parts: text }, ["-noinit"]);
    expect(space.run("check", "traces")).toMatchObject({ status: 0, problems: [] });
  });

  test("every construct of the kernel arrives, with what Coq knows of each declaration", async () => {
    const space = workspace();
    traced(space, { Kernel: coqSource("Kernel") });
    expect(space.run("convert", "traces", ...OMDOC, "--only", "Kernel")).toMatchObject({ status: 0, problems: [] });
    const found = await declarationsOf(space.path("out/omdoc"));
    const at = (name) => found.get(`coq:/Mine?Kernel?${name}`);
    const heads = {
      size: "fix 0 1 1",
      from: "cofix 0",
      first: "match",
      left: "project Kernel?both 0",
      dependent: "let",
      computed: "vmCast",
      itself: "at",
      table: "array",
      half: "float",
      machine: "int 1",
    };
    for (const [name, head] of Object.entries(heads)) expect(termOf(at(name), "definition")).toContain(`(${head} `);
    expect(factsOf(at("forest")).inductive).toMatchObject({
      block: ["tree", "forest"],
      constructors: ["leaf", "grow"],
      parameters: 1,
    });
    expect(factsOf(at("both")).inductive).toMatchObject({ projections: ["left", "right"], recursion: "none" });
    expect(factsOf(at("box"))).toMatchObject({ polymorphic: { levels: 1 }, inductive: { variance: ["irrelevant"] } });
    expect(factsOf(at("second"))).toEqual({ opaque: true, kind: "Lemma" });
    expect(factsOf(found.get("coq:/Mine?Kernel")).constraints.length).toBeGreaterThan(0);
  });

  test.each([
    ["ImpredicativeCoq", "-impredicative-set", "Definition all : Set := forall A : Set, A."],
    ["InconsistentCoq", "-type-in-type", "Definition U := Type. Definition u : U := U."],
  ])("the meta-theory is %s under %s", async (meta, flag, text) => {
    const space = workspace();
    traced(space, { Flagged: text }, [flag, "-noinit"]);
    space.run("convert", "traces", ...OMDOC);
    expect((await declarationsOf(space.path("out/omdoc"))).get("coq:/Mine?Flagged").meta).toBe(`proofmill://logics?${meta}`);
  });

  test("a trace that is up to date is kept, and a library that does not load costs only itself", () => {
    const space = workspace();
    const files = { A: "Definition a := Prop.", B: "Require Mine.A. Definition b := A.a.", C: "Definition c := Set." };
    expect(traced(space, files, ["-noinit"]).stdout).toContain("3 libraries: 3 traces written");
    const before = space.snapshot("traces");
    expect(traced(space, {}).stdout).toContain("3 libraries: 0 traces written");
    rmSync(space.path("traces"), { recursive: true });
    expect(space.command("trace", "coq", "Mine.B", "-R", "project", "Mine", "--out", "traces", "--jobs", "1").stdout).toContain(
      "2 libraries",
    );
    expect(before).toMatchObject(space.snapshot("traces"));
    expect(traced(space, { A: "Definition a := Set." }, ["-noinit"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Mine.B cannot be traced: .*inconsistent/),
    });
    expect(Object.keys(space.snapshot("traces"))).toEqual(["Mine.A.trace.jsonl", "Mine.C.trace.jsonl"]);
    expect(traced(space, {}).status).toBe(1);
    expect(space.command("trace", "coq", "Lists", "--out", "traces")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("as in Coq.Lists."),
    });
  });

  test("libraries whose universes contradict each other are traced together, each as it is alone", () => {
    const space = workspace();
    const files = {
      Base: "Definition Left := Type. Definition Right := Type.",
      One: "Require Import Mine.Base. Definition one : Right := Left.",
      Two: "Require Import Mine.Base. Definition two : Left := Right.",
    };
    expect(traced(space, files, ["-noinit"])).toMatchObject({ status: 0, stdout: expect.stringContaining("3 traces written") });
    space.command("trace", "coq", "Mine.Two", "-Q", "project", "Mine", "--out", "alone");
    expect(space.read("traces/Mine.Two.trace.jsonl")).toBe(space.read("alone/Mine.Two.trace.jsonl"));
  });

  test.each([
    ["is gone", (space) => rmSync(space.path("project/A.vo"))],
    ["is cut short", (space) => truncateSync(space.path("project/A.vo"), 100)],
  ])("a compiled file that %s is named for each library that needs it", (_, damage) => {
    const space = workspace();
    traced(space, { A: "Definition a := Prop.", B: "Require Mine.A.", C: "Require Mine.B.", D: "" }, ["-noinit"]);
    damage(space);
    const { status, stderr } = traced(space, {});
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("Mine.C cannot be traced: it requires Mine.A, which cannot be"),
    ]);
    expect(Object.keys(space.snapshot("traces"))).toEqual(["Mine.D.trace.jsonl"]);
  });

  test("progress counts the libraries that are out of date", async () => {
    const space = workspace();
    traced(space, { A: "", B: "Require Mine.A.", C: "" }, ["-noinit"]);
    rmSync(space.path("traces/Mine.B.trace.jsonl"));
    const seen = [];
    const bindings = [{ folder: space.path("project"), name: "Mine" }];
    await traceCoq({ libraries: ["Mine"], bindings, out: space.path("traces"), onProgress: (progress) => seen.push(progress) });
    expect(seen).toMatchObject([
      { phase: "trace", done: 0, total: 1, fraction: 0 },
      { done: 1, fraction: 1, subject: "Mine.B" },
    ]);
  });
});

test.each([
  ["coqc", "exit 127", "there is no coqc or rocq"],
  ["coqc", "echo 8.18.0 4.14.1", "coqc is version 8.18.0"],
  ["coqc", "echo 8.2 3.11", "coqc is version 8.2"],
  ["rocq", "echo 9.3+rc1 5.3.0", "rocq is version 9.3+rc1"],
  ["rocq", "echo 9.2+alpha 5.3.0", "rocq is version 9.2+alpha"],
])("a %s that does `%s` is told which releases can be traced", (program, script, cause) => {
  const space = workspace({ [`bin/${program}`]: `#!/bin/sh\n${script}\n` });
  chmodSync(space.path(`bin/${program}`), 0o755);
  const env = { ...process.env, PATH: `${space.path("bin")}:${process.env.PATH}` };
  const { status, stderr } = spawnSync(process.execPath, [MAIN, "trace", "coq", "Coq", "--out", space.path("out")], {
    env,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(`needs Coq 8.16 or 8.20, or Rocq 9.0, 9.1 or 9.2, and ${cause}`)]);
  expect(stderr).toContain("apt install coq libcoq-core-ocaml-dev");
});
