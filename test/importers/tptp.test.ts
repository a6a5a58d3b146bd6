import fc from "fast-check";
import { expect, test } from "vitest";
import { erased, readTptp, thf } from "../support/tptp.ts";
import { outcomes, workspace } from "../support/workspace.ts";

test.for([
  ["CNF", "cnf(a, axiom, p(X) | ~ q(X, Y))."],
  ["FOF", "fof(a, axiom, ! [X] : p(X))."],
  ["TF0", "tff(a, type, f: ($i * $int) > $o)."],
  ["TF1", "tff(a, type, f: !> [A: $tType] : (A > A))."],
  ["TH0", "thf(a, type, f: ($i > $o) > $o)."],
  ["TH1", "thf(a, type, list: $tType > $tType)."],
  ["DHF", "thf(a, type, vector: $i > $tType)."],
])("the meta-theory is the least dialect: %s", ([dialect, text]) => {
  expect(readTptp(text).theory.meta).toBe(`proofmill://logics?${dialect}`);
});

test("a comment ends at a carriage return too", () => {
  expect(readTptp("% note\rtff(a, type, f: $i).\r").theory.declarations).toMatchObject([{ name: "f" }]);
});

test("a clause is closed, and its symbols get their default types", () => {
  expect(erased("cnf(c, negated_conjecture, p(f(X), Y) | X != a, file('x', c), [status(thm)]).").text).toBe(
    `thf(f_type, type, f: $i > $i).
thf(p_type, type, p: $i > $i > $o).
thf(a_type, type, a: $i).
thf(c, negated_conjecture, (! [X: $i, Y: $i] : ((p @ (f @ X) @ Y) | (X != a)))).
`,
  );
});

test.for([
  ["thf(a, axiom, ! [X: $o] : X = X).", "! [X: $o] : (X = X)"],
  ["thf(t, type, p: $o). thf(a, axiom, ~ @ p).", "(~ p)"],
  ["fof(fof, axiom, thf(include)).", "thf @ include"],
  ["fof(a, axiom, 'it\\'s'(\"x\") & p & p(p1)).", "('it\\'s' @ \"x\") & p & (p_arity1 @ p1)"],
  ["tff(a, axiom, $less($sum(1/2, -3/4), $to_rat(2.5e1))).", "$less @ ($sum @ 1/2 @ -3/4) @ ($to_rat @ 2.5e1)"],
  ["thf(t, type, p: $i > $o). thf(a, axiom, (!! @ p) & (?? @ $i @ p)).", "(! [X: $i] : (p @ X)) & (? [X: $i] : (p @ X))"],
  ["thf(t, type, f: ($o > $o > $o) > $o). thf(a, axiom, f @ (&)).", "f @ (^ [X: $o, X_1: $o] : (X & X_1))"],
])("%s is read", ([text, formula]) => {
  const result = erased(text);
  expect([result.errors, result.text]).toEqual([[], expect.stringContaining(formula)]);
});

test.for([
  ["tff(a, axiom, $ite(p, q, r)).", "a conditional ($ite) is outside"],
  ["thf(a, axiom, {$box} @ p).", "a non-classical connective ({) is outside"],
  ["tcf(a, axiom, p).", "this language (tcf) is outside"],
  ["fof(a, axiom, p & q | r).", "different connectives need brackets"],
  ["fof(a, axiom, p(X)).", "the variable X is not bound"],
  ["fof(a, axiom, “p”).", "unexpected character"],
  ["thf(a, axiom, undeclared).", "undeclared is not declared"],
])("%s is refused, and what follows is kept", ([text, message]) => {
  const result = erased(`${text}\nfof(next, axiom, kept).`);
  expect([result.errors[0], result.text]).toEqual([
    expect.stringContaining(message),
    expect.stringContaining("thf(next, axiom, (kept))"),
  ]);
});

test("writing what was written changes nothing", () => {
  const { formula } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("X", "Y", "a", "'B c'"),
      fc.tuple(tie("term"), tie("term")).map((parts) => `f(${parts})`),
    ),
    formula: fc.oneof(
      { maxDepth: 5 },
      fc.tuple(tie("term"), fc.constantFrom("=", "!="), tie("term")).map((parts) => parts.join(" ")),
      tie("term").map((term) => `p(${term})`),
      tie("formula").map((inner) => `~ (${inner})`),
      fc
        .tuple(fc.constantFrom("!", "?"), fc.constantFrom("X", "Y"), tie("formula"))
        .map(([q, x, body]) => `${q} [${x}] : (${body})`),
      fc
        .tuple(tie("formula"), fc.constantFrom("&", "|", "=>", "<=", "<=>", "<~>", "~&", "~|"), tie("formula"))
        .map(([l, c, r]) => `(${l}) ${c} (${r})`),
    ),
  }));
  const nameless = (text) => text.replace(/\b[XY](_\d+)*\b/g, "V");
  fc.assert(
    fc.property(formula, (text) => {
      const once = erased(`fof(a, conjecture, ! [X, Y] : (${text})).`);
      const twice = erased(once.text);
      expect([once.errors, twice.errors, nameless(twice.text)]).toEqual([[], [], nameless(once.text)]);
    }),
  );
});

test("polymorphism stays as it is in TH1, and is copied for TH0", () => {
  const text = thf(
    "box: $tType > $tType",
    "put: !> [A: $tType] : (A > (box @ A))",
    "! [A: $tType, X: A] : ((put @ A @ X) = (put @ A @ X))",
    "?- ? [X: $o] : ((put @ $o @ X) = (put @ $o @ $true))",
  );
  expect(erased(text, { dialect: "th1" }).text).toContain("put: !> [A: $tType] : (A > (box @ A))");
  expect(erased(text).text).toContain("axiom, (! [X: $o] : ((put_o @ X) = (put_o @ X)))");
  expect(erased(thf("?- ? [A: $tType] : $false")).errors[0]).toContain("--dialect th1");
});

test("includes are found beside the file and under -I, see what came before them, and may select", () => {
  const space = workspace({
    "problems/p.p": "include('Axioms/types.ax').\ninclude('local.ax', [kept]).\ninclude('gone.ax').\nthf(goal, conjecture, p).",
    "root/Axioms/types.ax": "thf(t, type, p: $o).",
    "problems/local.ax": "thf(kept, axiom, p). thf(dropped, axiom, ~ p).",
  });
  const result = space.run("convert", "problems/p.p", "-I", "root", "--to", "tptp,omdoc,opentheory,dedukti", "--out", "out");
  expect([outcomes(result), result.problems.filter(({ severity }) => severity === "error")]).toEqual([
    {},
    [expect.objectContaining({ line: 3, message: expect.stringMatching(/gone.ax is missing.*\$TPTP/) })],
  ]);
  expect(space.read("out/tptp/p.p").replace(/^%.*\n/, "")).toBe(
    "thf(t, type, p: $o).\nthf(kept, axiom, (p)).\nthf(goal, conjecture, (p)).\n",
  );
});
