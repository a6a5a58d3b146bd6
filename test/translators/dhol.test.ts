import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { erased, thf } from "../support/tptp.ts";
import { workspace } from "../support/workspace.ts";

const CATEGORY = [
  "obj: $tType",
  "mor: obj > obj > $tType",
  "id: !> [X: obj] : (mor @ X @ X)",
  "comp: !> [X: obj, Y: obj, Z: obj] : ((mor @ X @ Y) > (mor @ Y @ Z) > (mor @ X @ Z))",
  "u: obj",
  "v: obj",
];
const NAT = ["nat: $tType", "z: nat", "s: nat > nat", "plus: nat > nat > nat"];
const PLUS = ["! [N: nat] : ((plus @ z @ N) = N)", "! [M: nat, N: nat] : ((plus @ (s @ M) @ N) = (s @ (plus @ M @ N)))"];
const VECTORS = [
  "vec: nat > $tType",
  "nil: vec @ z",
  "app: !> [M: nat, N: nat] : ((vec @ M) > (vec @ N) > (vec @ (plus @ M @ N)))",
];
const FIN = [
  ...NAT,
  "fin: nat > $tType",
  "f1: !> [N: nat] : (fin @ (s @ N))",
  "fs: !> [N: nat] : ((fin @ N) > (fin @ (s @ N)))",
  "! [N: nat, X: fin @ N] : ((f1 @ N) != (fs @ N @ X))",
];
const noFixedPoint = (n) => `?- ! [X: fin @ ${n}] : (((^ [W: fin @ ${n}] : (@+ [Y: fin @ ${n}] : (W != Y))) @ X) != X)`;
const IDENTITIES = thf(CATEGORY, "?- (^ [F: mor @ u @ u] : F) = (^ [F: mor @ v @ v] : F)");
const LISTS = [...NAT, "list: $tType", "nil: list", "length: list > nat", "member: nat > list > $o", "conc: list > list > list"];
const SET = "($$quotient @ list @ (^ [K: list, L: list] : (! [X: nat] : ((member @ X @ K) <=> (member @ X @ L)))))";

describe("checking", () => {
  test("the typing axiom of a constant relates it to itself", () => {
    expect(erased(thf(CATEGORY), { shortcut: false }).text).toContain(
      "! [X: obj, Y: obj] : ((obj_per @ X @ Y) => (mor_per @ X @ X @ (id @ X) @ (id @ Y)))",
    );
  });

  test("composing morphisms owes that they meet", () => {
    const text = thf(CATEGORY, "w: obj", "f: mor @ u @ v", "g: mor @ w @ u", "(comp @ u @ v @ u @ f @ g) = (id @ u)");
    expect(erased(text)).toMatchObject({
      obligations: ["w = v"],
      files: { "p.obligations/1.p": expect.stringContaining("conjecture, (w = v)") },
    });
  });

  test.for([
    ["=>", "(u = v) => (v = u)"],
    ["&", "(u = v) => (v = u)"],
    ["|", "(u != v) => (v = u)"],
    ["<=>", "v = u"],
  ])("the right side of %s is checked under what the left allows", ([connective, obligation]) => {
    expect(erased(thf(CATEGORY, `(u = v) ${connective} ((id @ u) = (id @ v))`)).obligations).toEqual([obligation]);
  });

  test("indices that are equal by β and η owe nothing", () => {
    const text = thf(NAT, "a: (nat > nat) > $tType", "c: a @ s", "d: a @ (^ [X: nat] : ((^ [Y: nat] : (s @ Y)) @ X))", "c = d");
    expect(erased(text)).toMatchObject({ errors: [], obligations: [] });
  });

  test.for([
    ["u = (id @ u)", "id @ u has the type mor @ u @ u, where obj is needed"],
    ["c: mor @ u", "the type mor @ u lacks arguments"],
    ["c: u", "u is no type"],
    ["(u @ v) = u", "takes no argument"],
    ["obj = obj", "stands where a term is needed"],
    ["c: obj > (!> [A: $tType] : A)", "type variables must come first"],
    ["? [X: obj] : X", "where $o is needed"],
  ])("%s is ill-typed", ([line, message]) => {
    expect(erased(thf(CATEGORY, line)).errors).toEqual([expect.stringContaining(message)]);
  });

  test("a precondition is owed where the function is used, and assumed in its body", () => {
    const text = thf(
      "vec: !> [N: $int] : ($$requires @ ($greatereq @ N @ 0) @ $tType)",
      "concat: !> [M: $int, N: $int] : ($$requires @ (($greatereq @ M @ 0) & ($greatereq @ N @ 0)) @ (vec @ ($sum @ M @ N)))",
    );
    expect(erased(text).obligations).toEqual([
      expect.stringMatching(/& \(\$greatereq @ N @ 0\)\) => \(\$greatereq @ \(\$sum @ M @ N\) @ 0\)\)$/),
    ]);
  });

  test("a type argument with an index gives an instance with that index", () => {
    const text = thf(
      FIN,
      "box: $tType > $tType",
      "put: !> [A: $tType] : (A > (box @ A))",
      "?- ! [N: nat] : ((put @ (fin @ (s @ N)) @ (f1 @ N)) != (put @ (fin @ z) @ (f1 @ N)))",
    );
    const result = erased(text);
    expect(result.text).toContain("(put_fin @ (s @ N) @ (f1 @ N))");
    expect([erased(result.text).errors, erased(erased(text, { dialect: "th1" }).text, { dialect: "th1" }).errors]).toEqual([
      [],
      [],
    ]);
  });
});

