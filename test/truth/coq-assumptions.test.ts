import { expect, test } from "vitest";
import { query } from "../../dist/pipeline/api.js";
import { coqSource, traced, withCoq } from "../support/coq.ts";
import { differencesFromCoq, dotted, visibleConstants } from "../support/print-assumptions.ts";
import { outcomes, workspace } from "../support/workspace.ts";

/** What a declaration rests on, as `name: kind`. */
async function restsOn(space, name, target) {
  const { results } = await query({ ask: "axioms", name, target }, { store: space.path(".proofmill") });
  return results.map(({ uri, kind }) => `${dotted(uri).replace(/^Mine\.\w+\./, "")}: ${kind}`);
}

withCoq("Coq's assumptions", () => {
  test("in a project full of functors, seals and flags they are those of Print Assumptions, each with its kind", async () => {
    const space = workspace();
    traced(space, { Assumed: coqSource("Assumed") });
    expect(space.run("import", "traces").status).toBe(1);
    const store = space.path(".proofmill");
    const library = "Mine.Assumed";
    const uris = await visibleConstants(library, store);
    const flags = ["-Q", "project", "Mine"];
    const { differences, assuming } = await differencesFromCoq({ folder: space.folder, store, library, uris, flags });
    expect([uris.length, assuming]).toEqual([90, 79]);
    // Coq gives what lies behind `M : T := N` a name in M, and we name it where it is declared.
    expect(differences).toEqual({
      "Mine.Assumed.Resealed.fact": { onlyCoq: ["Mine.Assumed.Resealed.gap"], onlyWe: ["Mine.Assumed.Admits.gap"] },
    });

    const expected = {
      uses_open: ["open: admitted"],
      via_constructor: ["token: axiom"],
      via_guard: ["spin: unchecked"],
      via_positivity: ["Knot: unchecked"],
      via_universes: ["Big: unchecked", "big: unchecked"],
      via_uip: ["seq: axiom"],
      in_section: ["in_section: admitted"],
      "Cheats.fact": ["Cheats.fact: admitted"],
      "Declared.fact": ["Declared.fact: axiom"],
      "Hidden.fact": ["Hidden.gap: admitted"],
      "Open.own": ["Open.own: admitted"],
      "Open.fact": [],
      "Hide.fact": ["Hide.gap: admitted"],
    };
    for (const [name, assumptions] of Object.entries(expected))
      expect(await restsOn(space, `Assumed.${name}`), name).toEqual(assumptions);
  });

  test("an instance of a sealed functor is defined in a target by its hidden proof, and rests on nothing", async () => {
    const space = workspace();
    traced(
      space,
      {
        Sealed: `Inductive True : Prop := I.
Module Type FACT. Parameter fact : True. End FACT.
Module Proved. Lemma fact : True. Proof I. End Proved.
Module Pass (X : FACT) : FACT. Lemma fact : True. Proof X.fact. End Pass.
Module Good := Pass Proved.
Definition good : True := Good.fact.`,
      },
      ["-noinit"],
    );
    const report = space.run("convert", "traces", "--to", "lambdapi", "--out", "out");
    expect(report.problems).toEqual([]);
    expect(space.read("out/lambdapi/Sealed.lp")).toMatch(/Good\.impl\/fact\S* : .*\n {2}≔ \S*Proved\/fact/);
    expect(await restsOn(space, "Sealed.good")).toEqual([]);
    expect(await restsOn(space, "Sealed.good", "lambdapi")).toEqual([]);
    expect(space.command("query", "show", "Good.fact").stdout).not.toMatch(/^axiom/);
  });

  test("a proof of False without the guard check fails a night that allows no axiom, and keeps its body", () => {
    const space = workspace({
      "proofmill.yaml": "{ targets: lambdapi, site: true, packages: { mine: { path: traces, axioms: [] } } }",
    });
    const source = `Inductive False : Prop := . Inductive nat : Set := O | S (n : nat).
#[bypass_check(guard)] Fixpoint spin (n : nat) : False := spin n.
Definition absurd : False := spin O.`;
    traced(space, { Loop: source }, ["-noinit"]);
    const report = space.run("run");
    expect([report.status, outcomes(report)]).toEqual([1, { spin: "axiomatised" }]);
    expect(report.stderr).toContain("the unchecked declaration Mine.Loop.spin is not among the allowed axioms; 1 rest on it");
    expect(space.read("out/mine/lambdapi/Loop.lp")).toMatch(/symbol spin : .*\n {2}≔ /);
    expect(space.read("out/html/theory/Mine.Loop.html")).toMatch(/absurd<\/a> <span class="status doubt">rests on: unchecked/);
  });

  test.for([
    ["-type-in-type", ["Top.T: unchecked", "Top.id: unchecked"]],
    ["-impredicative-set", ["Top: axiom"]],
  ])("what is compiled with %s rests on that", async ([flag, expected]) => {
    const space = workspace();
    traced(space, { Top: "Definition T := forall A : Set, forall a : A, A. Definition id : T := fun A a => a." }, [
      "-noinit",
      flag,
    ]);
    space.run("import", "traces");
    const { results } = await query({ ask: "axioms", name: "id" }, { store: space.path(".proofmill") });
    expect(results.map(({ uri, kind }) => `${dotted(uri).slice("Mine.".length)}: ${kind}`)).toEqual(expected);
  });

  test("a primitive projection is a use of its field, in a statement, a body or a proof", () => {
    const space = workspace();
    const source = `Inductive nat : Set := O | S (n : nat). Inductive Is (n : nat) : Prop := is.
Set Primitive Projections. Record box := { size : nat; other : nat }.
Definition bigger (b : box) := S (size b).
Axiom stated : forall b, Is (size b).
Lemma proved : forall b : box, nat. Proof (fun b => size b).`;
    traced(space, { Proj: source }, ["-noinit"]);
    space.run("import", "traces");
    const said = (...words) => space.command("query", ...words).stdout.replaceAll("coq:/Mine?Proj?", "");
    expect([said("users", "size"), said("users", "other"), said("related", "^states", "size")]).toEqual([
      "bigger\nstated\nproved\n",
      "",
      "stated\n",
    ]);
    expect(said("show", "bigger")).toContain("S b.(size)");
  });
});
