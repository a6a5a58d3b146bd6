import { expect, test } from "vitest";
import { CLASSICAL, CONSTRUCTIVE, sampled, THEOREMS } from "../support/deduction.ts";
import { STTFA } from "../support/sttfa.ts";
import { workspace } from "../support/workspace.ts";

test("classical and constructive libraries stand side by side with no axiom of logic, and each theorem has its fragment", () => {
  const space = workspace({
    "in/classical.dk": CLASSICAL + THEOREMS + sampled(60),
    "in/constructive.dk": `${CONSTRUCTIVE} thm own (p : Form) : Pf (to p p) := toI p p (x => x).`,
    ...Object.fromEntries(Object.entries(STTFA).map(([name, text]) => [`in/${name}`, text])),
  });
  const { status, problems, fragments } = space.run("convert", "in", "--via", "ecumenical", "--to", "dedukti", "--out", "out");
  expect([status, problems]).toEqual([0, []]);
  expect(Object.fromEntries(Object.entries(fragments).map(([uri, fragment]) => [uri.split("?").at(-1), fragment]))).toMatchObject(
    {
      stable: "classical propositional",
      decided: "classical higher-order",
      self: "constructive propositional",
      close: "constructive first-order",
      own: "constructive propositional",
      back: "constructive polymorphic higher-order",
    },
  );
  const axioms = (module) => space.read(`out/dedukti/${module}.dk`).match(/^\w+(?= :)/gm) ?? [];
  expect([axioms("classical"), axioms("constructive"), axioms("logic")]).toEqual([
    ["point", "here", "near", "anywhere", "same"],
    [],
    [],
  ]);

  space.write(
    "out/dedukti/claims.dk",
    `#ASSERT classical.self : p : ecumenical.Prop -> ecumenical.Prf_c (ecumenical.imp_c p p).
     #ASSERT constructive.own : p : ecumenical.Prop -> ecumenical.Prf (ecumenical.imp p p).
     #ASSERT classical.close : ecumenical.Prf (classical.near classical.here).`,
  );
  expect(space.run("check", "out/dedukti").problems).toMatchObject([{ file: expect.stringContaining("claims"), line: 3 }]);
});
