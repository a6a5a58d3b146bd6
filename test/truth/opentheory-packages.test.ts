import { expect, test } from "vitest";
import { BINDING, NONE, VARIABLE } from "../../graph/terms.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { opentheory } from "../../importers/opentheory/index.ts";
import { standardAxioms } from "../../logics/hol/axioms.ts";
import { Development } from "../../logics/hol/development.ts";
import { articles } from "../../logics/hol/index.ts";
import { HOL } from "../../logics/hol/syntax.ts";
import { hol } from "../../translators/hol/index.ts";
import { packages } from "../../translators/packages/index.ts";
import * as art from "../support/articles.ts";
import { plantedPackage } from "../support/planted-hol.ts";
import { sourceOf } from "../support/theories.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const { A, app, article, axiom, BOOL, constant, equal, free, fun, lambda, name, run, store, take, thm, variable } = art;
const ID = lambda(variable("x"), free("x"));
const OPERATION = fun(BOOL, BOOL);
const isIdentity = (term) => equal(term, ID, OPERATION);
const defining = (spelling) =>
  article(run("defineConst", name(spelling), ID), store(0, 1), thm(take(1), isIdentity(run("constTerm", take(0), OPERATION))));
const using = (spelling) =>
  article(thm(run("sym", axiom(isIdentity(constant(spelling, OPERATION)))), equal(ID, constant(spelling, OPERATION), OPERATION)));
const block = (label, ...lines) => `${label} {\n${lines.map((line) => `${line}\n`).join("")}}\n`;
/** A package of the articles `def` and `use`. The lines go into the block of the second. */
const twoBlocks = (...lines) =>
  `name: p\n${block("def", 'article: "def.art"')}${block("use", ...lines, 'article: "use.art"')}${block("main", "import: def", "import: use")}`;

const read = (file, text) => opentheory.read(sourceOf(text), file.replace(/\.art$/, ""), {})[0];

/** Runs the stage `packages` in this process. */
function linked(files) {
  const sources = new Map(
    Object.entries(files)
      .map(([file, text]) => read(file, text).theory)
      .map((theory) => [theory.uri, theory]),
  );
  const shares = packages.global.combine(new Map([...sources].map(([uri, theory]) => [uri, packages.global.survey(theory)])));
  const result = { theories: new Map(), findings: {}, answers: [] };
  for (const [uri, share] of shares) {
    const { theory, findings, notes = [] } = packages.translate(sources.get(share.source), { share });
    result.theories.set(uri, theory);
    for (const { declaration, severity, message } of findings)
      result.findings[`${moduleNameOf(uri)}?${theory.declarations[declaration].name}`] = `${severity}: ${message}`;
    result.answers.push(...notes.map(([, words]) => words.at(-1)));
  }
  return result;
}

test("the report names the assumption and the constant that a package leaks", () => {
  const space = workspace({ "leak.thy": twoBlocks(), "def.art": defining("Mine.keep"), "use.art": using("Other.keep") });
  expect(space.run("check", "leak.thy").problems).toMatchObject([
    {
      severity: "warning",
      declaration: "lib://main?use?Other.keep",
      message: expect.stringContaining("ungrounded external constant"),
    },
    {
      severity: "warning",
      declaration: "lib://main?use?assumption1",
      message: expect.stringContaining("unsatisfied assumption"),
    },
  ]);
});

test.each([
  ["its import", ["import: def"], "c", {}, 0],
  ["its import, under an interpretation", ["import: def", 'interpret: const "other" as "c"'], "other", {}, 0],
  [
    "a block that it does not import",
    [],
    "c",
    {
      "use?c": expect.stringContaining("the block does not import that"),
      "use?assumption1": expect.stringContaining("unsatisfied"),
    },
    1,
  ],
])("an article that assumes a theorem of %s is counted so", (_, lines, spelling, findings, count) => {
  const result = linked({ "p.thy": twoBlocks(...lines), "def.art": defining("c"), "use.art": using(spelling) });
  expect([result.findings, result.answers]).toEqual([findings, [`p.thy: assumptions ${count}, theorems 2`]]);
});