describe.skipIf(!isOnPath("eprover-ho"))("with eprover-ho", () => {
  const proves = (input, seconds) =>
    /SZS status (Theorem|Contra|Unsat)/.test(
      spawnSync("eprover-ho", ["--auto", "-s", `--cpu-limit=${seconds}`], { input, encoding: "utf8" }).stdout,
    );
  const holds = (text, settings, seconds = 20) => {
    const { errors, files } = erased(text, settings);
    expect(errors).toEqual([]);
    const owed = Object.entries(files).filter(([path]) => path.includes(".obligations/"));
    return { typed: owed.every(([, goal]) => proves(goal, seconds)), theorem: proves(files["p.p"], seconds) };
  };
  const INDEXED = [
    ...NAT,
    "a: (nat > nat) > $tType",
    "f: nat > nat",
    "g: nat > nat",
    "c: a @ f",
    "! [X: nat] : ((f @ X) = (g @ X))",
  ];

  test.for<[string, string, object?]>([
    ["equal objects have equal identities", thf(CATEGORY, "?- ! [X: obj, Y: obj] : ((X = Y) => ((id @ X) = (id @ Y)))")],
    [
      "appending is associative at nil",
      thf(
        NAT,
        PLUS,
        VECTORS,
        "! [N: nat, L: vec @ N] : ((app @ z @ N @ nil @ L) = L)",
        "?- ! [M: nat, K: vec @ M, N: nat, L: vec @ N] : ((app @ z @ (plus @ M @ N) @ nil @ (app @ M @ N @ K @ L)) = (app @ (plus @ z @ M) @ N @ (app @ z @ M @ nil @ K) @ L))",
      ),
    ],
    [
      "what is chosen has its type",
      thf("a: $o > $tType", "c: a @ $false", "?- (@+ [X: a @ $false] : $true) = (@+ [X: a @ $false] : $true)"),
      { shortcut: false },
    ],
    ["choosing another of two has no fixed point", thf(FIN, noFixedPoint("(s @ (s @ z))"))],
    ["nor among none", thf(FIN, "! [X: fin @ z] : $false", noFixedPoint("z"))],
    [
      "nil has length zero",
      thf(
        LISTS,
        "(length @ nil) = z",
        "p: ($$refinement @ list @ (^ [L: list] : ((length @ L) = z))) > $o",
        "?- (p @ nil) => (p @ nil)",
      ),
    ],
    [
      "concatenation is a function on sets",
      thf(
        LISTS,
        "! [X: nat, K: list, L: list] : ((member @ X @ (conc @ K @ L)) <=> ((member @ X @ K) | (member @ X @ L)))",
        `union: ${SET} > ${SET} > ${SET}`,
        "union = conc",
        `?- ! [S: ${SET}] : ((union @ S @ S) = S)`,
      ),
    ],
    [
      "a refinement is known under its binder",
      thf(
        "a: $o > $tType",
        "c: a @ $true",
        "f: !> [X: $$refinement @ $o @ (^ [B: $o] : B)] : (a @ X)",
        "f = (^ [X: $$refinement @ $o @ (^ [B: $o] : B)] : c)",
        "?- (f @ $true) = c",
      ),
    ],
    ["related indices give one type", thf(INDEXED, "?- ? [X: a @ g] : $true"), { shortcut: false }],
    ["and so with the shortcut", thf(INDEXED, "?- ? [X: a @ g] : $true")],
  ])("%s", ([, text, settings]) => {
    expect(holds(text, settings)).toEqual({ typed: true, theorem: true });
  });

  test.for<[string, string, object, object?]>([
    [
      "without the premise, identities are not comparable",
      thf(CATEGORY, "?- ! [X: obj, Y: obj] : ((id @ X) = (id @ Y))"),
      { typed: false, theorem: false },
    ],
    ["an ill-typed formula may have a provable erasure", IDENTITIES, { typed: false, theorem: true }],
    ["strong choice needs another element", thf(FIN, noFixedPoint("(s @ z)")), { typed: false, theorem: false }],
    ["weak choice needs only some", thf(FIN, noFixedPoint("(s @ z)")), { typed: true, theorem: false }, { choice: "weak" }],
    [
      "length is no function on sets",
      thf(LISTS, `?- ! [S: ${SET}] : ((length @ S) = (length @ S))`),
      { typed: false, theorem: true },
    ],
    [
      "a type may be empty",
      thf(FIN, "?- ! [A: $tType, P: A > $o] : ((! [X: A] : (P @ X)) => (? [X: A] : (P @ X)))"),
      { typed: true, theorem: false },
    ],
    [
      "polymorphic lists stay consistent",
      thf(
        FIN,
        "list: $tType > $tType",
        "one: !> [A: $tType] : (A > (list @ A))",
        "! [A: $tType, X: A, Y: A] : (((one @ A @ X) = (one @ A @ Y)) => (X = Y))",
        "z != (s @ z)",
        "?- (one @ nat @ z) = (one @ nat @ (s @ z))",
      ),
      { typed: true, theorem: false },
    ],
  ])("%s", ([, text, expected, settings]) => {
    expect(holds(text, settings, 1)).toEqual(expected);
  });
});

