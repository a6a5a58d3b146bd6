import { describe, expect, test } from "vitest";
import {
  apply,
  arrow,
  assign,
  assignMorphism,
  compose,
  constant,
  faultsOf,
  identity,
  include,
  lambda,
  marked,
  objectionsTo,
  structure,
  sym,
  TYPE,
  theory,
  variable,
  view,
} from "../support/omdoc.ts";

const S = theory("S", constant("a", TYPE), constant("x", sym("S?a")));
const U = theory("U", constant("n", TYPE), constant("m", TYPE), constant("z", sym("U?n")), constant("o", sym("U?n")));
const toU = (name, element) => view(name, "S", "U", assign("[S]/a", sym("U?n")), assign("[S]/x", sym(element)));
const PAIR = theory("Pair", structure("l", "S"), structure("r", "S"));

test.each([
  ["it is declared twice", theory("T", constant("c", TYPE), constant("c", TYPE))],
  ["it is declared twice", theory("T", constant("s", TYPE), structure("s", "S"))],
  ["lies inside that of the structure s", theory("T", structure("s", "S"), constant("s/a", TYPE))],
  ["S?b is not declared", theory("T", include("S"), constant("c", sym("S?b")))],
  ["T?a is not declared", theory("T", include("S"), constant("c", sym("T?a")))],
  ["T?s/b is not declared", theory("T", structure("s", "S"), constant("c", sym("T?s/b")))],
  ["S?a cannot be seen from T", theory("T", structure("s", "S"), constant("c", sym("S?a")))],
  ["T?s is a structure, where a constant is needed", theory("T", structure("s", "S"), constant("c", sym("T?s")))],
  ["T?d is used before its declaration", theory("T", constant("c", sym("T?d")), constant("d", TYPE))],
  ["T?c mentions itself, which makes a cycle", theory("T", constant("c", TYPE, sym("T?c")))],
  ["T includes itself, which makes a cycle", theory("T", include("T"))],
  ["s copies T before that theory is complete", theory("T", structure("s", "T"))],
  ["module T/N is not declared", theory("T", include("T/N"))],
  ["T/N?c cannot be seen from T", theory("T", theory("N", constant("c", TYPE)), constant("d", sym("T/N?c")))],
  ["the view is partial: it gives no image for S?x", view("v", "S", "U", assign("[S]/a", sym("U?n")))],
  ["the view is partial: it gives no image for S?a, S?x", view("v", "S", "S")],
  ["no image for Pair?r/a, Pair?r/x", view("v", "Pair", "S", assignMorphism("[Pair]/l", "S", identity("S")))],
  ["the structure is partial", theory("T", marked('total="true"', structure("s", "S")))],
  [
    "the realization is partial: it gives no image for S?x",
    theory("T", marked('total="true"', include("S")), assign("[S]/a", TYPE)),
  ],
  ["it is assigned twice", toU("v", "U?z").replace("</view>", `${assign("[S]/x", sym("U?o"))}</view>`)],
  ["[S]/b is not in the domain, S", theory("T", structure("s", "S", assign("[S]/b", TYPE)))],
  ["S?x cannot be seen from U", toU("v", "S?x")],
  ["needs a morphism from S, and is given one from U", theory("T", include("U"), assignMorphism("s", "S", identity("U")))],
  ["needs a morphism into T, and is given one into U", theory("T", assignMorphism("s", "S", sym("w")))],
  [
    "a morphism into U cannot be followed by one from S",
    theory("T", include("U"), assignMorphism("s", "S", compose(sym("w"), sym("w")))),
  ],
  ["w is a view, where a theory is needed", theory("T", include("w"))],
])("it is named that %s", (message, module) => {
  expect(faultsOf(S, U, PAIR, toU("w", "U?z"), module)).toEqual([expect.stringContaining(message)]);
});