const REQUIRING = { "p.thy": `name: p\nrequires: q\n${block("main", 'article: "use.art"')}`, "use.art": using("c") };

test("a requirement settles what it proves, and no more", () => {
  const q = { "q.thy": `name: q\n${block("main", 'article: "def.art"')}` };
  expect(linked({ ...REQUIRING, ...q, "def.art": defining("c") }).findings).toEqual({});
  expect(Object.keys(linked({ ...REQUIRING, ...q, "def.art": defining("d") }).findings)).toEqual(["use?c", "use?assumption1"]);
});

test("a requirement that is not at hand gives one warning", () => {
  expect(linked(REQUIRING).findings).toEqual({
    "use?assumption1": expect.stringMatching(
      /^warning: .* 1 assumption and 1 external symbol open.* requires q, which is not at hand/,
    ),
  });
});

test("an article alone gives no warning, and an ungrounded type in a package does", () => {
  const x = free("x", art.type("Some.point"));
  const files = { "a.art": article(thm(run("refl", x), equal(x, x, art.type("Some.point")))) };
  expect(linked(files).findings).toEqual({});
  expect(linked({ ...files, "p.thy": block("main", 'article: "a.art"') }).findings).toEqual({
    "a?Some.point": expect.stringContaining("ungrounded external type operator Some.point"),
  });
});

test("an assumption is settled whatever the order of its hypotheses, and under an interpretation as a primitive", () => {
  const chosen = (choice) => app(constant(choice, fun(OPERATION, BOOL)), ID);
  const claim = (choice) => equal(chosen(choice), chosen(choice));
  const hypotheses = [constant("a"), constant("b")];
  const { findings } = linked({
    "p.thy": twoBlocks("import: def", 'interpret: const "@" as "select"'),
    "def.art": article(thm(run("refl", chosen("select")), claim("select"), ...hypotheses)),
    "use.art": article(thm(axiom(claim("@"), ...hypotheses.toReversed()), claim("@"), ...hypotheses)),
  });
  expect(Object.keys(findings)).toEqual(["def?a", "def?b"]);
});

test("OpenTheory's three axioms are counted, and give no warning", () => {
  const { kernel } = new Development();
  const { terms, hol: syntax } = kernel;
  const typeOf = (type) =>
    syntax.isTypeVariable(type)
      ? run("varType", name(terms.literalValue(type)))
      : art.type(terms.symbolName(terms.head(type)).name, ...terms.arguments(type).map(typeOf));
  const termOf = (term, scope = []) => {
    if (terms.shape(term) === VARIABLE) return run("varTerm", scope[terms.variableIndex(term)]);
    if (terms.shape(term) === BINDING) {
      const bound = variable(`v${scope.length}`, typeOf(terms.domain(term)));
      return lambda(bound, termOf(terms.body(term), [bound, ...scope]));
    }
    if (syntax.isLeaf(term)) return constant(terms.symbolName(terms.operator(term)).name, typeOf(terms.argument(term)));
    return app(termOf(terms.operator(term), scope), termOf(terms.argument(term), scope));
  };
  const claims = [...standardAxioms(kernel).map((each) => termOf(each)), free("p")];
  const { findings, answers } = linked({
    "p.thy": block("main", 'article: "a.art"'),
    "a.art": article(...claims.map((claim) => thm(axiom(claim), claim))),
  });
  expect([Object.keys(findings), answers]).toEqual([["a?assumption4"], ["p.thy: assumptions 4, theorems 4"]]);
});

test.each(["=", "select"])("an article may not define the primitive %s", (spelling) => {
  expect(linked({ "a.art": defining(spelling) }).findings).toEqual({
    [`a?${spelling}`]: `error: it defines ${spelling}, which is a primitive constant`,
  });
});