test("a family over types gets a partial equivalence, and not T4", () => {
  const { text } = erased(thf(FIN, "list: $tType > $tType"), { dialect: "th1" });
  expect(/thf\(list_law.*/.exec(text)[0]).toMatch(/^[^=]*(=>[^=]*)*$/);
});

describe("--prover", () => {
  /** A prover that says `obligation` of an obligation, `later` with the later axioms, and Theorem of anything else. */
  function judged(obligation, later = obligation) {
    const script = `case "$1" in *later.p) s=${later};; *obligations*) s=${obligation};; *) s=Theorem;; esac; echo "% SZS status $s"`;
    return workspace({ "p.p": IDENTITIES + thf("u = u"), "my prover.sh": script }).run(
      "check",
      "p.p",
      "--prover",
      "sh 'my prover.sh'",
    );
  }

  test.for([
    [["Theorem"], "Theorem for p : well-typed", 0, []],
    [["Timeout"], "Unknown for p : open", 0, ["obligation 1 is open: "]],
    [["CounterSatisfiable", "Theorem"], "Unknown for p : open", 0, ["a later axiom would close it"]],
    [["Satisfiable"], "TypeError for p : ill-typed", 1, ["has a countermodel"]],
  ])("a conjecture is a theorem only if its obligations are: %s", ([answers, line, status, messages]) => {
    expect(judged(...answers)).toMatchObject({
      status,
      stdout: expect.stringContaining(`% SZS status ${line}`),
      problems: expect.toSatisfy(
        (problems) =>
          problems.length >= messages.length &&
          (messages.length > 0 ? problems[0].message.includes(messages[0]) : problems.length === 0),
      ),
    });
  });

  test("without one, obligations are warnings; one that is missing is wrong usage", () => {
    const space = workspace({ "p.p": IDENTITIES });
    expect(space.run("check", "p.p")).toMatchObject({
      status: 0,
      stdout: "",
      stderr: expect.stringContaining("p.p:7:1: warning: f6: obligation 1 is open"),
    });
    expect(space.command("check", "p.p", "--prover", "no-such-prover").status).toBe(2);
  });
});
