/** The kernel for Coq on what Coq has compiled: what it must accept, what it must refuse, and what a trace may not just claim. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { coqSource, editTrace, refusals, traced, withCoq, withoutFlags } from "../support/coq.ts";
import { outcomes, ROOT, workspace } from "../support/workspace.ts";

const checked = (space, library, ...more) => space.run("check", `traces/Mine.${library}.trace.jsonl`, "-I", "traces", ...more);
const matching = (table) =>
  Object.fromEntries(Object.entries(table).map(([name, part]) => [name, expect.stringContaining(part)]));
const kindsOf = (space, name, ...more) => space.command("query", "axioms", name, ...more).stdout;

withCoq("the rules", () => {
  test.for(["Sound", "Kernel", "Modules"])("all of %s.v is accepted", (name) => {
    const space = workspace();
    expect(traced(space, { [name]: coqSource(name) }).status).toBe(0);
    const report = space.run("check", "traces");
    expect(report.problems.filter(({ outcome }) => outcome === "failed" || outcome === "skipped")).toEqual([]);
    expect(report.declarations.ok).toBeGreaterThan(checked(space, name, "--only", "Logic").declarations.ok);
  });

  test("a declaration that breaks a rule is an assumption with its flag, and is refused by that rule without it", () => {
    const space = workspace();
    traced(space, { Unsound: coqSource("Unsound") });
    const only = ["--only", "Unsound", "--budget", "200000"];
    expect(new Set(Object.values(outcomes(checked(space, "Unsound", ...only))))).toEqual(new Set(["axiomatised"]));
    editTrace(space, "Unsound", withoutFlags);
    expect(refusals(checked(space, "Unsound", ...only))).toMatchObject(
      matching({
        same: 'the recursive call of "same" is not guarded: its argument 1, "n", is not structurally smaller',
        larger: '"S m", is not structurally smaller',
        other: '"k", is not structurally smaller',
        escapes: "is not structurally smaller",
        ping: 'the recursive call of "pong" is not guarded',
        either: "is not structurally smaller",
        erased: "is not structurally smaller",
        dead_branch: "is not structurally smaller",
        in_type: "is not structurally smaller",
        inner_changes: '"k", is not structurally smaller',
        inner_grows: "is not structurally smaller",
        across_inner: "is not structurally smaller",
        unwrap: '"identity impredicative w", is not structurally smaller',
        stalls: "no constructor stands above it",
        looks_ahead: "no recursive field of a constructor",
        own_head: "no recursive field of a constructor",
        filters: "no constructor stands above it",
        negative: 'the constructor lam has its own type left of an arrow, in "negative -> negative"',
        twice_negative: "left of an arrow",
        behind_definition: "left of an arrow",
        behind_nesting: "left of an arrow",
        under_variable: "which is no inductive type",
        in_index: "in an index or a non-uniform parameter",
        in_equation: "in an index or a non-uniform parameter",
        in_changing_parameter: "in an index or a non-uniform parameter",
        ebb: "left of an arrow",
        too_large: "whose sort Set+1 is too large for an inductive type in Set",
        proof_with_choice: "may be eliminated into Prop at most",
        decide: 'incorrect elimination of "p"',
        extract: 'incorrect elimination of "p"',
        set_in_set: "Set+1 <= Set does not hold",
        type_in_prop: "Set <= Prop does not hold",
        large_product: "Set+1 <= Set does not hold",
      }),
    );
  });

  test("the primitives compute what Coq computes, at the edges and at random", () => {
    let state = 20261224n;
    const random = () => {
      state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
      return state >> (1n + ((state >> 32n) % 60n));
    };
    const integers = [0n, 1n, 2n, 62n, 63n, 64n, 2101n, 1n << 62n, (1n << 63n) - 1n, random(), random()].map(
      (n) => `${n}%uint63`,
    );
    const floats = ["zero", "neg_zero", "infinity", "neg_infinity", "nan"].concat(
      ["0x1p-1074", "-0x1.8p-1030", "0x1.fffffffffffffp+1023", "0x1.3p-1", "-0x1.5555555555555p+1"].map(
        (text) => `(${text})%float`,
      ),
    );
    const exponents = [0, 1026, 1027, 1028, 2050, 2101, 3124, 4200, 9999].map((n) => `${n}%uint63`);
    const uses = (names, ...columns) =>
      columns.reduce((heads, column) => heads.flatMap((head) => column.map((operand) => `${head} ${operand}`)), names);
    const int = (names) => names.split(" ").map((name) => `PrimInt63.${name}`);
    const float = (names) => names.split(" ").map((name) => `PrimFloat.${name}`);
    const binary = "add sub mul div mod divs mods lsl lsr asr land lor lxor eqb ltb leb ltsb lesb compare compares";
    const terms = [
      ...uses(int(`${binary} addc subc addcarryc subcarryc mulc diveucl`), integers, integers),
      ...uses(int("diveucl_21 addmuldiv"), integers, integers.slice(-4), integers.slice(-4)),
      ...uses([...int("head0 tail0"), ...float("of_uint63")], integers),
      ...uses(float("opp abs sqrt next_up next_down classify normfr_mantissa frshiftexp"), floats),
      ...uses(float("add sub mul div eqb ltb leb compare Leibniz.eqb"), floats, floats),
      ...uses(float("ldshiftexp"), floats, exponents),
    ];
    const lemmas = terms.map(
      (term, at) => `Definition r${at} : ${term} = ltac:(let v := eval lazy in (${term}) in exact v) := eq_refl.`,
    );
    const wrong = "Lemma wrong : PrimFloat.zero = PrimFloat.neg_zero. exact_no_check (eq_refl PrimFloat.zero). Admitted.";
    const space = workspace();
    traced(space, { Numbers: ["Require Import PrimInt63 PrimFloat.", ...lemmas, wrong].join("\n") });
    const bodies = new Map();
    editTrace(space, "Numbers", (line, label) => {
      bodies.set(label, line.body);
      if (label === "wrong") line.proof = bodies.get(`r${terms.indexOf("PrimFloat.abs zero")}`);
    });
    const report = checked(space, "Numbers");
    expect(Object.keys(refusals(report))).toEqual(["wrong"]);
    expect(report.declarations.ok).toBeGreaterThan(terms.length);
  });
});

withCoq("what a trace claims", () => {
  const SOURCE = `
    Require Import PrimInt63.
    Inductive choice : Prop := yes | no.
    Inductive nest (A : Type) := stop | deeper (_ : nest (A * A)).
    Inductive chain := link (_ : chain).
    Inductive finite := last | more (_ : finite).
    Fixpoint drain (f : finite) : True := match f with last => I | more rest => drain rest end.
    CoInductive endless := again (_ : endless).
    CoFixpoint forever := again forever.
    #[universes(template=no)] Inductive two (A : Type) : Type := left (_ : A) | right (_ : A).
    Polymorphic Cumulative Inductive box@{u} : Type := pack (_ : Type@{u}).
    Inductive some_number : Prop := some (_ : nat).
    Definition truth := True.
    Definition falsity := False.
    Axiom assumed : nat -> nat -> nat.
    Polymorphic Lemma bounded@{u} (A : Type@{u}) : True. Proof. pose (B := A : Type). exact I. Qed.
    Polymorphic Definition lift@{a b} (A : Type@{a}) : Type@{b} := A.
    Definition flat := lift@{Set Set}.
    Polymorphic Definition sort@{u} := Type@{u}.
    Module Type Absurd. Parameter absurd : False. End Absurd.
    Module Needs (A : Absurd). Definition inside := A.absurd. End Needs.
    Axiom later : False.
    Lemma outside : False. Proof. exact later. Qed.
    Module Type Number. Parameter n : nat. End Number.
    Module Twice (N : Number). Definition twice := N.n + N.n. End Twice.
    Module One. Definition n := 1. End One.
    Module Two := Twice One.
    Module Kept : Number. Definition n := 0. End Kept.`;
  const named = (nodes, ...path) =>
    nodes.findIndex(([tag, [, ...modules] = [], label]) => tag === "name" && `${[...modules, label]}` === `${path}`);
  const names = (nodes) => nodes.map((node) => (node[0] === "name" ? node : [""]));
  const sortText = (nodes, type) => (nodes[type][0] === "sort" ? nodes[type] : sortText(nodes, nodes[type][3]));

  const CLAIMS = {
    "an elimination": ["choice", (line) => Object.assign(line.inductive[0], { eliminates: "Type" }), "into Prop at most"],
    "a uniform parameter": ["nest", (line) => Object.assign(line, { uniform: 1 }), "is said to have 1 uniform parameters"],
    "no recursion": ["chain", (line) => Object.assign(line, { recursion: "none" }), "is declared not to be recursive"],
    "a template that can be a proposition": [
      "two",
      (line, nodes) => {
        const [, level] = nodes[nodes[line.inductive[0].type][2]];
        sortText(nodes, line.inductive[0].type)[1] = level;
        line.template = [level];
      },
      "template polymorphic, which its second constructor does not allow",
    ],
    "a variance": ["box", (line) => Object.assign(line, { variance: ["irrelevant"] }), "the variance of the cumulative type"],
    projections: ["some_number", (line) => Object.assign(line.inductive[0], { projections: ["n"] }), "is no record"],
    "a canonical name": [
      "falsity",
      (line, nodes) => nodes[line.constant].push(named(names(nodes), "truth")),
      'is expected to be equal to "False"',
    ],
    "a primitive": ["assumed", (line) => Object.assign(line, { primitive: "add" }), "add is no primitive of type"],
    "room for a private universe": [
      "bounded",
      (line) => line.private.push([line.privateLevels[0], "<=", "Set"]),
      "the private universes of its proof need",
    ],
    "a level of its own": ["sort", (line) => delete line.polymorphic, "the universe level Var(0) is not bound"],
    "a theorem of a functor": [
      "outside",
      (line, nodes) => Object.assign(line, { proof: named(names(nodes), "Needs", "inside") }),
      "which is not in scope there",
    ],
  };

  test("is refused where it is false", () => {
    const space = workspace();
    traced(space, { Claims: SOURCE });
    expect(refusals(checked(space, "Claims"))).toEqual({});
    editTrace(space, "Claims", (line, label, nodes) => {
      for (const [name, edit] of Object.values(CLAIMS)) if (label === name) edit(line, nodes);
    });
    editTrace(space, "Claims", (line, label) => {
      if (label === "lift") line.polymorphic.constraints = [["Var(0)", "<", "Var(1)"]];
      if (label === "finite") line.recursion = "coinductive";
      if (label === "endless") line.recursion = "inductive";
    });
    const expected = {
      ...Object.fromEntries(Object.values(CLAIMS).map(([name, , part]) => [name, part])),
      flat: "needs the universe constraint Set < Set",
      drain: "which is not of an inductive type",
      forever: "does not end in a coinductive type",
    };
    expect(refusals(checked(space, "Claims"))).toMatchObject(matching(expected));
  });

  test("constraints with a cycle leave nothing of their file checked", () => {
    const space = workspace();
    traced(space, { Cycle: "Universes a b. Constraint a < b. Definition truth := True." });
    editTrace(space, "Cycle", (line) => line.constraints?.push(["Mine.Cycle.2", "<=", "Mine.Cycle.1"]));
    expect(refusals(checked(space, "Cycle"))).toEqual(matching({ truth: "universe inconsistency" }));
  });

  test("the result of a functor, and what a seal hides, are compared with their modules, also for --only", () => {
    const space = workspace();
    traced(space, { Claims: SOURCE });
    const seen = { twice: 0, n: 0 };
    editTrace(space, "Claims", (line, label, nodes) => {
      if (label === "twice" && ++seen.twice === 2) line.body = named(names(nodes), "One", "n");
      if (label === "n" && nodes[line.constant][1].at(-1) === "Kept") line.type = named(names(nodes), "False");
    });
    expect(refusals(checked(space, "Claims", "--only", "Two.twice"))).toEqual(
      matching({ "Claims.Two.instance": "the field Claims.Two.twice is expected to be equal to" }),
    );
    expect(refusals(checked(space, "Claims", "--only", "Kept.n"))["Kept?n"]).toContain("does not implement n");
    const converted = space.run("convert", "traces", "--to", "dedukti", "--out", "out", "--only", "Kept.n");
    expect(converted.problems[0].message).toContain("does not implement n");
  });
});

withCoq("a conversion", () => {
  const SOURCE = `
    Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.
    Unset Positivity Checking. Inductive bad := wrap (_ : bad -> False). Set Positivity Checking.
    Definition by_loop : False := loop 0.
    Definition refute (b : bad) : False := match b with wrap f => f b end.
    Definition innocent := 1 + 1.`;

  test("postulates no guard for a fixpoint that the kernel refuses, and all that rests on a refusal is unchecked", () => {
    const space = workspace();
    traced(space, { Hidden: SOURCE });
    editTrace(space, "Hidden", withoutFlags);
    const report = space.run("convert", "traces", "--to", "dedukti", "--out", "out", "--only", "Hidden");
    expect([report.status, outcomes(report)]).toEqual([1, { loop: "axiomatised", bad: "axiomatised" }]);
    expect(space.read("out/dedukti/Hidden.dk")).not.toContain("Guarded");
    const axioms = (name) => kindsOf(space, name, "--target", "dedukti");
    expect(axioms("by_loop")).toContain("loop (unchecked)");
    expect(kindsOf(space, "by_loop")).toContain("loop (unchecked)");
    expect(axioms("refute")).toContain("bad (unchecked)");
    expect(axioms("innocent")).not.toContain("unchecked");
  });

  test("to OMDoc runs the kernel with --check, and only then", () => {
    const space = workspace();
    traced(space, { Hidden: SOURCE });
    editTrace(space, "Hidden", withoutFlags);
    const convert = (...more) => space.run("convert", "traces", "--to", "omdoc", "--out", "out", ...more);
    expect([outcomes(convert()), outcomes(convert("--check"))]).toEqual([{}, { loop: "axiomatised", bad: "axiomatised" }]);
  });

  test("is checked in λΠ too if an encoding is named", () => {
    const space = workspace();
    traced(space, { Small: "Definition one := 1." });
    const checkersOf = (...more) => {
      space.run("check", "traces", "--only", "one", ...more);
      return space.command("query", "show", "Small.one").stdout;
    };
    expect(checkersOf()).toMatch(/kernel for Coq(?!.*λΠ)/s);
    expect(checkersOf("--encoding", "codes")).toMatch(/kernel for Coq.*λΠ kernel, on a translation/s);
  });
});

/** For each proof of False that Coq 8.16.1 accepts: the declaration that the kernel refuses, and why. */
const PARADOXES = {
  ConversionStuckMatchArguments: ["confuse", "pass n e False"],
  FunctorUncheckedUniverses: ["Shrunk?carrier", "the universe constraint"],
  GuardCastArgument: ["untie", "is not structurally smaller"],
  GuardExtraArguments: ["descend", "is used without its decreasing argument"],
  GuardMatchOnMatch: ["shrink", "is not structurally smaller"],
  GuardWrongContext: ["stall", "is not structurally smaller"],
  InlineUncheckedBody: ["Clean?absurd", "is not structurally smaller"],
  NativeFloatArguments: ["confuse", 'expected to have type "f Q one"'],
  ProofUsingSideEffect: ["anything", "the section variable granted outside its section"],
  StrengthenAliasedFunctor: ["confuse", "QuotedNo.Echo.text"],
  StrengthenIncludedFunctor: ["confuse", "QuotedNo.Alias.text"],
  SubtypingConstructorLet: ["Given?deny", "does not implement deny"],
  SubtypingPrimitive: ["Constant?test", "does not implement test"],
  VarianceStuckMatch: ["box", "the variance of the cumulative type"],
  VmInlineUniverses: ["lower", "the universe constraint"],
  VmLargeShift: ["by_machine", 'expected to have type "vanishes = false"'],
  VmSectionVariableCache: ["stale", 'the term "I" has type "True"'],
  WithDefinitionConstraints: ["Lift?lift", "Var(0) <= Var(1) does not hold"],
};

withCoq("the proofs of False that Coq accepts", () => {
  test("are each refused for their own flaw, and none passes for clean", () => {
    const folder = join(ROOT, "test/coq/paradoxes");
    expect(readdirSync(folder).sort()).toEqual(Object.keys(PARADOXES).map((name) => `${name}.v`));
    const space = workspace();
    traced(
      space,
      Object.fromEntries(Object.keys(PARADOXES).map((name) => [name, readFileSync(join(folder, `${name}.v`), "utf8")])),
    );
    const { problems } = space.run("check", "traces", "--budget", "200000");
    for (const [file, [name, cause]] of Object.entries(PARADOXES)) {
      const own = problems.filter(({ declaration }) => declaration.includes(`?${file}`));
      expect(refusals({ problems: own })[name], file).toContain(cause);
      expect(kindsOf(space, `${file}.boom`), file).toMatch(/\((unchecked|unproved)\)/);
    }
  });
});
