import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { CORPUS } from "../../scripts/corpus.ts";
import { MAIN, outcomes } from "../support/workspace.ts";
import { lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const PROJECT = {
  "a project/ROOTS": "first\nsecond\nearly\n",
  "a project/first/ROOT": `session "My-FOL" = FOL + options [document = pdf, timeout = 1] directories more
    theories Basics "more/Again" theories [quick_and_dirty] Gaps`,
  "a project/first/Basics.thy": String.raw`section \<open>Basics\<close> theory Basics imports FOL begin
    lemma swap: "P \<and> Q \<longrightarrow> Q \<and> P" by blast
    lemma drinker: "\<exists>x. (D(x) \<longrightarrow> (\<forall>y. D(y)))" by blast end`,
  "a project/first/more/Again.thy": String.raw`theory Again imports "../Basics" begin
    lemma again: "A \<and> B \<Longrightarrow> B \<and> A" using swap by blast end`,
  "a project/first/Gaps.thy": String.raw`theory Gaps imports "more/Again" begin
    lemma gap: False sorry
    lemma after: P using gap by blast
    oracle trust = \<open>fn proposition => proposition\<close>
    lemma trusted: False by (tactic \<open>resolve_tac @{context} [trust @{cprop False}] 1\<close>) end`,
  "a project/second/ROOT": "session Second = FOL + theories Two",
  "a project/second/Two.thy": "theory Two imports FOL begin\nlemma two: True by simp\nend",
  "a project/early/ROOT": "session Early = HOL + theories Order",
  "a project/early/Order.thy": String.raw`theory Order imports HOL.Orderings begin
    lemma apart: "(a::'a::order) \<le> b \<Longrightarrow> b < c \<Longrightarrow> a \<noteq> c" by auto end`,
  "loose/Scratch.thy": 'theory Scratch imports "../lib/Sibling" begin lemma uses: False by (rule open_goal) end',
  "lib/Sibling.thy": "theory Sibling imports IFOL begin lemma open_goal: False sorry end",
};

suite("trace isabelle", ["isabelle", "lambdapi"], () => {
  const scratch = scratchFolder();
  const write = (path, text) => {
    mkdirSync(dirname(join(scratch, path)), { recursive: true });
    writeFileSync(join(scratch, path), text);
  };
  /** The heaps go to the scratch folder, and not to those of whoever runs the test. */
  const trace = (subject, out) =>
    run(scratch, ["env", `USER_HOME=${scratch}`, "node", MAIN, "trace", "isabelle", subject, "-d", "a project", "--out", out]);
  const stamps = (folder, isWanted = () => true) =>
    readdirSync(folder, { recursive: true })
      .filter(isWanted)
      .map((path) => [path, statSync(join(folder, path)).mtimeMs]);
  const stockStamps = () =>
    stamps(execFileSync("isabelle", ["getenv", "-b", "ISABELLE_HEAPS_SYSTEM"], { encoding: "utf8" }).trim());
  const accepted = async (folder) => {
    const report = await proofmill(scratch, scratch, ["convert", folder, "--to", "lambdapi", "--check"]);
    expect(await lambdapiComplaint(join(report.out, "lambdapi"))).toBe("");
    return report;
  };
  beforeAll(() => {
    for (const [path, text] of Object.entries(PROJECT)) write(path, text);
  });

  test("takes a session over FOL to Lambdapi, reports sorry and an oracle, and leaves the stock heaps alone", async () => {
    const before = stockStamps();
    expect(await trace("My-FOL", "first")).toMatchObject({ status: 0, stdout: "6 theories: 6 written to first\n" });
    expect(stockStamps()).toEqual(before);
    const report = await accepted("first");
    expect(outcomes(report)).toEqual({ gap: "axiomatised", trusted: "axiomatised" });
    expect(report.problems.flatMap(({ assumption }) => assumption ?? []).sort()).toEqual(["admitted", "oracle"]);
    expect(readFileSync(join(report.out, "lambdapi/Basics.lp"), "utf8")).toMatch(/opaque symbol drinker\b/);
    expect(await trace("My-FOL", "first")).toMatchObject({ status: 0, stdout: "6 theories: 0 written to first\n" });
  });

  test("does not build FOL again for a second session, and names a failing proof and a sorry that is not allowed", async () => {
    const library = () => stamps(join(scratch, ".isabelle"), (path) => /heaps.*Proofmill-FOL-/.test(path));
    await trace("My-FOL", "first");
    const before = library();
    expect(await trace("Second", "second")).toMatchObject({ status: 0 });
    write("a project/second/Two.thy", "theory Two imports FOL begin\n\nlemma two: False by simp\nend");
    const { status, stderr } = await trace("Second", "second");
    expect(stderr).toMatch(/Second.Two cannot be traced: .*second\/Two.thy:3: Failed to (apply|finish)/);
    write("a project/second/Two.thy", "theory Two imports FOL begin\nlemma False sorry\nend");
    expect((await trace("Second", "second")).stderr).toMatch(/Two.thy:2: Cheating requires quick_and_dirty/);
    expect([status, before.length > 0, library()]).toEqual([1, true, before]);
  });

  test("takes a loose theory file, with a sibling that has a sorry", async () => {
    expect(await trace("loose/Scratch.thy", "scratch")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^4 theories/),
    });
    expect(outcomes(await accepted("scratch"))).toEqual({ open_goal: "axiomatised" });
  });

  test("takes a session over the first theories of HOL to Lambdapi, and builds only those", async () => {
    expect(await trace("Early", "early")).toMatchObject({ status: 0, stdout: "5 theories: 5 written to early\n" });
    expect(await accepted("early")).toMatchObject({ status: 0, problems: [] });
  });
});

suite("Isabelle's own databases", [], () => {
  const scratch = scratchFolder();
  const folder = join(scratch, "real-databases");
  const check = (...words) => proofmill(scratch, folder, ["check", ...words]);
  beforeAll(() => {
    execFileSync("tar", ["-xf", join(CORPUS, "isabelle/real-databases.tar.xz"), "-C", scratch]);
    for (const path of ["alone", "neighbours"]) mkdirSync(join(folder, path));
    copyFileSync(join(folder, "stock/MySession.db"), join(folder, "alone/MySession.db"));
    for (const name of readdirSync(join(folder, "chain")))
      copyFileSync(join(folder, "chain", name), join(folder, "neighbours", name));
    copyFileSync(join(folder, "wrapper/MySession_Proofs.db"), join(folder, "neighbours/Another.db"));
  });

  test.for(["chain", "wrapper", "neighbours/MySession.db"])("%s is read whole", async (input) => {
    expect(await check(input).then(outcomes)).toEqual({ trusted: "axiomatised" });
  });

  test.for([
    [["alone", "-I", "chain"], /^two builds are mixed/],
    [["stock/Broken.db"], /^the build of session Broken has failed, so theory Broken.Wrong is not read: .*Wrong.thy:1: Failed/],
    [["stock/MySession.db", "-I", "chain"], /^theory FOL was built without export_theory/],
  ])("%j has one message", async ([words, message]) => {
    expect(await check(...words)).toMatchObject({ status: 1, problems: [{ message: expect.stringMatching(message) }] });
  });
});
