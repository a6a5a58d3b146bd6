/** A TPTP problem is read whole, and a status is given only for the problem that the file states. */
import { describe, expect, test } from "vitest";
import { statusOf } from "../../pipeline/tools/provers.ts";
import { isOnPath } from "../../scripts/commands.ts";
import { erased, thf } from "../support/tptp.ts";
import { workspace } from "../support/workspace.ts";

/** The status of each problem among `files`, by its name. */
function statusesOf(files, prover, ...flags) {
  const problems = Object.keys(files).filter((name) => name.endsWith(".p"));
  const { statuses } = workspace(files).run("check", ...problems, "--prover", prover, ...flags);
  return Object.fromEntries(statuses.map(({ problem, status }) => [problem, status]));
}

describe("several conjectures", () => {
  test("are written as their conjunction, after all that they mention", () => {
    const text = "fof(c1, conjecture, p). fof(a, axiom, p). fof(c2, conjecture, q).";
    const { files } = erased(text);
    expect(files["p.p"].match(/.*conjecture.*/g)).toEqual(["thf(c2, conjecture, (p & q))."]);
    expect(files["names.tsv"]).toMatch(/\?c1\tc2\n/);
    expect(erased(files["p.p"]).errors).toEqual([]);
  });

  test("leave the problem unsettled if --only drops one", () => {
    const files = { "two.p": "fof(a, axiom, p). fof(c1, conjecture, p). fof(c2, conjecture, q)." };
    expect(statusesOf(files, "sh -c 'echo SZS status Theorem'", "--only", "a", "c1")).toEqual({ two: "Unknown" });
  });
});

describe.skipIf(!isOnPath("cvc5"))("with cvc5", () => {
  test("a problem is a theorem only if all its conjectures are, those of its includes too", () => {
    const files = {
      "one.p": "fof(a, axiom, p). fof(c1, conjecture, p). fof(c2, conjecture, q).",
      "both.p": "fof(a, axiom, p & q). fof(c1, conjecture, p). fof(c2, conjecture, q).",
      "either.p": "fof(c1, conjecture, p). fof(c2, conjecture, ~ p).",
      "goal.ax": "fof(c, conjecture, q).",
      "included.p": "include('goal.ax'). fof(c, conjecture, $true).",
    };
    expect(statusesOf(files, "cvc5")).toEqual({
      one: "CounterSatisfiable",
      both: "Theorem",
      either: "CounterSatisfiable",
      included: "CounterSatisfiable",
    });
  });

  test("the prover assumes a formula of any role that is assumed", () => {
    const roles = ["unknown", "corollary", "plain", "assumption", "definition", "negated_conjecture"];
    const axioms = roles.map((role) => `fof(${role}, ${role}, p_${role}).`).join(" ");
    const goal = `fof(goal, conjecture, ${roles.map((role) => `p_${role}`).join(" & ")}).`;
    expect(statusesOf({ "roles.p": axioms + goal }, "cvc5")).toEqual({ roles: "Theorem" });
  });

  test("a word at one arity is one symbol, whichever arity each file meets first", () => {
    const files = {
      "arities.ax": "fof(binary, axiom, p(a, a)). fof(unary, axiom, p(a)).",
      "selected.p": "fof(goal, conjecture, p(a)). include('arities.ax', [unary]).",
      "whole.p": "include('arities.ax'). fof(goal, conjecture, p(a) & p(a, a)).",
    };
    expect(statusesOf(files, "cvc5")).toEqual({ selected: "Theorem", whole: "Theorem" });
  });

  test("--only brings in no formula that the include does not select", () => {
    const files = {
      "both.ax": "fof(a, axiom, p). fof(b, axiom, q).",
      "p.p": "include('both.ax', [a]). fof(goal, conjecture, q).",
    };
    expect(statusesOf(files, "cvc5", "--only", "goal", "a", "b")).toEqual({ p: "GaveUp" });
  });
});

