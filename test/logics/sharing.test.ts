import fc from "fast-check";
import { expect, test } from "vitest";
import { dedukti } from "../../exporters/dedukti/index.ts";
import { SIGNATURE, wellTyped } from "../support/arbitraries.ts";
import { errorsOf, exported, library } from "../support/theories.ts";

const large = (leaf) => `${"(f a ".repeat(60)}${leaf}${")".repeat(60)}`;
const written = (text, settings) => exported(dedukti, library({ m: SIGNATURE + text }), settings).text;
const copies = (text) => text.split("f a (f a").length - 1;

test("sharing keeps every definition well typed and convertible with what it was", () => {
  let shared = 0;
  fc.assert(
    fc.property(wellTyped, wellTyped, (first, second) => {
      const text = written(`def c : A -> A -> A := ${first}. def d : A -> A -> A := ${second}.`);
      shared += Number(text.includes("def _s1 "));
      expect(
        errorsOf(
          `${text} def c' : A -> A -> A := ${first}. def d' : A -> A -> A := ${second}. #ASSERT c == c'. #ASSERT d == d'.`,
        ),
      ).toEqual([]);
    }),
    { numRuns: 100 },
  );
  expect(shared).toBeGreaterThan(50);
});

test("an open subterm is written once, although it recurs under other binders and in another proof", () => {
  const text = written(
    `thm t : A -> A := x : A => f ${large("x")} (all (y : A => ${large("x")})). thm u : A -> A := x : A => ${large("x")}.`,
  );
  expect(copies(text)).toBe(copies(large("x")));
  expect(text).toContain(":= x : A => f (_s1 x) (all (y : A => _s1 x)).");
});

test("a variable that only a parameter's type mentions is a parameter too, even when its name is hidden", () => {
  const body = large("(k (w : A => a))");
  const text = written(
    `K : A -> Type. def c := x : A => k : ((A -> A) -> A) => h : (P x -> A) => q : P x => x : A => f (f ${body} (h q)) (f ${body} (h q)).`,
  );
  expect(text).toMatch(/def _s\d := x : A => /);
  expect(errorsOf(text)).toEqual([]);
});

test("statements and small terms stay as they are", () => {
  const text = written(`c : P ${large("a")}. d : P ${large("a")}. def e := f (f a a) (f a a).`);
  expect(text).not.toContain("_s");
});

test("auxiliary names avoid the source's, and sharing can be switched off", () => {
  const source = `_s1 : A. def c := f ${large("a")} ${large("a")}.`;
  expect(written(source)).toContain("def c := f __s1 __s1.");
  expect(copies(written(source, { sharing: false }))).toBeGreaterThan(50);
});
