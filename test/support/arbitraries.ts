/** Random terms as plain trees, which tests can reason about without the code under test. */
import fc from "fast-check";
import { APPLICATION, BINDING, NONE, VARIABLE } from "../../graph/terms.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";

/** Names that are keywords, numerals, signs or clashes in one target or another. */
export const AWKWARD_NAMES = [
  "a",
  "x",
  "x_1",
  "0",
  "type",
  "set",
  "+",
  "{|+|}",
  "{|a|}",
  "injective",
  "λ",
  "a b",
  '<&">',
  "?m",
  "-x",
  "_s1",
  "a/b",
  "é",
];

export const tree = fc.letrec((tie) => ({
  tree: fc.oneof(
    { depthSize: "small", withCrossShrink: true },
    fc.record({ variable: fc.nat(3) }),
    fc.record({ symbol: fc.constantFrom(...AWKWARD_NAMES) }),
    fc.record({ operator: tie("tree"), argument: tie("tree") }),
    fc.record({
      binder: fc.constantFrom("pi", "lambda"),
      name: fc.constantFrom(...AWKWARD_NAMES, "_"),
      domain: tie("tree"),
      body: tie("tree"),
    }),
    fc.record({ binder: fc.constant("lambda"), name: fc.constantFrom("x", "y"), body: tie("tree") }),
  ),
})).tree;

/** With `depth`, a variable that would be loose becomes a symbol. */
export function build(terms, node, module = "?m", depth = Number.POSITIVE_INFINITY) {
  const part = (child, binders = 0) => build(terms, child, module, depth + binders);
  if ("variable" in node) return node.variable < depth ? terms.variable(node.variable) : terms.symbol(module, "a");
  if ("symbol" in node) return terms.symbol(module, node.symbol);
  if ("operator" in node) return terms.application(part(node.operator), part(node.argument));
  const label = terms.label(new LambdaPi(terms)[node.binder], node.name);
  return terms.binding(label, node.domain ? part(node.domain) : NONE, part(node.body, 1));
}

/** A term up to the names of bound variables. `rename` maps the names of symbols. */
export function shapeOf(terms, term, rename = (name) => name) {
  const part = (child) => shapeOf(terms, child, rename);
  if (term === NONE) return "-";
  if (terms.shape(term) === VARIABLE) return `#${terms.variableIndex(term)}`;
  if (terms.shape(term) === APPLICATION) return `(${part(terms.operator(term))} ${part(terms.argument(term))})`;
  if (terms.shape(term) === BINDING)
    return `[${terms.symbolName(terms.binder(term)).name} ${part(terms.domain(term))} ${part(terms.body(term))}]`;
  return JSON.stringify(rename(terms.symbolName(term).name));
}

/** A signature, and the text of random terms of type `A` over it, in which large subterms recur under different binders. */
export const SIGNATURE = `A : Type. P : A -> Type. a : A. b : A. f : A -> A -> A. all : (A -> A) -> A.
some : x : A -> (P x -> A) -> A. use : x : A -> P x -> A.
`;

export const wellTyped = fc.array(fc.tuple(fc.nat(6), fc.nat(), fc.nat()), { minLength: 10, maxLength: 40 }).map((steps) => {
  const pool = ["a", "b", "x", "y"];
  for (const [kind, first, second] of steps) {
    const [s, t] = [pool.at(-1 - (first % Math.min(pool.length, 3))), pool[second % pool.length]];
    const forms = [
      `(f ${s} ${t})`,
      `(f ${s} ${s})`,
      `(all (x : A => f ${s} x))`,
      `(all (y => f ${s} ${t}))`,
      `((y : A => f ${s} y) ${t})`,
      `(some x (p : P x => all (y : A => f ${s} (f ${s} (use x p)))))`,
      `(f ${s} (all (z : A => ${s})))`,
    ];
    if (forms[kind].length < 20_000) pool.push(forms[kind]);
  }
  return `x : A => y : A => ${pool.at(-1)}`;
});