test.skipIf(!isOnPath("eprover-ho"))("E is given no quoted name, since it confuses some", () => {
  const files = {
    "dollar.p": "fof(goal, conjecture, '$true').",
    "escapes.p": String.raw`fof(goal, conjecture, 'a\'b' = 'a\\b').`,
  };
  const unproved = expect.stringMatching(/^(GaveUp|CounterSatisfiable)$/);
  expect(statusesOf(files, "eprover-ho")).toEqual({ dollar: unproved, escapes: unproved });
});

test("a problem of which something is not read gets no prover's status", () => {
  const files = {
    "outer.ax": "include('inner.ax').",
    "inner.ax": "fof(q, question, r).",
    "nested.p": "include('outer.ax'). fof(goal, conjecture, $true).",
    "some.ax": "fof(a, axiom, p).",
    "misspelt.p": "include('some.ax', [b]). fof(goal, conjecture, p).",
    "symbol.p": "include('some.ax', [p]). fof(goal, conjecture, p).",
    "untyped.p": "include('gone.ax'). tff(goal, conjecture, even(2)).",
    "whole.p": "include('some.ax', [a]). fof(goal, conjecture, p).",
  };
  expect(statusesOf(files, "sh -c 'echo SZS status Theorem'")).toEqual({
    nested: "InputError",
    misspelt: "InputError",
    symbol: "InputError",
    untyped: "InputError",
    whole: "Theorem",
  });
});

describe("reading", () => {
  test.for(["fof(a, conjecture, $true, file(x))", "thf(a, logic, $$dhol == [])"])(
    "%s without its full stop does not swallow the next formula",
    (start) => {
      expect(erased(`${start} fof(b, conjecture, q).`).errors).toEqual(['expected "." but found "fof"']);
    },
  );

  test("no formula is read classically after the specification of another logic", () => {
    const { errors, text } = erased("tff(s, logic, $intuitionistic == []). tff(goal, conjecture, p | ~ p).");
    expect([errors.at(-1), text]).toEqual([expect.stringContaining("depends on the logic"), undefined]);
  });

  test("a symbol whose declaration is refused gets no default type", () => {
    const { errors, text } = erased("tff(t, type, c: [$i, $i]). tff(goal, conjecture, ! [X] : X = c). tff(a, axiom, p).");
    expect([errors.at(-1), text]).toEqual(["it needs c, whose declaration cannot be read", expect.not.stringContaining("goal")]);
  });

  test("nor does it in the file that includes that declaration", () => {
    const space = workspace({
      "types.ax": "tff(t, type, t: [$i, $i]). tff(c, type, c: t).",
      "p.p": "include('types.ax'). tff(goal, conjecture, ! [X] : X = c). tff(a, axiom, p).",
    });
    expect(space.run("convert", "p.p", "--to", "tptp", "--out", "out").status).toBe(1);
    expect(space.read("out/tptp/p.p").match(/(?<=^thf\()\w+/gm)).toEqual(["p_type", "a"]);
  });

  test("a quoted name cannot be made to look like one of several steps", () => {
    expect(erased(thf("'a\ufdd0has'")).errors).toEqual([expect.stringContaining("noncharacters")]);
  });
});

test.for([
  ["% SZS status Unsatisfiable for p", true, "Theorem"],
  ["# SZS status Theorem", false, "Unsatisfiable"],
  ["# SZS status CounterSatisfiable", false, "Satisfiable"],
  ["% SZS status GaveUp\n% SZS status Theorem", true, "Theorem"],
  ["% SZS status Theorem\n% SZS status CounterSatisfiable", true, "Error"],
  ["cannot parse 'SZS status Theorem'", true, "Error"],
])("a prover's output %j, with a conjecture: %s, is the status %s", async ([output, hasConjecture, status]) => {
  const file = workspace({ output }).path("output");
  expect(await statusOf({ name: "cat", words: ["cat", "%s"] }, file, 1, hasConjecture)).toBe(status);
});
