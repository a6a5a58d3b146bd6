import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { importLibrary, query } from "../../dist/pipeline/api.js";
import { CLOSE, OPEN } from "../../logics/display.ts";
import { compilePattern } from "../../pipeline/encyclopedia/pattern.ts";
import { traced, withCoq } from "../support/coq.ts";
import { LEMMAS, night } from "../support/night.ts";
import { STTFA } from "../support/sttfa.ts";
import { EXAMPLE, workspace } from "../support/workspace.ts";

const short = ({ results }) => results.map(({ uri }) => uri.replace(/^[^?]*\?/, ""));

describe("on the example", () => {
  const store = mkdtempSync(join(tmpdir(), "proofmill-test-"));
  beforeAll(() => importLibrary({ inputs: [EXAMPLE], store }));
  afterAll(() => rmSync(store, { recursive: true }));
  const ask = async (question) => short(await query(question, { store }));

  test("deps and users are inverse, directly and transitively", async () => {
    for (const transitive of [false, true]) {
      const deps = await ask({ ask: "deps", name: "plus_commutes", transitive });
      for (const name of deps) expect(await ask({ ask: "users", name, transitive })).toContain("nat?plus_commutes");
      expect(deps.includes("logic?Formula")).toBe(transitive);
    }
  });

  test.for<[string, string, string[]]>([
    ["includes", "nat", ["logic"]],
    ["^includes+", "logic", ["nat", "double"]],
    ["includes*", "nat", ["logic", "nat"]],
    ["declares/uses/^declares", "nat", ["logic", "nat"]],
    ["includes | ^includes", "nat", ["logic", "double"]],
    ["includes+ - includes/includes", "double", ["nat"]],
    ["^(includes/includes)", "logic", ["double"]],
  ])("the relation %s", async ([relation, name, expected]) => {
    expect(await ask({ ask: "related", relation, names: [name] })).toEqual(expected);
  });

  test("search goes by name, symbols and pattern", async () => {
    expect((await ask({ ask: "search", name: "plus" }))[0]).toBe("nat?plus");
    expect(await ask({ ask: "search", pattern: "eq (plus ?a ?b) (plus ?b ?a)" })).toEqual(["nat?plus_commutes"]);
    expect(await ask({ ask: "search", name: "commutes", symbols: ["nat.succ"] })).toEqual([]);
  });

  test.for([
    [{ ask: "show", name: "plus_comm" }, "these have that in their names"],
    [{ ask: "related", relation: "uses +/", names: ["nat"] }, "has its end where one of uses"],
    [{ ask: "search" }, "give a name"],
  ])("%o is refused", async ([question, message]) => {
    await expect(ask(question)).rejects.toThrow(message);
  });
});

test("axioms and why follow the proofs, and the index follows the catalogue", () => {
  const space = night();
  const said = (...words) => space.command("query", ...words).stdout.replaceAll("lib://main?", "");
  space.run("import", "base", "uses");
  expect([said("axioms", "three"), said("why", "three", "first"), said("why", "first", "three")]).toEqual([
    "logic?first\nlogic?step\n",
    "uses?three\nlemmas?two\nlemmas?one\nlogic?first\n",
    "",
  ]);
  space.write("base/lemmas.dk", LEMMAS.replace("first", "second"));
  space.run("import", "base", "uses");
  expect(JSON.parse(said("show", "lemmas.one", "--json")).results).toMatchObject([
    { kind: "theorem", statement: "Prf p", line: 1, axioms: ["logic?second"] },
  ]);
});

test("a hole is a whole subterm", () => {
  const marked = "[[[a * b] + c] = [([d + d])]]".replaceAll("[", OPEN).replaceAll("]", CLOSE);
  const fitting = ["_ + _ = _", "_*_", "?x + ?x", "_ = (d + _)", "_ * _ = _", "b + c", "?x * ?x"].filter((pattern) =>
    compilePattern(pattern)(marked),
  );
  expect(fitting).toEqual(["_ + _ = _", "_*_", "?x + ?x", "_ = (d + _)"]);
});

test("STT∀ is shown without its encoding", () => {
  const space = workspace(STTFA);
  space.run("import", ".");
  const { results } = JSON.parse(space.command("query", "search", "--pattern", "_ -> _", "--json").stdout);
  const statements = results.filter(({ uri }) => uri.includes("?fun?")).map(({ statement }) => statement);
  expect([statements.some((text) => text.includes("∀")), statements.filter((text) => /eps|etap|forall|impl/.test(text))]).toEqual(
    [true, []],
  );
});

withCoq("on Coq", () => {
  test("statements read as Coq's, and axioms are found through sections and seals", () => {
    const space = workspace();
    traced(space, {
      A: `Axiom choice : forall P : Prop, P \\/ ~ P.
Section S. Variable A : Type. Lemma same : forall (l : list A), length (app l nil) <> 2 + length l -> exists n, n <= 1. Proof. eauto. Qed. End S.
Module Type T. Axiom fact : True \\/ ~ True. End T.
Module M : T. Lemma fact : True \\/ ~ True. Proof. apply choice. Qed. End M.
Lemma last : True \\/ ~ True. Proof. exact M.fact. Qed.`,
    });
    space.run("import", "traces");
    expect(space.command("query", "show", "same").stdout).toContain(
      ": forall (A : Type) (l : list A), length (l ++ nil) <> 2 + length l -> exists n : nat, n <= 1\n",
    );
    expect(["same", "A.last"].map((name) => space.command("query", "axioms", name).stdout)).toEqual(["", "coq:/Mine?A?choice\n"]);
  });
});
