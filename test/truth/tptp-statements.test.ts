/** What a TPTP problem keeps apart stays apart when it is stated in higher-order logic. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { readableName } from "../../graph/names.ts";
import { VARIABLE } from "../../graph/terms.ts";
import { findConstant } from "../../graph/theory.ts";
import { rewrite } from "../../graph/traversal.ts";
import { thf as stage } from "../../translators/thf/index.ts";
import { erased, thf } from "../support/tptp.ts";

const stated = (text, settings = {}) => stage.translate(erased(text, settings).theory);
const namesOf = ({ theory }) => theory.declarations.flatMap((each) => (each.kind === "constant" ? readableName(each.name) : []));

/** For each bound variable that occurs in the constant `goal`, how many binders lie outside its own. */
function levelsInGoal(theory) {
  const { terms } = theory;
  const levels = new Set();
  rewrite(terms, findConstant(theory, "goal").type, (term, depth) => {
    if (terms.shape(term) === VARIABLE) levels.add(depth - 1 - terms.variableIndex(term));
    return undefined;
  });
  return [...levels];
}

test("X1 at depth 0 and X at depth 10 stay two variables", () => {
  const { theory } = stated("fof(goal, conjecture, ! [X1, B, C, D, E, F, G, H, I, J, X] : X1 = X).");
  expect(levelsInGoal(theory)).toEqual([0, 10]);
});

test("each variable keeps its binder, whatever the binders are called", () => {
  const names = fc.array(fc.constantFrom("X", "X1", "X11", "X_", "X1_", "X1_1", "X0"), { minLength: 12, maxLength: 24 });
  fc.assert(
    fc.property(names, (bound) => {
      const visible = [...new Set(bound)];
      const { theory } = stated(`fof(goal, conjecture, ! [${bound}] : p(${visible})).`);
      expect(levelsInGoal(theory)).toEqual(visible.map((name) => bound.lastIndexOf(name)));
    }),
    { seed: 16, numRuns: 200 },
  );
});

test("a type that is called '$i' is not the type of individuals", () => {
  const translation = stated("thf(t, type, '$i': $tType). thf(goal, conjecture, ! [X: '$i', Y: $i] : $true).");
  expect([translation.findings, namesOf(translation)]).toEqual([[], ["$i", "$i'", "goal"]]);
});

test("a constant is refused if its type does not tell its instances apart", () => {
  const text = thf("finite: !> [A: $tType] : $o", "(finite @ $o) & ~ (finite @ $i)");
  const translation = stated(text, { dialect: "th1" });
  expect([translation.findings[0].message, namesOf(translation)]).toEqual([expect.stringContaining("identify"), []]);
});

test("description is not choice", () => {
  const translation = stated(thf("(@- [X: $o] : $true) != (@+ [X: $o] : $true)"), { dialect: "th1" });
  expect([translation.findings, namesOf(translation)]).toEqual([[], ["description/operator", "description/law", "f0"]]);
});
