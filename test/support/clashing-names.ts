/** Random terms of one base type whose binders are named so as to capture something, if a printer lets them. */
import fc from "fast-check";
import { APPLICATION, BINDING, LITERAL, NONE, Terms, VARIABLE } from "../../graph/terms.ts";
import { LAMBDA_PI, LambdaPi, trait } from "../../logics/lambda-pi/syntax.ts";

/** The names of one group clash with each other in some target: as they are, once numbered, once escaped, or once capitalised. */
const GROUPS = [
  ["x", "X", "x_1", "X_1", "x_2", "x_1_1"],
  ["x", "x0", "x1", "x2", "x10", "x11", "X1", "X10"],
  ["a b", "a_b", "a.b", "a\\.b", "A_b", "a/b", "a%2Fb", "a\tb", "{|a_b|}"],
  ["_", "{|_|}", "x", "X_", "_s1", "_2"],
  ["1", "v1", "X1", "{|1|}", "-1", "?1", "+a"],
  ["Type", "{|Type|}", "TYPE", "def", "in", "let", "λ", "->", "injective", "rule"],
  ["é", "è", "X_", '<&">', "'", "$x", "a|}"],
  ["f", "all", "A", "P", "F", "m", "g"],
];

const groupWithConstants = fc
  .constantFrom(...GROUPS)
  .chain((group) => fc.tuple(fc.constant(group), fc.subarray(group, { minLength: 1 })));

/**
 * A case has the `names` of its constants, the names of three `outer` variables, and a `body`. The body is a constant, a variable by
 * its de Bruijn index, a `pair`, or a `binder`. An index that is too large is taken modulo the number of variables in scope.
 */
export const clashingCase = groupWithConstants.chain(([group, names]) => {
  const name = fc.constantFrom(...group);
  const { term } = fc.letrec((tie) => ({
    term: fc.oneof(
      { maxDepth: 5 },
      fc.record({ variable: fc.nat(40) }),
      fc.record({ constant: fc.constantFrom(...names) }),
      fc.record({ pair: fc.tuple(tie("term"), tie("term")) }),
      fc.record({ binder: name, body: tie("term") }),
    ),
  }));
  // Under a run of binders, a chain of pairs mentions many of them.
  const deep = fc
    .tuple(fc.array(name, { maxLength: 30, size: "max" }), fc.array(term, { minLength: 3, maxLength: 12, size: "max" }))
    .map(([binders, leaves]) =>
      binders.reduce(
        (body, binder) => ({ binder, body }),
        leaves.reduce((left, right) => ({ pair: [left, right] })),
      ),
    );
  return fc.record({ names: fc.constant(names), outer: fc.tuple(name, name, name), body: deep });
});

/** Builds a body under `depth` variables, with a logic's own `constant`, `pair` and `binder`. */
export function buildBody(terms, forms, node, depth) {
  if ("variable" in node) return terms.variable(node.variable % depth);
  if ("constant" in node) return forms.constant(node.constant);
  if ("pair" in node) return forms.pair(...node.pair.map((part) => buildBody(terms, forms, part, depth)));
  return forms.binder(node.binder, buildBody(terms, forms, node.body, depth + 1));
}

/** A term without the names of its bound variables. `identify` tells the symbols apart. */
export function nameless(terms, term, identify) {
  const part = (child) => nameless(terms, child, identify);
  if (term === NONE) return "-";
  switch (terms.shape(term)) {
    case VARIABLE:
      return `#${terms.variableIndex(term)}`;
    case APPLICATION:
      return `(${part(terms.operator(term))} ${part(terms.argument(term))})`;
    case BINDING:
      return `[${part(terms.binder(term))} ${part(terms.domain(term))} ${part(terms.body(term))}]`;
    case LITERAL:
      return JSON.stringify(terms.literalValue(term));
    default:
      return identify(terms.symbolName(term));
  }
}

/** The terms of each constant and rule. A constant of the theory is known by its place, since a target may have to rename it. */
export function statementsOf({ terms, declarations }) {
  const names = declarations.filter(({ kind }) => kind === "constant").map(({ name }) => name);
  const identify = ({ module, name }) => (/^(http|proofmill):/.test(module) ? name : `c${names.indexOf(name)}`);
  return declarations.flatMap(({ kind, name, type, definiens, left, right }) => {
    const shown = (...parts) => parts.map((term) => nameless(terms, term, identify)).join(" ");
    if (kind === "constant") return `c${names.indexOf(name)} ${shown(type, definiens)}`;
    return kind === "rule" ? shown(left, right) : [];
  });
}

/** A well-typed λΠ theory with the case's body in a statement, in a definition and in a rule. */
export function lambdaPiTheory({ names, outer, body }) {
  const uri = "lib://test?m";
  const terms = new Terms();
  const logic = new LambdaPi(terms);
  const symbol = (name) => terms.symbol(uri, name);
  const declare = (name, type, more = {}) => ({
    kind: "constant",
    name,
    type,
    definiens: NONE,
    opaque: false,
    attributes: [],
    ...more,
  });
  const base = symbol("Base");
  const arrows = (...types) => types.reduceRight((range, domain) => logic.arrow(domain, range));
  const forms = {
    constant: symbol,
    pair: (left, right) => terms.apply(symbol("pair"), [left, right]),
    binder: (name, inner) => terms.application(symbol("bind"), logic.abstraction(name, base, inner)),
  };
  const term = buildBody(terms, forms, body, outer.length);
  const closed = (binder, inner) => outer.reduceRight((rest, name) => logic[binder](name, base, rest), inner);
  // The last variable of the rule stands under a binder, which is named like the first.
  const underBinder = logic.abstraction(outer[0], NONE, forms.pair(terms.variable(0), terms.variable(1)));
  const left = terms.apply(symbol("head"), [terms.variable(2), terms.variable(1), symbol(names[0]), underBinder]);
  const declarations = [
    declare("Base", logic.type),
    declare("pair", arrows(base, base, base)),
    declare("bind", arrows(arrows(base, base), base)),
    declare("Holds", arrows(base, logic.type)),
    ...names.map((name) => declare(name, base)),
    declare("statement", closed("product", terms.application(symbol("Holds"), term))),
    declare("definition", arrows(base, base, base, base), { definiens: closed("abstraction", term) }),
    declare("head", arrows(base, base, base, arrows(base, base), base), { attributes: [trait("definable")] }),
    { kind: "rule", name: "", variables: outer.map((name) => ({ name, type: NONE })), left, right: term, joined: false },
  ];
  return { uri, meta: LAMBDA_PI, terms, declarations };
}
