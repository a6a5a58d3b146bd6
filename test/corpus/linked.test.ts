import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { CORPUS, unpack } from "../../scripts/corpus.ts";
import { build } from "../support/projects.ts";
import { MAIN, workspace } from "../support/workspace.ts";
import { run, suite } from "./judges.ts";

/** Runs a linked night in a workspace, and gives its report. */
async function night({ folder, write, read }, config) {
  write("proofmill.yaml", stringify({ linked: true, checkerSeconds: 600, ...config }));
  const { status, stderr } = await run(folder, [process.execPath, MAIN, "run", "--quiet"]);
  if (status !== 0 && status !== 1) throw new Error(stderr);
  return JSON.parse(read("reports/report.json"));
}

/** For each package, its checkers that have accepted all of its modules, which are not none. */
const satisfied = ({ packages }) =>
  packages.map(({ checkers }) =>
    Object.keys(checkers).filter((name) => checkers[name].modules > 0 && checkers[name].accepted === checkers[name].modules),
  );

/** It has a home of its own, so that no tool finds anything installed. */
const make = (space, ...words) => run(space.path("out"), ["env", `HOME=${space.path("home")}`, "make", "-s", "-j2", ...words]);

const unpackArchive = (space, archive) => execFileSync("tar", ["-xf", join(CORPUS, archive), "-C", space.folder]);

/** A repository of the tool opentheory, in the workspace. `install` gives the tool's warnings. */
async function repository(space) {
  const tool = (...words) => run(space.folder, ["opentheory", "-d", space.path("repository"), ...words]);
  await tool("init");
  return {
    async install(file) {
      const { status, stderr } = await tool("install", "--manual", file);
      expect([file, status], stderr).toEqual([file, 0]);
      return stderr;
    },
    /** The assumptions of a theory file that its requirements do not satisfy. */
    async openAssumptions(file) {
      const { stdout } = await tool("info", "--theory", file);
      const lists = stdout.split(/^(?=\d)/m).filter((list) => /^\d+ (unsatisfied )?(assumption|axiom)s?:/.test(list));
      return lists.flatMap((list) => list.split("|-").slice(1)).map((statement) => statement.replace(/\s+/g, " ").trim());
    },
  };
}

suite("a linked night of three packages", ["dk", "lambdapi", "opentheory", "make"], () => {
  const files = (...names) => names.map((name) => `sttfa-fermat/${name}.dk`);
  const FERMAT = {
    logic: { path: files("sttfa", "connectives", "leibniz", "logic", "relations", "bool") },
    numbers: { path: files("nat", "div_mod"), needs: "logic" },
    powers: { path: files("exp", "fact"), needs: "numbers" },
  };

  test("dk, Lambdapi and opentheory accept it, in the night and through make, and make fails on a false theorem", async () => {
    const space = workspace();
    unpack("sttfa-fermat", space.folder);
    const checkers = ["lambdapi", "dk", "opentheory"];
    const report = await night(space, { targets: ["lambdapi", "dedukti", "opentheory"], checkers, packages: FERMAT });
    expect([report.problems, satisfied(report)]).toEqual([[], [checkers, checkers, checkers]]);
    expect(readdirSync(space.path("out/powers/opentheory")).filter((name) => name.endsWith(".art"))).toEqual([
      "exp.art",
      "fact.art",
    ]);
    expect(await make(space)).toMatchObject({ status: 0 });

    const faults = {
      "lambdapi/exp.lp": "symbol wrong : nat.nat ≔ nat.O;\n",
      "dedukti/exp.dk": "def wrong : nat.nat := nat.O.\n",
      "opentheory/exp.art": "nil\nrefl\n",
    };
    for (const [file, text] of Object.entries(faults)) {
      appendFileSync(space.path(`out/powers/${file}`), text);
      expect([file, (await make(space, `powers/${file.split("/")[0]}`)).status]).toEqual([file, 2]);
    }
  });

  test("opentheory installs the packages in turn, and their requirements prove all but what the whole library assumes", async () => {
    const space = workspace();
    unpack("sttfa-fermat", space.folder);
    unpackArchive(space, "opentheory/library.tar.xz");
    const whole = { path: Object.values(FERMAT).flatMap(({ path }) => path) };
    await night(space, { targets: "opentheory", packages: FERMAT });
    await night(space, { linked: false, out: "whole", targets: "opentheory", packages: { whole } });
    const { install, openAssumptions } = await repository(space);
    // Of the standard library only the definitions of the connectives are needed, and all of it would take minutes.
    space.write("library/bool-def/base.thy", space.read("library/bool-def/bool-def.thy").replace("name: bool-def", "name: base"));
    await install("library/bool-def/base.thy");
    const open = [];
    for (const name of Object.keys(FERMAT)) {
      open.push(...(await openAssumptions(`out/${name}/opentheory/${name}.thy`)));
      await install(`out/${name}/opentheory/${name}.thy`);
    }
    expect(open).not.toEqual([]);
    // The first package shows a lemma that nothing here uses, and that rests on this theorem of the real `base`.
    const eta = "!t. (\\x. t x) = t";
    expect(new Set(open)).toEqual(new Set([eta, ...(await openAssumptions("whole/whole/opentheory/whole.thy"))]));
  });

  test("OpenTheory's own packages are written once, and one that contains an earlier one leaves that alone", async () => {
    const space = workspace();
    unpackArchive(space, "opentheory/library.tar.xz");
    const named = (name, needs = []) => ({ path: `library/${name}/${name}.thy`, needs });
    const earlier = { "bool-def": named("bool-def") };
    const config = { targets: ["opentheory", "dedukti"], checkers: ["dk", "opentheory"], options: { include: "library" } };
    await night(space, { ...config, packages: earlier });
    const before = space.snapshot("out/bool-def");
    const packages = { ...earlier, bool: named("bool", "bool-def"), unit: named("unit", "bool") };
    const report = await night(space, { ...config, packages });
    expect(space.snapshot("out/bool-def")).toEqual(before);
    expect([report.problems, satisfied(report)]).toEqual([[], Object.keys(packages).map(() => config.checkers)]);
    expect(await make(space)).toMatchObject({ status: 0 });

    const { install, openAssumptions } = await repository(space);
    for (const name of ["bool-def", "bool"]) await install(`out/${name}/opentheory/${name}.thy`);
    expect(await openAssumptions("out/unit/opentheory/unit.thy")).toEqual([]);
    expect(await install("out/unit/opentheory/unit.thy")).toBe("");
  });
});

