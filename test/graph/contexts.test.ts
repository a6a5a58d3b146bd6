import fc from "fast-check";
import { expect, test } from "vitest";
import { Contexts, EMPTY_CONTEXT } from "../../graph/contexts.ts";
import { Terms } from "../../graph/terms.ts";
import { looseVariables } from "../../graph/traversal.ts";
import { checkLast, library } from "../support/theories.ts";

/** An entry is the indices that its type mentions, and the number of binders that they stand under there. */
const entry = fc.tuple(fc.array(fc.nat(60), { maxLength: 2 }), fc.nat(3));

function termOf(terms, [indices, binders], scope) {
  const head = terms.symbol("m", "f");
  const variables = scope === 0 ? [] : indices.map((index) => terms.variable((index % scope) + binders));
  const label = terms.label(head, "x");
  return Array.from({ length: binders }).reduce((body) => terms.binding(label, head, body), terms.apply(head, variables));
}

test("the visible part of a context has each variable that a term needs, with its type and under its index", () => {
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 70, size: "max" }), entry, (entries, subject) => {
      const terms = new Terms();
      const contexts = new Contexts(terms);
      const domains = entries.map((each, scope) => termOf(terms, each, scope));
      const whole = domains.reduce((outer, domain) => contexts.extend(outer, domain), EMPTY_CONTEXT);
      const term = termOf(terms, subject, entries.length);
      const needed = looseVariables(terms, term);
      for (const index of needed)
        for (const other of looseVariables(terms, domains.at(-1 - index))) needed.add(index + 1 + other);
      const seen = [];
      for (let rest = contexts.visibleTo(whole, term); rest !== EMPTY_CONTEXT; rest = contexts.outerOf(rest))
        seen.push(contexts.domainOf(rest));
      for (const index of needed) expect(seen[index]).toBe(domains.at(-1 - index));
      if (entries.length < 28) expect(seen.filter(Boolean)).toHaveLength(needed.size);
    }),
  );
});

test.each([0, 30, 31, 40])(
  "a binding that is well typed once is refused where a variable %i binders away has another type",
  (gap) => {
    const between = "z : A => ".repeat(gap);
    const text = `A : Type. B : Type. f : A -> A.
    def good := x : A => ${between} y : A => f x.
    def bad := x : B => ${between} y : A => f x.`;
    const { last, lookup } = library({ m: text });
    expect(checkLast({ last, lookup }).findings.map(({ declaration }) => last.declarations[declaration].name)).toEqual(["bad"]);
  },
);

test("a subterm under exponentially many chains of binders that it does not mention is typed once", () => {
  const { last, lookup } = library({ m: "A : Type. B : Type. two : (A -> A) -> (B -> A) -> A. def t := x : A => x." });
  const { terms } = last;
  const [a, b, two] = ["A", "B", "two"].map((name) => terms.symbol(last.uri, name));
  const tower = last.declarations.at(-1);
  const label = terms.labelOf(tower.definiens);
  let body = terms.variable(25);
  for (let floor = 0; floor < 25; floor++)
    body = terms.apply(two, [terms.binding(label, a, body), terms.binding(label, b, body)]);
  const declarations = last.declarations.with(-1, { ...tower, definiens: terms.binding(label, a, body) });
  expect(checkLast({ last: { ...last, declarations }, lookup }, { budget: 10_000 }).findings).toEqual([]);
});

test("what a rule's left side says of one variable is not taken for another of the same type", () => {
  const findingsWith = (inner) =>
    checkLast(
      library({
        m: `N : Type. z : N. V : N -> Type. v : V z. use : n : N -> V n -> N.
          two : (N -> N) -> (N -> N -> N) -> N. def g : n : N -> V n -> N.
          [n] g n v --> two (w : N => use n v) (m : N => w : N => use ${inner} v).`,
      }),
    ).findings.filter(({ severity }) => severity === "error");
  expect([findingsWith("n").length, findingsWith("m").length]).toEqual([0, 1]);
});
