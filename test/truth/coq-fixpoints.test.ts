/** What a module that postulates nothing can do with the output of the encoding `codes`, and what the certificates of fixpoints claim. */
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { isOnPath } from "../../scripts/commands.ts";
import { traced, withCoq } from "../support/coq.ts";
import { outcomes, workspace } from "../support/workspace.ts";

function converted(text, flags = []) {
  const space = workspace();
  traced(space, { Own: text }, ["-noinit", ...flags]);
  const report = space.run("convert", "traces", "--to", "lambdapi,dedukti", "--out", "out");
  return { space, report, output: space.read("out/dedukti/Own.dk") };
}

const certificatesIn = (output) => output.match(/^\S+!guarded\d+/gm);

/** The source does without Coq's prelude, so that the checkers have little to read. */
const BASICS = `
  Unset Elimination Schemes.
  Notation "A -> B" := (forall _ : A, B) (at level 99, right associativity, B at level 200).
  Inductive empty : Prop :=.
  Inductive number : Set := zero | next (n : number).
  Inductive is (n : number) : number -> Prop := same : is n n.
`;

const LIBRARY = `${BASICS}
  Fixpoint double n := match n with zero => zero | next p => next (next (double p)) end.
  Definition twice := fix again n := match n with zero => zero | next p => next (next ((fun m => m) (again p))) end.
  Definition iterate (A : Prop) (start : A) (step : A -> A) := fix go n := match n with zero => start | next p => step (go p) end.
  Fixpoint even n := match n with zero => next zero | next p => odd p end with odd n := match n with zero => zero | next p => even p end.
  Inductive squash : SProp :=.
  CoInductive forever : Prop := again (rest : forever).
  CoFixpoint always : forever := again always.
`;

const loopAt = (type) => `(codes.over codes.done (codes.recursion ${type} (u => u codes.key) (x => x)))`;
const LOOP = loopAt("Own.empty");
const FALSE = "codes.T Own.empty";
const ONE = "(Own.next Own.zero)";

/** Each client is one definition: its type and its body, in Dedukti's syntax. */
const HONEST = {
  computes: [`codes.T (Own.is (Own.double ${ONE}) (Own.next ${ONE}))`, `Own.same (Own.next ${ONE})`],
  mutual: [`codes.T (Own.is (Own.odd ${ONE}) ${ONE})`, `Own.same ${ONE}`],
  // The two have different certificates.
  stuck: ["n : codes.T Own.number -> codes.T (Own.is (Own.double n) (Own.twice n))", "(n => Own.same (Own.double n))"],
  described: ["codes.Description", LOOP],
  hypothetical: [`codes.Guarded ${LOOP} -> ${FALSE}`, `(c => codes.fix ${LOOP} c)`],
};

const PRIVATE = /private|protected/i;
const ILL_TYPED = /expected|not unifiable|proof is not finished/i;
const DISHONEST = {
  unlocked: [FALSE, "codes.locked Own.empty (u => u codes.key) (x => x) codes.key", PRIVATE],
  uncertified: [FALSE, `codes.fix ${LOOP}`, ILL_TYPED],
  keyed: [FALSE, `codes.fix ${LOOP} codes.key`, ILL_TYPED],
  borrowed: [FALSE, `codes.fix ${LOOP} Own.double!guarded1`, ILL_TYPED],
  borrowedFromCofixpoint: ["codes.T Own.forever", `codes.fix ${loopAt("Own.forever")} Own.always!guarded1`, ILL_TYPED],
  lifted: ["codes.U codes.s2", "codes.up codes.s2 (codes.sort codes.s2)", PRIVATE],
  lowered: ["codes.U codes.s0", "codes.certified codes.s0 Own.number Own.number!in", ILL_TYPED],
  strictProposition: ["codes.U codes.strict", "codes.lift codes.s0 codes.strict Own.empty!type", ILL_TYPED],
  strictProduct: ["codes.U codes.strict", "codes.prod codes.s0 codes.strict Own.empty!type (x => Own.squash!type)", ILL_TYPED],
  irrelevantNumber: ["codes.T Own.number", "codes.irrelevant Own.number!type Own.zero", ILL_TYPED],
  anyStrictProof: ["codes.T Own.squash", "codes.proof Own.squash!type", PRIVATE],
};

const inDedukti = (name, [type, body]) => `def ${name} : ${type} := ${body}.\n`;

function inLambdapi(name, [type, body]) {
  const spelt = (term) =>
    term
      .replace(/(\w+) => /g, "λ $1, ")
      .replace(/^(\w+) : (.*?) -> /, "Π $1 : $2, ")
      .replaceAll("->", "→");
  const header = 'require main.codes as codes; require main.Own as Own; flag "eta_equality" on;';
  return `${header}\nsymbol ${name} : ${spelt(type)} ≔ ${spelt(body)};\n`;
}

/** What a checker has against a file, or `undefined` if it accepts it. */
function complaint(folder, program, ...words) {
  const { status, stdout, stderr } = spawnSync(program, words, { cwd: folder, encoding: "utf8", timeout: 60_000 });
  return status === 0 ? undefined : stdout + stderr;
}

function expectOnlyHonest(complaintAbout) {
  for (const [name, client] of Object.entries(HONEST)) expect(complaintAbout(name, client), name).toBeUndefined();
  for (const [name, client] of Object.entries(DISHONEST)) expect(complaintAbout(name, client), name).toMatch(client[2]);
}

