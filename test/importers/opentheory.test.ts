import fc from "fast-check";
import { expect, test } from "vitest";
import { opentheory } from "../../importers/opentheory/index.ts";
import {
  A,
  app,
  article,
  axiom,
  BOOL,
  constant,
  equal,
  free,
  fun,
  lambda,
  list,
  name,
  run,
  store,
  take,
  thm,
  type,
  variable,
} from "../support/articles.ts";
import { sourceOf } from "../support/theories.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const [p, q] = [free("p"), free("q")];
const read = (text, chunk) => opentheory.read(sourceOf(text, chunk), "m")[0];
const summary = ({ theory, findings }) => [
  theory.declarations
    .flatMap(({ kind, name, definiens }) => (kind === "constant" ? name + (definiens ? "=" : "") : []))
    .join(" "),
  ...findings.map(({ severity, message }) => `${severity}: ${message}`),
];
const GOOD = thm(run("refl", p), equal(p, p));
const ID = lambda(variable("p"), p);

test.each([
  [GOOD + GOOD, ["theorem1=", "warning: a theorem is exported twice"]],
  [`# theorem mine\n${GOOD}${p}`, ["mine=", "warning: 1 object is left on the stack"]],
  [`${axiom(q)}pop\n${thm(axiom(constant("c")), constant("c"))}`, ["c assumption2 theorem1="]],
  [thm(run("sym", run("assume", p)), q) + GOOD, ["theorem1 theorem2=", "error: sym fails: a theorem is no equation"]],
  [thm(run("assume", p), p) + GOOD, ["theorem1 theorem2=", "error: thm fails: its proof has a further hypothesis"]],
  [
    `${GOOD}frobnicate\n${thm(run("refl", q), equal(q, q))}`,
    ["theorem1=", 'error: there is no command "frobnicate"; nothing behind it is read'],
  ],
  [
    `${free("x", type("t"))}pop\n${free("y", type("t", BOOL))}pop\n`,
    ["", "error: opType fails: the type operator t has 1 arguments here, and its arity is 0"],
  ],
  [
    `${run("defineConst", name("c"), ID)}pop\n${BOOL}constTerm\npop\n`,
    ["c=", "error: constTerm fails: the constant c occurs at a type that is no instance of its own"],
  ],
  [`${variable("a.b")}pop\n`, ["", "error: var fails: the name of a variable has a namespace"]],
  ["6\nversion\n", ["", "error: version is not the first command; nothing behind it is read"]],
])("article %# gives what it should", (text, expected) => {
  expect(summary(read(article(text)))).toEqual(expected);
});

test("a type definition has the theorems of its article's version", () => {
  const defined = run("defineTypeOp", name("t"), name("abs"), name("rep"), list(), axiom(app(ID, q))) + store(0, 1, 2, 3, 4);
  const own = run("opType", "0\nref\n", list());
  const back = app(run("constTerm", take(1), fun(BOOL, own)), app(run("constTerm", take(2), fun(own, BOOL)), free("a", own)));
  const earlier = `${defined}${thm(take(3), equal(back, free("a", own), own))}${take(0)}pop\n${take(4)}pop\n`;
  expect(summary(read(earlier))).toEqual(["assumption1 t_witness= t abs rep theorem1="]);
  expect(summary(read(article(earlier)))[1]).toContain("another conclusion");
});

test("an article is the same in any chunks, and no damage to it does more than give findings", () => {
  const text = article(
    run("defineConst", name("c"), ID),
    "pop\npop\n",
    thm(run("subst", list(list(list(name("A"), BOOL)), list()), run("refl", free("p", A))), equal(p, p)),
  );
  const lines = text.split("\n");
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 50 }),
      fc.noBias(fc.nat(lines.length - 1)),
      fc.constantFrom(...lines, "hdTl", "7\nref"),
      (chunk, at, line) => {
        expect(summary(read(text.replaceAll("\n", "\r\n"), chunk))).toEqual(["c= theorem1="]);
        expect(read(lines.with(at, line).join("\n")).theory.uri).toBe("?m");
      },
    ),
    { numRuns: 300 },
  );
});

const defining = (text) => `${run("defineConst", name(text), equal(ID, ID, fun(BOOL, BOOL)))}${store(0, 1)}`;
const unfolds = (term) => equal(term, equal(ID, ID, fun(BOOL, BOOL)));
const PACKAGES = {
  "top/top.thy": `name: top
    one { \n article: "one.art" \n }
    first { \n import: one \n interpret: const "c" as "one" \n package: general-1.0 \n }
    second { \n import: one \n interpretation: "other.int" \n package: general-1.0 \n }
    main { \n import: first \n import: second \n }`,
  "top/other.int": '# A comment.\nconst "c" as "open"\n',
  "top/one.art": article(defining("one"), thm(take(1), unfolds(run("constTerm", take(0), BOOL)))),
  "general/general.thy": 'name: general\nrequires: absent\nmain {\n article: "general.art"\n}\n',
  "general/general.art": article(thm(run("eqMp", run("sym", axiom(unfolds(constant("c")))), run("refl", ID)), constant("c"))),
};

test("a package binds each use of an article under its interpretation, and survives export", () => {
  const space = workspace(PACKAGES);
  const { stdout, problems } = space.run("check", "top", "general");
  const leftOpen = ["lib://main?general?c", "lib://main?general?assumption1"];
  const warned = (found) => found.map(({ severity, declaration }) => (severity === "warning" ? declaration : severity));
  expect([warned(problems), stdout.split("\n").sort()]).toEqual([
    leftOpen,
    [
      "",
      "general-2: assumptions 1, theorems 1",
      "general: assumptions 0, theorems 1",
      "one: assumptions 0, theorems 1",
      "top.thy: assumptions 1, theorems 2",
    ],
  ]);
  const converted = space.run("convert", "top/top.thy", "--to", "opentheory,dedukti,omdoc", "--out", "out");
  expect([...new Set(warned(converted.problems))]).toEqual(leftOpen);
  expect(space.read("out/dedukti/general.dk")).toContain("thm theorem1 : hol.Prf one.one");
  expect(space.read("out/opentheory/main.thy")).toMatch(/main \{\n {2}import: general\n {2}import: general2\n\}/);
  expect(space.run("check", "out/opentheory/main.thy").problems).toMatchObject([
    { severity: "warning", message: expect.stringContaining("leaves 1 assumption and 1 external symbol open") },
  ]);
  expect(space.run("check", "out/dedukti").problems).toEqual([]);
});

test("a constant that is bound to one of another type is refused", () => {
  const misused = app(constant("c", fun(BOOL, BOOL)), p);
  const report = workspace({
    ...PACKAGES,
    "general/general.art": article(thm(run("refl", misused), equal(misused, misused))),
  }).run("check", "top/top.thy");
  expect([outcomes(report), report.stderr]).toEqual([{ theorem1: "failed" }, expect.stringContaining("no instance of its own")]);
});

test.each([
  ['main {\n article: "absent.art"\n}', "p.thy:2:1: error: absent.art is missing"],
  ["main {\n import: main\n}", "p.thy:1:1: error: the block main imports itself"],
  ["main {\n import: other\n}", "there is no such block"],
  ["name: p\n{\n}", "p.thy:2:1: error: expected key: value, or a name and {"],
])("a faulty theory file %# is reported with its line", (text, message) => {
  expect(workspace({ "p.thy": text }).run("check", "p.thy")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