test("an article may not define the type bool", () => {
  const witness = run("refl", free("p"));
  const closed = run(
    "eqMp",
    run("sym", run("betaConv", app(lambda(variable("p"), equal(free("p"), free("p"))), free("p")))),
    witness,
  );
  const text = article(run("defineTypeOp", name("bool"), name("abs"), name("rep"), art.list(), closed), "pop\n".repeat(5));
  expect(linked({ "a.art": text }).findings).toEqual({ "a?bool": "error: it defines bool, which is a primitive type" });
});

test("an interpretation of a primitive is refused, and not passed over", () => {
  const x = free("x", art.type("ind"));
  const { findings } = linked({
    "p.thy": block("main", 'interpret: type "ind" as "small"', 'article: "a.art"'),
    "a.art": article(thm(run("refl", x), equal(x, x, art.type("ind"))), thm(run("refl", ID), isIdentity(ID))),
  });
  expect(findings).toEqual({ "a?theorem1": expect.stringMatching(/^error: it uses ind, which is primitive/) });
});

test("an assumption is an axiom, and a theorem whose proof fails is unproved", () => {
  const p = free("p");
  const { theory, findings } = read("a.art", article(thm(axiom(p), p), thm(run("refl", p), constant("c"))));
  const standings = articles.standingsOf(theory).map(({ declaration, ...rest }) => [theory.declarations[declaration].name, rest]);
  expect(Object.fromEntries(standings)).toEqual({
    assumption1: { role: "theorem", assumes: "axiom" },
    theorem1: { role: "theorem" },
    theorem2: { role: "theorem" },
  });
  expect(findings).toMatchObject([{ statementHolds: true, assumes: "unproved" }]);
});

test("the name of a theorem that cannot be stated does not pass to the next", () => {
  const { theory } = read("a.art", article("# theorem wanted\n", thm(run("refl", ID), A), thm(run("refl", ID), isIdentity(ID))));
  expect(theory.declarations.flatMap((each) => each.name ?? [])).toEqual(["theorem1"]);
});

test("the stage hol writes no axiom for a definition that is not conservative", () => {
  const { terms, hol: syntax } = new Development().kernel;
  const identity = syntax.binding("x", syntax.typeVariable("A"), terms.variable(0));
  const polymorphic = syntax.equation(syntax.fun(syntax.typeVariable("A"), syntax.typeVariable("A")), identity, identity);
  const declarations = [syntax.variable("p", syntax.bool), polymorphic].map((definiens, at) => ({
    kind: "constant",
    name: `c${at}`,
    type: syntax.bool,
    definiens,
    opaque: false,
    attributes: [],
  }));
  const { theory, findings } = hol.translate({ uri: "?a", meta: HOL, terms, declarations }, { find: () => undefined });
  expect(theory.declarations).toMatchObject([
    { kind: "gap", subject: NONE },
    { kind: "gap", subject: NONE },
  ]);
  expect(findings.map(({ message }) => message)).toEqual([
    "defineConst fails: its term has a free variable",
    "defineConst fails: its term has a type variable that its type has not",
  ]);
});

test("a definition that binding makes ill typed is refused on the way to λΠ", () => {
  const space = workspace({
    "p.thy": twoBlocks("import: def"),
    "def.art": defining("c"),
    "use.art": article(run("defineConst", name("d"), constant("c")), "pop\npop\n"),
  });
  const report = space.run("convert", "p.thy", "--to", "dedukti", "--out", "out");
  expect([outcomes(report), report.stderr]).toEqual([{ d: "failed" }, expect.stringContaining("no instance of its own")]);
});

test("the generated package leaves open exactly what was planted in it", () => {
  const steps = [{ cites: [] }, { cites: [0], planted: "axiom" }, { cites: [0], planted: "wrongProof" }, { cites: [0, 1, 2] }];
  const { files, input, assumptions } = plantedPackage(steps);
  expect(Object.keys(linked(files).findings)).toEqual([assumptions[1]]);
  expect(outcomes(workspace(files).run("check", input))).toEqual({ t2: "failed" });
});
