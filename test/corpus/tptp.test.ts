import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS } from "../../scripts/corpus.ts";
import { MAIN } from "../support/workspace.ts";
import { lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const set = (name) => join(CORPUS, "tptp", name);
const problemsIn = (folder) => readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".p"));
const errorsOf = ({ problems }) => problems.filter(({ severity }) => severity === "error").map(({ message }) => message);

suite("TPTP's problems", [], () => {
  const scratch = scratchFolder();
  /** Each variable gets the number of its binder, which is the last with its name, as none hides another. */
  function nameless(folder, file) {
    const binders = [];
    return readFileSync(join(folder, file), "utf8").replace(/'(?:\\.|[^'])*'|\b([A-Z]\w*)(:)?/g, (text, name, colon) =>
      name === undefined ? text : `V${colon ? binders.push(name) - 1 : binders.lastIndexOf(name)}`,
    );
  }

  test.for(["cnf", "fof", "tf0", "tf1", "th0", "th1"])("%s survives export and import", async (name) => {
    const flags = ["--to", "tptp", "--dialect", "th1", "--check"];
    const first = await proofmill(scratch, scratch, ["convert", set(name), ...flags]);
    const second = await proofmill(scratch, scratch, ["convert", join(first.out, "tptp"), ...flags]);
    expect([first.problems, second.problems]).toEqual([[], []]);
    for (const file of problemsIn(join(first.out, "tptp")))
      expect(nameless(join(second.out, "tptp"), file)).toEqual(nameless(join(first.out, "tptp"), file));
  });
});

suite("dependent types for provers", ["eprover-ho", "cvc5", "lambdapi", "coqc"], () => {
  const scratch = scratchFolder();
  const E = ["--prover", "eprover-ho", "--prover-time", "1"];

  test.for([[[]], [["--no-shortcut", "--choice", "weak"]]])(
    "cvc5 and E parse every erasure, with the flags %s",
    async ([flags]) => {
      const report = await proofmill(scratch, scratch, [
        "convert",
        set("dhf"),
        set("dhf-features"),
        "--to",
        "tptp",
        "--check",
        ...flags,
      ]);
      expect(errorsOf(report)).toEqual([expect.stringContaining("ill-typed: the type f @ elem1")]);
      const folder = join(report.out, "tptp");
      for (const file of problemsIn(folder)) {
        const verdicts = await Promise.all(
          [
            ["cvc5", "--lang=tptp", "--parse-only", file],
            ["eprover-ho", "--syntax-only", file],
          ].map((words) => run(folder, words)),
        );
        expect([file, ...verdicts.map(({ status }) => status)]).toEqual([file, 0, 0]);
      }
    },
  );

  test("Lambdapi accepts the statements", async () => {
    const report = await proofmill(scratch, scratch, ["convert", set("dhf"), "--to", "lambdapi"]);
    expect([errorsOf(report), await lambdapiComplaint(join(report.out, "lambdapi"))]).toEqual([[], ""]);
  });

  test("E proves most erasures, and no negative test", async () => {
    const { statuses } = await proofmill(scratch, scratch, ["check", set("dhf"), ...E]);
    expect(statuses.filter(({ erasure }) => erasure === "Theorem").length).toBeGreaterThanOrEqual(70);
    expect(statuses.filter(({ typing }) => typing === "well-typed").length).toBeGreaterThanOrEqual(80);
    const features = (await proofmill(scratch, scratch, ["check", set("dhf-features"), ...E])).statuses;
    expect(
      new Set(features.filter(({ problem }) => problem.endsWith("_neg")).map(({ erasure }) => erasure === "Theorem")),
    ).toEqual(new Set([false]));
  });

  test("E proves lemmas of Coq's standard library again", async () => {
    await run(scratch, [process.execPath, MAIN, "trace", "coq", "Coq.Lists.List", "--out", "traces"]);
    const { statuses } = await proofmill(scratch, scratch, ["check", "traces", ...E, "--only", "Bool", "Peano", "List"]);
    expect(statuses.filter(({ status }) => status === "Theorem").length).toBeGreaterThanOrEqual(100);
  });
});