describe("the flat form", () => {
  const alias = '<constant name="[http://example.org/t?S]/a" alias="sort"/>';
  test.each([
    [
      "a deep assignment",
      view(
        "v",
        "Pair",
        "S",
        assignMorphism("[Pair]/l", "S", identity("S")),
        assign("[Pair]/r/a", sym("S?a")),
        assign("[Pair]/r/x", sym("S?x")),
      ),
    ],
    [
      "an included view",
      theory("T", include("S"), constant("y", sym("S?a"))),
      view("v", "T", "U", include("S", sym("w")), assign("[T]/y", sym("U?o"))),
    ],
    [
      "sharing",
      theory(
        "T",
        structure("s", "S"),
        structure("p", "Pair", assignMorphism("[Pair]/l", "S", sym("T?s"))),
        constant("c", sym("T?s/a"), sym("T?p/l/x")),
      ),
    ],
    ["an alias", theory("T", structure("s", "S", alias), constant("c", sym("T?sort"), sym("T?s/x")))],
    [
      "a nested theory",
      theory(
        "T",
        include("S"),
        theory("N", constant("y", sym("S?a"))),
        structure("n", "T/N"),
        constant("c", sym("S?a"), sym("T?n/y")),
      ),
    ],
    [
      "a nested view",
      theory("T", include("U"), toU("v", "U?z"), assignMorphism("s", "S", sym("T/v")), constant("c", sym("U?n"), sym("T?s/x"))),
    ],
    [
      "an implicit structure",
      theory("T", marked('implicit="true"', structure("s", "S")), constant("c", sym("T?s/a"), sym("S?x"))),
    ],
    ["a defined include", theory("T", include("U"), include("S", sym("w")), constant("c", sym("U?n"), sym("S?x")))],
    [
      "a realization",
      theory(
        "T",
        include("U"),
        marked('total="true"', include("S")),
        assign("[S]/a", sym("U?n")),
        assign("[S]/x", sym("U?z")),
        constant("c", sym("U?n"), sym("S?x")),
      ),
    ],
    [
      "a meta-morphism",
      theory("M:S", constant("f", arrow(sym("S?a"), sym("S?a")))),
      theory(
        "T",
        include("U"),
        structure("m", "M", include("S", sym("w"))),
        constant("c", sym("U?n"), apply(sym("T?m/f"), sym("U?z"))),
      ),
    ],
  ])("of %s checks", (_, ...modules) => {
    expect(objectionsTo(S, U, PAIR, toU("w", "U?z"), ...modules)).toEqual([]);
  });

  const SAME = theory("Same", structure("l", "S"), structure("r", "S", assignMorphism("[S]", "S", sym("Same?l"))));
  const [A, B] = [theory("A", include("S")), theory("B", include("S"))];
  test.each([
    ["an image of another type", view("v", "S", "U", assign("[S]/a", sym("U?m")), assign("[S]/x", sym("U?z")))],
    ["a structure's image of another type", theory("T", include("U"), structure("s", "S", assign("[S]/x", sym("U?z"))))],
    [
      "a realization of another type",
      theory("T", include("U"), marked('total="true"', include("S")), assign("[S]/a", sym("U?m")), assign("[S]/x", sym("U?z"))),
    ],
    [
      "morphisms that break the sharing of the domain",
      SAME,
      toU("o", "U?o"),
      view("v", "Same", "U", assignMorphism("[Same]/l", "S", sym("w")), assignMorphism("[Same]/r", "S", sym("o"))),
    ],
    [
      "included morphisms that disagree on a diamond",
      A,
      B,
      theory("D", include("A"), include("B")),
      toU("o", "U?o"),
      view("a", "A", "U", include("S", sym("w"))),
      view("b", "B", "U", include("S", sym("o"))),
      view("v", "D", "U", include("A", sym("a")), include("B", sym("b"))),
    ],
    [
      "an image that is not that of the definition",
      theory("T", include("S"), constant("y", sym("S?a"), sym("S?x"))),
      view("v", "T", "U", include("S", sym("w")), assign("[T]/y", sym("U?o"))),
    ],
    [
      "a constant left alone whose type is moved",
      theory("Y", include("S"), constant("y", sym("S?a"))),
      theory("T", include("Y")),
      theory("V", include("Y"), include("U")),
      view("v", "T", "V", include("S", sym("w"))),
    ],
    [
      "a function for an element",
      view("v", "S", "U", assign("[S]/a", sym("U?n")), assign("[S]/x", lambda("y", sym("U?n"), variable("y")))),
    ],
  ])("of %s is rejected", (_, ...modules) => {
    expect(faultsOf(S, U, toU("w", "U?z"), ...modules)).toEqual([]);
    expect(objectionsTo(S, U, toU("w", "U?z"), ...modules)).toEqual([expect.stringMatching(/expected|assertion/)]);
  });
});
