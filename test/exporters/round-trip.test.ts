import fc from "fast-check";
import sax from "sax";
import { expect, test } from "vitest";
import { dedukti } from "../../exporters/dedukti/index.ts";
import { lambdapi } from "../../exporters/lambdapi/index.ts";
import { assignNames, fileName } from "../../exporters/naming.ts";
import { omdoc } from "../../exporters/omdoc/index.ts";
import { NONE, Terms } from "../../graph/terms.ts";
import { LAMBDA_PI } from "../../logics/lambda-pi/syntax.ts";
import { modulePath } from "../../logics/mmt/archive.ts";
import { AWKWARD_NAMES, build, shapeOf, tree } from "../support/arbitraries.ts";
import { exported, library, readDedukti, readLambdapi } from "../support/theories.ts";

/** Declares every awkward name, and then a constant whose type is the term. */
function theoryWith(node) {
  const [terms, uri] = [new Terms(), "lib://test?m"];
  const constant = (name, type) => ({ kind: "constant", name, type, definiens: NONE, opaque: false, attributes: [] });
  const declarations = [
    ...AWKWARD_NAMES.map((name) => constant(name, terms.symbol(uri, "a"))),
    constant("c", build(terms, node, uri, 0)),
  ];
  const last = { uri, meta: LAMBDA_PI, terms, declarations };
  return { last, lookup: () => last, shape: shapeOf(terms, declarations.at(-1).type) };
}

test.each([
  ["Dedukti", dedukti, readDedukti],
  ["Lambdapi", lambdapi, readLambdapi],
])("a term written as %s reads back the same, whatever its names", (_, exporter, read) => {
  fc.assert(
    fc.property(tree, (node) => {
      const source = theoryWith(node);
      const written = exported(exporter, source);
      // Dedukti has no way to write an abstraction that is applied and has no domain.
      fc.pre(!written.findings.some(({ message }) => message.startsWith("dk cannot infer")));
      const { theory, findings } = read(written.text);
      expect(findings).toEqual([]);
      const original = new Map(AWKWARD_NAMES.map((name, index) => [theory.declarations[index].name, name]));
      expect(original.size).toBe(AWKWARD_NAMES.length);
      expect(shapeOf(theory.terms, theory.declarations.at(-1).type, (name) => original.get(name))).toBe(source.shape);
    }),
  );
});

function parseXml(text) {
  const parser = sax.parser(true);
  const open = [{ children: [] }];
  parser.onerror = (error) => {
    throw error;
  };
  parser.onopentag = ({ name, attributes }) => {
    const element = { tag: name, ...attributes, children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => open.pop();
  parser.write(text).close();
  return open[0].children[0];
}

function shapeOfObject({ tag, name, children }, scope = []) {
  if (tag === "om:OMS") return JSON.stringify(decodeURIComponent(name));
  if (tag === "om:OMV") return `#${scope.indexOf(name)}`;
  if (tag === "om:OMA")
    return children
      .slice(1)
      .map((child) => shapeOfObject(child, scope))
      .reduce((left, right) => `(${left} ${right})`);
  const [
    binder,
    {
      children: [variable],
    },
    body,
  ] = children;
  const domain = variable.children.length === 0 ? "-" : shapeOfObject(variable.children[0].children[0], scope);
  return `[${binder.name} ${domain} ${shapeOfObject(body, [variable.name, ...scope])}]`;
}

test("a term written as OMDoc is well-formed XML that reads back the same", () => {
  fc.assert(
    fc.property(tree, (node) => {
      const source = theoryWith(node);
      const constants = parseXml(exported(omdoc, source).text).children[0].children;
      expect(constants.map(({ name }) => decodeURIComponent(name))).toEqual([...AWKWARD_NAMES, "c"]);
      expect(shapeOfObject(constants.at(-1).children[0].children[0].children[0])).toBe(source.shape);
    }),
  );
});

test("OMDoc keeps rules, marks and includes, and says that it drops directives", () => {
  const modules = library({ n: "A : Type.", m: "def rule_1 : n.A -> n.A. [x] rule_1 x --> x. #EVAL rule_1." });
  const { text, findings } = exported(omdoc, modules);
  expect(parseXml(text).children[0].children).toMatchObject([
    { tag: "import", from: "lib://test?n" },
    { name: "rule_1", children: [{ children: [{ property: "proofmill://logics?LambdaPiModulo?definable" }] }, { tag: "type" }] },
    { name: "rule_2", role: "RewriteRule" },
  ]);
  expect(findings).toMatchObject([{ severity: "warning", declaration: 3 }]);
});

test("an OMDoc module lies where MMT looks for it", () => {
  expect(modulePath("lib://main/a?Nat é'")).toBe("lib..main/a/$Nat$sp$00e9$pr");
  expect(modulePath("cic:/Coq/Init?Logic")).toBe("cic..-/Coq/Init/$Logic");
});

test("modules of one name get different ones", () => {
  expect(assignNames(["a", "a"], { spell: (name, suffix) => name + suffix, isExact: () => true })).toEqual(["a", "a_2"]);
});

test("naming is injective, and names that are legal already are kept", () => {
  const rules = { spell: (name, suffix) => fileName(name) + suffix, isExact: (name) => fileName(name) === name };
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.string({ unit: fc.constantFrom("a", "_", "2", " ", "/", "."), maxLength: 3 }), { size: "medium" }),
      (names) => {
        const assigned = assignNames(names, rules);
        expect(new Set(assigned).size).toBe(names.length);
        for (const [index, name] of names.entries())
          expect(assigned[index]).toMatch(/^\w+$/.test(name) ? new RegExp(`^${name}$`) : /^\w+$/);
      },
    ),
  );
});

test("Dedukti's commands are written as they were read", () => {
  const text = `A : Type.
a : A.
private injective i : A -> A.
private defacu o [A, a].
def f : A -> (A -> A) -> A.
{ r } [x : A, F] f x (y => F y) --> F x
[x] f (o x _) (y => { i x }) --> x.
thm t : A
  := a.
#ASSERTNOT a == i a.
#EVAL[WHNF,2] a.
#PRINT "a\\"b".
#PRAGMA on.
`;
  expect(exported(dedukti, library({ m: text })).text).toBe(text);
});

test("a group of rules stays one command when a module is first mentioned inside it", () => {
  const modules = library({ n: "A : Type. a : A. def c : A.", o: "b : n.A.", m: "[] n.c --> n.a [] n.c --> o.b." });
  expect(exported(dedukti, modules).text).toContain("[] n.c --> n.a\n[] n.c --> o.b.\n");
  expect(exported(lambdapi, modules).text).toContain("rule n.c ↪ n.a\nwith n.c ↪ o.b;\n");
});
