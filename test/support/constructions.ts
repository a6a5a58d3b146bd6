/** Random well-typed terms of the calculus of constructions with cumulativity, and traces that hold them. */
import fc from "fast-check";

export const sort = (level) => ({ sort: level });
export const forall = (name, domain, body) => ({ binder: "forall", name, domain, body });
export const fun = (name, domain, body) => ({ binder: "fun", name, domain, body });
export const app = (head, ...operands) => operands.reduce((operator, operand) => ({ operator, operand }), head);
export const arrow = (domain, body) => forall("_", domain, body);

const HIGHEST = 4;
/** `any` keeps every type inhabited. */
const AXIOMS = {
  nat: sort(1),
  truth: sort(0),
  even: arrow("nat", sort(0)),
  list: arrow(sort(1), sort(1)),
  family: arrow(arrow("nat", sort(2)), sort(0)),
  sigma: forall("A", sort(2), arrow(arrow("A", sort(3)), sort(3))),
  equal: forall("A", sort(3), arrow("A", arrow("A", sort(0)))),
  any: forall("A", sort(HIGHEST), "A"),
};

let count = 0;
/** Substitutes and normalises. Every binder gets a new name, so nothing is captured. */
function normal(term, values = {}) {
  if (typeof term === "string") return values[term] ?? term;
  if ("sort" in term) return term;
  if (term.binder) {
    const name = `x${count++}`;
    return { ...term, name, domain: normal(term.domain, values), body: normal(term.body, { ...values, [term.name]: name }) };
  }
  const [operator, operand] = [normal(term.operator, values), normal(term.operand, values)];
  return operator.binder === "fun" ? normal(operator.body, { [operator.name]: operand }) : { operator, operand };
}

function isSubtype(left, right, covariant = true) {
  if (typeof left === "string" || typeof right === "string") return left === right;
  if ("sort" in left) return covariant ? left.sort <= right.sort : left.sort === right.sort;
  if (!left.binder)
    return (
      "operator" in right && isSubtype(left.operator, right.operator, false) && isSubtype(left.operand, right.operand, false)
    );
  if (left.binder !== right.binder || !isSubtype(left.domain, right.domain, false)) return false;
  return isSubtype(left.body, normal(right.body, { [right.name]: left.name }), covariant);
}

/** The axioms, and then definitions `[name, type, body]`. */
export const libraries = fc.infiniteStream(fc.noBias(fc.nat(1000))).map((stream) => {
  const below = (bound) => stream.next().value % bound;
  const pick = (items) => items[below(items.length)];
  const under = (context, domain, make) => {
    const name = `x${count++}`;
    return [name, domain, make({ ...context, [name]: normal(domain) }, name)];
  };
  const endOf = (type) => (type.binder ? endOf(type.body) : type.sort);

  function inhabitant(context, wanted, depth) {
    const fitting = Object.keys(context).filter((name) => isSubtype(context[name], wanted));
    if (fitting.length > 0 && (depth <= 0 || below(3) === 0)) return pick(fitting);
    if (depth > 0 && below(4) === 0) {
      const domain = inhabitant(context, sort(1 + below(HIGHEST)), depth - 2);
      const operator = fun(...under(context, domain, (inner) => inhabitant(inner, wanted, depth - 1)));
      return app(operator, inhabitant(context, normal(domain), depth - 1));
    }
    if (wanted.binder) {
      const body = (inner, name) => inhabitant(inner, normal(wanted.body, { [wanted.name]: name }), depth - 1);
      return fun(...under(context, wanted.domain, body));
    }
    return wanted.sort === undefined ? app("any", wanted) : typeIn(context, wanted.sort, depth);
  }

  function typeIn(context, level, depth) {
    const choice = depth > 0 ? below(5) : 0;
    if (choice === 1 && level >= 2) return sort(below(level));
    if (choice >= 3) {
      const domain = inhabitant(context, sort(level === 0 ? below(HIGHEST + 1) : level), depth - 1);
      return forall(...under(context, domain, (inner) => inhabitant(inner, sort(level), depth - 1)));
    }
    const heads = Object.keys(context).filter((name) => endOf(context[name]) <= level && (depth > 0 || !context[name].binder));
    let term = pick(heads);
    for (let type = context[term]; type.binder; ) {
      const operand = inhabitant(context, type.domain, depth - 1);
      [term, type] = [app(term, operand), normal(type.body, { [type.name]: normal(operand) })];
    }
    return term;
  }

  const definitions = Array.from({ length: 8 }, (_, index) => {
    const type = inhabitant(AXIOMS, sort(HIGHEST), 4);
    return [`d${index}`, type, inhabitant(AXIOMS, normal(type), 4)];
  });
  return [...Object.entries(AXIOMS), ...definitions];
});

/** The trace of the library `P.<file>`. Its levels are named by their numerals, and its constraints make them those. */
export function traceOf(declarations, { file = "F", constraints = [], requires = [] } = {}) {
  const nodes = [];
  const add = (node) => nodes.push(node) - 1;
  const nodeOf = (term, scope) => {
    if (typeof term === "string") {
      const [label, home = file] = term.split("@");
      return add(scope.includes(term) ? ["rel", scope.length - scope.lastIndexOf(term)] : ["name", [`P.${home}`], label]);
    }
    if ("sort" in term) return add(["sort", ["Prop", "Set"][term.sort] ?? `${term.sort}`]);
    if (term.binder) return add([term.binder, "x", nodeOf(term.domain, scope), nodeOf(term.body, [...scope, term.name])]);
    return add(["app", nodeOf(term.operator, scope), [nodeOf(term.operand, scope)]]);
  };
  const constants = declarations.map(([name, type, body, part = "body"]) => ({
    constant: nodeOf(name, []),
    type: nodeOf(type, []),
    ...(body && { [part]: nodeOf(body, []) }),
  }));
  const lines = [
    { format: "proofmill coq trace", version: 1, library: `P.${file}` },
    { requires, constraints: [["2", "<", "3"], ["3", "<", "4"], ...constraints] },
    { nodes },
    ...constants,
    { complete: true },
  ];
  return lines.map((line) => `${JSON.stringify(line)}\n`).join("");
}