suite("linked packages of other provers", ["coqc", "lambdapi", "make"], () => {
  test("Coq projects share one standard library, beside packages of Isabelle and for Coq", async () => {
    const space = workspace({
      "one/_CoqProject": "-Q . One\nUtil.v\n",
      "one/Util.v": "Definition two := S (S O).",
      "two/_CoqProject": "-Q . Two\nUtil.v\n",
      "two/Util.v": "Definition three := S (S (S O)).",
      "top/_CoqProject": "-Q . Top\nBoth.v\n",
      "top/Both.v": "Require One.Util Two.Util. Lemma next : S One.Util.two = Two.Util.three. Proof. reflexivity. Qed.",
    });
    const bindings = ["-Q", "one", "One", "-Q", "two", "Two", "-Q", "top", "Top"];
    for (const file of ["one/Util.v", "two/Util.v", "top/Both.v"]) build(space, "coqc", ...bindings, file);
    unpack("sttfa-fermat", space.folder);
    unpackArchive(space, "isabelle/real-databases.tar.xz");
    const forCoq = { targets: "coq", checkers: "coqc" };
    const packages = {
      one: { project: "one" },
      pure: { path: "real-databases/chain/Pure.db" },
      two: { project: "two" },
      fol: { path: "real-databases/chain/FOL.db", needs: "pure" },
      top: { project: "top", needs: ["one", "two"] },
      logic: { path: "sttfa-fermat/logic.dk", ...forCoq },
      relations: { path: "sttfa-fermat/relations.dk", needs: "logic", ...forCoq },
    };
    const report = await night(space, { targets: "lambdapi", checkers: "lambdapi", packages });
    expect(report.problems.filter(({ linking, severity }) => linking || severity === "error")).toEqual([]);
    expect(satisfied(report)).toEqual([...Array(5).fill(["lambdapi"]), ["coqc"], ["coqc"]]);
    const modules = (name) => readdirSync(space.path(`out/${name}/lambdapi`)).filter((file) => file.endsWith(".lp"));
    expect(["two", "top", "fol"].map(modules)).toEqual([["Util.lp"], ["Both.lp"], ["FOL.lp", "IFOL.lp"]]);
    expect(modules("one")).toContain("Datatypes.lp");
    expect(await make(space, "top/lambdapi", "relations/coq")).toMatchObject({ status: 0 });
    expect((await night(space, { targets: "lambdapi", checkers: "lambdapi", packages })).units.built).toBe(0);
  });
});
