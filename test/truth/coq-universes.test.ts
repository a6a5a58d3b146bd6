/** What Coq says of the types of one universe is not assumed of larger types. */
import { expect, test } from "vitest";
import { traced, withCoq } from "../support/coq.ts";
import { workspace } from "../support/workspace.ts";

/** No `Set` covers `V`. `W` is larger still than the types that `larger` is about. */
const BIG = `
  Inductive V : Type := sup : forall A : Set, (A -> V) -> V.
  Definition mem (x y : V) : Prop := match y with sup A f => exists a, x = f a end.
  Lemma irrefl : forall x, ~ mem x x.
  Proof. induction x as [A f IH]. intros [a E]. apply (IH a). rewrite <- E. exists a. exact E. Qed.
  Lemma large : forall (A : Set) (f : A -> V), ~ forall v, exists a, f a = v.
  Proof. intros A f H. destruct (H (sup A f)) as [a E]. apply (irrefl (sup A f)). exists a. symmetry. exact E. Qed.
  Lemma hard : forall n : nat, n + 0 = n.
  Proof. pose proof large as L. induction n; simpl; congruence. Qed.

  Lemma of_set : forall B : Set, B -> True. Proof. pose proof large as L. trivial. Qed.
  Lemma of_type : forall B : Type, B -> True. Proof. pose proof large as L. trivial. Qed.

  Axiom marked : forall A : Type, A -> Prop.
  Axiom small : forall (A : Set) (x : A), marked A x.
  Lemma shapes : forall a b c d e,
    marked (option nat) a -> marked (nat -> nat) b -> marked (option V) c -> marked (nat -> V) d -> marked Prop e -> True.
  Proof. pose proof small as S. trivial. Qed.

  Universe low.
  Inductive W : Type := top : forall A : Type@{low}, (A -> W) -> W.
  Axiom larger : forall (A : Type@{low}) (f : A -> W), ~ forall w, exists a, f a = w.
  Lemma two_levels : forall v : V, True. Proof. pose proof larger as L. trivial. Qed.`;

withCoq("a lemma's problem", () => {
  test("has an axiom only at the types that lie in its universe", () => {
    const space = workspace();
    expect(traced(space, { Big: BIG }).status).toBe(0);
    const lemmas = ["hard", "of_set", "of_type", "shapes", "two_levels"].map((name) => `Big.${name}`);
    space.run("convert", "traces", "--only", ...lemmas, "--to", "tptp", "--out", "out");
    /** What `pattern` finds in each copy of an axiom. */
    const copies = (lemma, axiom, pattern) =>
      space
        .read(`out/tptp/Big.${lemma}.p`)
        .split("\n")
        .filter((line) => line.startsWith(`thf(big_${axiom}_instance`))
        .map((line) => pattern.exec(line)[1])
        .sort();
    const domain = /\[F: (\S+) >/;
    expect(copies("hard", "large", domain)).toEqual(["$i", "datatypes_nat"]);
    expect(copies("of_set", "large", domain)).toEqual(["$i", "type_1"]);
    expect(copies("of_type", "large", domain)).toEqual(["$i"]);
    expect(copies("two_levels", "larger", domain)).toEqual(["$i", "$o", "big_V"]);
    expect(copies("shapes", "small", /big_marked_(\w+)/)).toEqual(["Datatypes_option_Datatypes_nat", "fun_Datatypes_nat"]);

    // These two targets keep type variables, and have no universes.
    const only = ["convert", "traces", "--only", "Big.hard", "--out", "out"];
    const th1 = space.run(...only, "--to", "tptp", "--dialect", "th1");
    expect([th1.status, th1.stderr]).toEqual([0, expect.stringContaining("Big/large is left out of TH1")]);
    expect(space.read("out/tptp/Big.hard.p")).not.toContain("large");
    const pvs = space.run(...only, "--via", "pvs", "--to", "dedukti");
    expect([pvs.status, pvs.stderr]).toEqual([0, expect.stringContaining("Big/large is left out of PVS-Cert")]);
    expect(Object.values(space.snapshot("out/dedukti")).join("")).not.toContain("large");
  });
});