withCoq("a client of the encoding codes", () => {
  test("computes with fixpoints and cannot make its own, for our kernel", () => {
    const { space } = converted(LIBRARY);
    const clients = Object.entries({ ...HONEST, ...DISHONEST }).map(([name, client]) => inDedukti(name, client));
    space.write("out/dedukti/Client.dk", clients.join(""));
    const { problems } = space.run("check", "out/dedukti", "--eta");
    expectOnlyHonest((name) => problems.find(({ declaration }) => declaration.endsWith(`?Client?${name}`))?.message);
  });

  test.skipIf(!isOnPath("dk"))("computes with fixpoints and cannot make its own, for dk", () => {
    const { space } = converted(LIBRARY);
    const folder = space.path("out/dedukti");
    expect(complaint(folder, "make", "-s")).toBeUndefined();
    expectOnlyHonest((name, client) => {
      space.write(`out/dedukti/${name}.dk`, inDedukti(name, client));
      return complaint(folder, "dk", "check", "--eta", `${name}.dk`);
    });
  });

  test.skipIf(!isOnPath("lambdapi"))("computes with fixpoints and cannot write its own, for Lambdapi", () => {
    const { space } = converted(LIBRARY);
    expectOnlyHonest((name, client) => {
      space.write(`out/lambdapi/${name}.lp`, inLambdapi(name, client));
      return complaint(space.path("out/lambdapi"), "lambdapi", "check", "-c", "-w", `${name}.lp`);
    });
  });

  test("cannot take a large type of an impredicative Set apart into a larger sort", () => {
    const source = "Inductive large : Set := wrap (A : Set). Definition use (l : large) := match l with wrap _ => l end.";
    const { space, report } = converted(source, ["-impredicative-set"]);
    expect(outcomes(report)).toEqual({});
    const unwrap = "l => Own.large!case (x => codes.sort codes.s1) l (A => A)";
    space.write("out/dedukti/Client.dk", inDedukti("unwrap", ["codes.T Own.large -> codes.U codes.s1", unwrap]));
    expect(space.run("check", "out/dedukti", "--eta").problems).toMatchObject([{ message: expect.stringMatching(ILL_TYPED) }]);
  });
});

withCoq("the certificate of a fixpoint", () => {
  test("serves every copy in its module, whatever the names, the order and the rest of the context", () => {
    const { report, output } = converted(`${BASICS}
      Definition first (A : Set) (a : A) (s : A -> A) := fix f n := match n with zero => a | next p => s (f p) end.
      Definition second (B : Set) (t : B -> B) (unused : empty) (b : B) := fix g m := match m with zero => b | next q => t (g q) end.
      Fixpoint even n := match n with zero => zero | next p => odd p end with odd n := match n with zero => n | next p => even p end.
    `);
    expect(outcomes(report)).toEqual({});
    expect(certificatesIn(output)).toEqual(["first!guarded1", "even!guarded1"]);
    expect(output).toContain("codes.fix first!fix1 first!guarded1 B b t.");
  });

  test("is not shared by one term in contexts of different types", () => {
    const { report, output } = converted(`${BASICS}
      Definition first (A : Set) (a : A) := fix f n : A := match n with zero => a | next p => f p end.
      Definition second (A : Prop) (a : A) := fix f n : A := match n with zero => a | next p => f p end.
      Definition third (k : number) (e : is k k) (P : forall j, is k j -> Set) (a : P k e) :=
        fix f n := match n with zero => a | next p => f p end.
    `);
    expect(outcomes(report)).toEqual({});
    expect(certificatesIn(output)).toEqual(["first!guarded1", "second!guarded1", "third!guarded1"]);
  });

  test.for([
    ["directly", "fix f (n : number) : empty := drop f n"],
    ["through another let", "let other := drop in fix f (n : number) : empty := other f n"],
  ])("is about the value of a let that the fixpoint mentions %s", ([, fixpoint]) => {
    // Coq's guard condition unfolds `drop`. With the identity for it, the fixpoint would loop.
    const { report, output } = converted(`${BASICS}
      Definition vacuous : empty -> number -> empty.
      Proof (fun h => let drop := fun (_ : number -> empty) (_ : number) => h in ${fixpoint}).
    `);
    expect(outcomes(report)).toEqual({});
    const [description] = output.match(/^def vacuous!fix1 .*\n.*/m);
    expect(description.match(/codes\.given \S+/g)).toEqual(["codes.given empty"]);
  });

  test("does not hide an ill-typed body from any proof that has it, and costs no statement", () => {
    const lemma = (name) =>
      `Lemma ${name} : number -> is zero zero. Proof (fix f n := match n with zero => fine | next p => f p end).`;
    const { space } = converted(`${BASICS}
      Axiom fine : is zero zero.
      Axiom misfit : empty.
      ${lemma("one")}
      ${lemma("two")}
      Definition user := two.
    `);
    const file = "traces/Mine.Own.trace.jsonl";
    const [fine, misfit] = space.read(file).match(/"type":\d+,"kind":"Axiom"/g);
    space.write(file, space.read(file).replace(fine, misfit));
    expect(outcomes(space.run("convert", "traces", "--to", "dedukti", "--out", "out"))).toEqual({
      one: "axiomatised",
      two: "axiomatised",
    });
  });
});
