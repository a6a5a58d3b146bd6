import { expect, test } from "vitest";
import { query } from "../../dist/pipeline/api.js";
import { coqSource, editTrace, traced, withCoq } from "../support/coq.ts";
import { workspace } from "../support/workspace.ts";

const CONVERT = ["convert", "traces", "--to", "dedukti", "--out", "out", "--jobs", "1"];
const pathOf = (uri) => uri.replace(/^coq:\/Mine\?\w+[?/]/, "").replace("?", "/");

/** The outcome of each declaration that is not `ok`, with the kind of assumption that it is. */
const losses = ({ problems }) =>
  Object.fromEntries(
    problems
      .filter(({ outcome }) => outcome)
      .map(({ declaration, outcome, assumption }) => [pathOf(declaration), `${outcome}, ${assumption}`]),
  );

/** Each constant of a Dedukti file with a compound name: `def` if it unfolds, `thm` if it is opaque, and else `axiom`. */
const formsIn = (text) =>
  Object.fromEntries(
    [...text.matchAll(/^(?:(def|thm) )?\{\|(\S+)\|\}/gm)].map(([, keyword, name]) => [name, keyword ?? "axiom"]),
  );

async function restsOn(space, name, target) {
  const { results } = await query({ ask: "axioms", name, target }, { store: space.path(".proofmill") });
  return results.map(({ uri, kind }) => `${pathOf(uri)}: ${kind}`);
}

withCoq("a sealed module in λΠ", () => {
  test("each field is given by the hidden one, and unfolds only if the type of another needs that", async () => {
    const space = workspace();
    traced(space, { Sealed: coqSource("Sealed") }, ["-noinit"]);
    const report = space.run(...CONVERT);
    expect(losses(report)).toEqual({ "Unfinished.impl/n": "axiomatised, admitted" });
    expect(report.declarations.total).toBe(221);
    const text = space.read("out/dedukti/Sealed.dk");
    expect(formsIn(text)).toMatchObject({
      "Named/t": "def",
      "Named/start": "def",
      "Named/spare": "thm",
      "Named/starts_low": "thm",
      "Rewrapped/spare": "thm",
      "Data/leaf": "def",
      "Proofs/given": "def",
      "Proofs/is_refl": "thm",
      "Locked/double!key": "thm",
      "Locked/next!key": "thm",
      "Locked/unlock": "thm",
      "Assumed/n": "thm",
      "Assumed.impl/n": "axiom",
    });
    expect(text).toMatch(/\{\|Resealed\/leaf\|\}[^=]*:=\s+\{\|Data\.impl\/leaf\|\}/);
    expect(text).toMatch(/def \{\|Locked\/double\|\}[^.]*(\.\S[^.]*)*\{\|Locked\/double!key\|\}/);
    for (const target of [undefined, "dedukti"]) {
      expect(await restsOn(space, "Sealed.included", target)).toEqual([]);
      expect(await restsOn(space, "Nested.is_one", target)).toEqual([]);
      expect(await restsOn(space, "Assumed.n", target)).toEqual(["Assumed.impl/n: axiom"]);
      expect(await restsOn(space, "Sealed.unfinished", target)).toEqual(["Unfinished.impl/n: admitted"]);
    }

    const some = space.run(...CONVERT, "--only", "Sealed/Rewrapped?spare", "taken_apart");
    expect(losses(some)).toEqual({});
    const written = Object.keys(formsIn(space.read("out/dedukti/Sealed.dk")));
    expect(written).toEqual(expect.arrayContaining(["Wrapped.impl/spare", "Body.impl/spare", "Data.impl/leaf"]));
    expect(written).not.toContain("Body.impl/start");
  });

  test("a hidden proof that is refused is what the field rests on, and a field that is not implemented stays an axiom", async () => {
    const space = workspace();
    const source = `Inductive True : Prop := I. Inductive False : Prop := .
Module Type FACT. Parameter fact : True. End FACT.
Module Wrong : FACT. Lemma fact : True. Proof I. End Wrong.
Module Type DATA. Inductive t : Prop := make (x : True). End DATA.
Module Other. Inductive t : Prop := make (x : False). End Other.
Module Right. Inductive t : Prop := make (x : True). End Right.
Module Forged : DATA := Right.`;
    traced(space, { Forged: source }, ["-noinit"]);
    editTrace(space, "Forged", (line, label) => {
      if (label === "fact" && "proof" in line) line.proof = line.type;
      if (line.end === "Forged") line.definition.module[1] = "Other";
    });
    const report = space.run(...CONVERT);
    expect(losses(report)).toMatchObject({
      "Wrong.impl/fact": "axiomatised, unchecked",
      "Forged/make": "axiomatised, unchecked",
    });
    expect(losses(report)).not.toHaveProperty("Wrong/fact");
    expect(await restsOn(space, "Wrong.fact", "dedukti")).toEqual(["Wrong.impl/fact: unchecked"]);
    expect(formsIn(space.read("out/dedukti/Forged.dk"))).toMatchObject({ "Forged/t": "axiom", "Forged/make": "axiom" });
  });
});
