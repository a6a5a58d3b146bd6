/** The progress of a whole run: the phases that the pipeline foresees, and what the display makes of them. */
import { expect, test } from "vitest";
import { progressDisplay } from "../../cli/progress.ts";
import { convert } from "../../dist/pipeline/api.js";
import { Outlook } from "../../pipeline/work/outlook.ts";
import { setVariable } from "../support/environment.ts";
import { STTFA } from "../support/sttfa.ts";
import { workspace } from "../support/workspace.ts";

test.each([
  [STTFA, { to: ["lambdapi", "opentheory", "html"], check: true }, 8],
  [{ "s.p": "fof(goal, conjecture, p => p).\n" }, { to: ["tptp", "dedukti"] }, 8],
])("a run knows its phases from the start, and its share done rises to 1 (%#)", async (files, options, phases) => {
  const space = workspace(files);
  const runs = [];
  const onProgress = ({ run }) => runs.push(run);
  await convert({
    ...options,
    inputs: [space.folder],
    store: space.path(".store"),
    out: space.path(".out"),
    jobs: 1,
    onProgress,
  });
  const numbers = new Set(runs.map((run) => `${run.phase} of ${run.phases}`));
  expect([...numbers]).toEqual(Array.from({ length: phases }, (_, index) => `${index + 1} of ${phases}`));
  const fractions = runs.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((left, right) => left - right));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});

test("a phase that has no work is not counted, and one that was not foreseen is", () => {
  const outlook = new Outlook();
  const phase = (name, isUncertain = false) => ({ name, effort: 1, isUncertain });
  outlook.expect([phase("import"), phase("examine", true), phase("stage"), phase("export"), phase("check")]);
  expect(["import", "stage", "check", "export", "check"].map((name) => outlook.at(name, 1))).toEqual([
    { phase: 1, phases: 5, fraction: 0.2 },
    { phase: 2, phases: 4, fraction: 0.5 },
    { phase: 3, phases: 5, fraction: 0.6 },
    { phase: 4, phases: 5, fraction: 0.8 },
    { phase: 5, phases: 5, fraction: 1 },
  ]);
});

/** What is drawn last. Each step is the second at which it comes, the phase's number, and the share of the run that is done. */
function shown(isTTY, steps) {
  setVariable("TERM", "xterm");
  const lines = [];
  let time = 0;
  const display = progressDisplay({ isTTY, write: (text) => lines.push(text) }, () => time);
  for (const [seconds, phase, fraction] of steps) {
    time = seconds * 1000;
    display.update({ phase: `step${phase}`, done: 1, total: 2, fraction: 0.5, subject: "", run: { phase, phases: 4, fraction } });
  }
  display.close();
  return lines.findLast((line) => line.includes("step"));
}

test("the bar and the estimate are those of the whole run", () => {
  const steps = [
    [0, 1, 0],
    [10, 2, 0.25],
  ];
  expect(shown(true, steps)).toContain("[#####...............] step2 1/2 (phase 2 of 4), about 30 s left");
  expect(shown(false, steps)).toBe("step2: 1 of 2 units (phase 2 of 4), about 30 s left\n");
});

test("phases whose results were in the store do not make the estimate too short", () => {
  const steps = [
    [0, 1, 0],
    [0.1, 2, 0.5],
    [10.1, 3, 0.75],
  ];
  expect(shown(false, steps)).toContain("about 10 s left");
});
