/** Truth before and after erasure, in strict finite models ("Semantics for Dependently-Typed HOL", section 3). */
import fc from "fast-check";
import { expect, test } from "vitest";
import { readableName } from "../../graph/names.ts";
import { BINDING, VARIABLE } from "../../graph/terms.ts";
import { Dhol } from "../../logics/dhol/syntax.ts";
import { erased, thf } from "../support/tptp.ts";

const [INDICES, ELEMENTS] = [
  [0, 1],
  [0, 1, 2],
];
const SIGNATURE = ["n: $tType", "i: n", "next: n > n", "a: n > $tType", "p: !> [N: n] : ((a @ N) > $o)"];

/** Equality needs no type: a function is a table over its own domain. */
function evaluator(terms, symbols) {
  const dhol = new Dhol(terms);
  const table = (entries) =>
    Object.assign((x) => entries.find(([key]) => `${key}` === `${x}`)[1], {
      toString: () => JSON.stringify(entries.map(String)),
    });
  const connectives = {
    "~": (p) => !p,
    "&": (p, q) => p && q,
    "|": (p, q) => p || q,
    "=>": (p, q) => !p || q,
    "=": (s, t) => `${s}` === `${t}`,
  };
  const value = (term, scope) => {
    const form = dhol.formOf(term);
    if (terms.shape(term) === VARIABLE) return scope.at(-1 - terms.variableIndex(term));
    if (terms.shape(term) === BINDING) {
      const [domain, body] = [value(terms.domain(term), scope), (x) => value(terms.body(term), [...scope, x])];
      if (form === "!" || form === "?") return form === "!" ? domain.every(body) : domain.some(body);
      if (form === "^") return table(domain.map((x) => [x, body(x)]));
      return domain.reduce((all, x) => all.flatMap((entries) => body(x).map((y) => [...entries, [x, y]])), [[]]).map(table);
    }
    const operands = terms
      .arguments(term)
      .slice(form === "@=" ? 1 : 0)
      .map((operand) => value(operand, scope));
    if (form === "$$refinement") return operands[0].filter(operands[1]);
    if (form !== "") return form === "$o" ? [false, true] : form === "$true" || connectives[form.replace("@", "")](...operands);
    const head = terms.head(term);
    return operands.reduce(
      (f, x) => f(x),
      terms.shape(head) === VARIABLE || terms.shape(head) === BINDING
        ? value(head, scope)
        : symbols[readableName(terms.symbolName(head).name)],
    );
  };
  return (constant) => value(dhol.formulaOf(constant), []);
}

/** A well-typed formula, from a supply of numbers. */
function formulaOf(numbers) {
  let at = 0;
  const pick = (choices) => choices[numbers[at++ % numbers.length] % choices.length];
  const formula = (depth, indices, elements, functions) => {
    const [index, name] = [pick(indices), `X${depth}`];
    const terms = [
      ...elements,
      ...functions.flatMap(([f, from, to]) => elements.flatMap(([x, of]) => (of === from ? [[`(${f} @ ${x})`, to]] : []))),
    ];
    const alike = (some, [, ...type]) => pick(some.filter(([, ...other]) => `${other}` === `${type}`))[0];
    const atoms = [
      () => `${index} = ${pick(indices)}`,
      ...terms.flatMap((term) => [() => `p @ ${term[1]} @ ${term[0]}`, () => `${term[0]} = ${alike(terms, term)}`]),
      ...functions.map((f) => () => `${f[0]} = ${alike(functions, f)}`),
    ];
    if (depth === 0) return `(${pick(atoms)()})`;
    const inner = (more = [], element = [], f = []) =>
      formula(depth - 1, [...indices, ...more], [...elements, ...element], [...functions, ...f]);
    const [quantifier, range] = [pick(["!", "?"]), pick(indices)];
    return `(${pick([
      () => `~ ${inner()}`,
      () => `${inner()} ${pick(["&", "|", "=>"])} ${inner()}`,
      () => `${quantifier} [${name}: n] : ${inner([name, `(next @ ${name})`])}`,
      () => `${quantifier} [${name}: a @ ${index}] : ${inner([], [[name, index]])}`,
      () => `${quantifier} [${name}: $$refinement @ (a @ ${index}) @ (p @ ${index})] : ${inner([], [[name, index]])}`,
      () =>
        `${quantifier} [${name}: (a @ ${index}) > (a @ ${range})] : ${inner([], [], functions.length < 2 ? [[name, index, range]] : [])}`,
    ])()})`;
  };
  return formula(3, ["i"], [], []);
}

const twice = (arbitrary) => fc.tuple(arbitrary, arbitrary);
const models = fc.record({
  fibres: twice(fc.subarray(ELEMENTS)),
  holds: twice(fc.subarray(ELEMENTS)),
  next: twice(fc.constantFrom(...INDICES)),
});

test.for([true, false])("a formula is true in a model just if its erasure is; shortcut: %s", (shortcut) => {
  const seen = new Set();
  fc.assert(
    fc.property(fc.array(fc.nat(1000), { minLength: 24, maxLength: 24 }), models, (numbers, { fibres, holds, next }) => {
      const { problem, theory, errors, obligations } = erased(thf(SIGNATURE, `?- ${formulaOf(numbers)}`), { shortcut });
      expect([errors, obligations]).toEqual([[], []]);
      const common = { n: INDICES, i: 0, next: (x) => next[x], p: (x) => (u) => holds[x].includes(u) };
      const before = evaluator(problem.terms, { ...common, a: (x) => fibres[x] })(problem.declarations.at(-1));
      const after = evaluator(theory.terms, {
        ...common,
        a: ELEMENTS,
        "n/per": (x) => (y) => x === y,
        "a/has": (x) => (u) => fibres[x].includes(u),
        "a/per": (x) => (u) => (v) => u === v && fibres[x].includes(u),
      });
      const formulas = theory.declarations.filter((each) => each.attributes.some(({ key }) => key === "role"));
      expect(formulas.map(after)).toEqual([...formulas.slice(1).map(() => true), before]);
      seen.add(before);
    }),
    { numRuns: 150 },
  );
  expect(seen.size).toBe(2);
});
