import { expect, test } from "vitest";
import { traced, withCoq } from "../support/coq.ts";
import { constant, document, include, sym, TYPE, theory } from "../support/omdoc.ts";
import { workspace } from "../support/workspace.ts";

/** The names of the files of a package that have an extension, without that and without their folders. */
const filesIn = (space, folder, extension) =>
  Object.keys(space.snapshot(folder))
    .filter((path) => path.endsWith(extension) && !path.includes("proofmill.."))
    .map((path) => path.split("/").at(-1).slice(0, -extension.length).replaceAll("$", ""));

test("of theories that give --only nothing, OMDoc keeps the only way to one that does, and λΠ keeps none", () => {
  const space = workspace({
    "t.omdoc": document(
      theory("base", constant("t", TYPE)),
      theory("idle", constant("u", TYPE)),
      theory("detour", include("base"), constant("v", TYPE)),
      theory("way", include("detour"), include("base"), include("idle")),
      theory("top", include("way"), include("idle"), constant("c", sym("base?t"))),
    ),
  });
  const report = space.run("convert", "t.omdoc", "--to", "omdoc,dedukti", "--out", "out", "--jobs", "1", "--only", "c");
  expect(report.declarations).toMatchObject({ total: 2, ok: 2 });
  expect(filesIn(space, "out/omdoc", ".omdoc.xz")).toEqual(["base", "top", "way"]);
  expect(filesIn(space, "out/dedukti", ".dk")).toEqual(["base", "top"]);
});

withCoq("--only on Coq's files", () => {
  test("a file that gives only a constraint is not written, and the universes are numbered by it all the same", () => {
    const space = workspace();
    const files = {
      Levels: "Definition Low := Type. Definition High := Type.",
      Order: "Require Import Mine.Levels. Definition below : High := Low.",
      Idle: "Definition unused := Prop.",
      Way: "Require Mine.Order Mine.Idle.",
      Top: "Require Import Mine.Levels Mine.Way. Definition again : High := Low.",
    };
    traced(space, files, ["-noinit"]);
    const report = space.run("convert", "traces", "--to", "omdoc,dedukti", "--out", "out", "--jobs", "1", "--only", "again");
    expect(report.declarations).toMatchObject({ total: 3, ok: 3 });
    expect(filesIn(space, "out/dedukti", ".dk")).toEqual(["Levels", "Top", "codes"]);
    expect(filesIn(space, "out/omdoc", ".omdoc.xz")).toEqual(["Levels", "Order", "Top", "Way"]);
  });
});
