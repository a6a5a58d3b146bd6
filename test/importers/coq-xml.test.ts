import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { declarationsOf, factsOf, termOf } from "../support/coq.ts";
import { outcomes, workspace } from "../support/workspace.ts";

const HEAD = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<!DOCTYPE x SYSTEM "cic.dtd">\n';
const uri = (path) => `cic:/P/${path}`;
const [SET, NAT] = ['<SORT value="Set"/>', `<MUTIND uri="${uri("Base/nat.ind")}" noType="0"/>`];
const ZERO = `<MUTCONSTRUCT uri="${uri("Base/nat.ind")}" noType="0" noConstr="1"/>`;
const variable = (name) => `<VAR uri="cic:/${name}.var"/>`;
const constant = (path) => `<CONST uri="${uri(`${path}.con`)}"/>`;
const product = (domain, body) => `<PROD><decl>${domain}</decl><target>${body}</target></PROD>`;
const params = (paths) => `params="${paths.map((path) => uri(`${path}.var`)).join(" ")}"`;
const definition = (path, type, body, used = []) => ({
  [`x/P/${path}.con.xml`]: `${HEAD}<ConstantType ${params(used)}>${type}</ConstantType>`,
  ...(body && { [`x/P/${path}.con.body.xml.gz`]: gzipSync(`${HEAD}<ConstantBody ${params(used)}>${body}</ConstantBody>`) }),
});
const entry = (tag, path, more = "/") => `<ht:${tag} uri="${uri(path)}" as="Definition"${more}>\n`;
const contents = (...entries) => `<html xmlns:ht="ht">\n${entries.join("")}</html>`;

const BASE = {
  "x/P/Base.theory.xml": contents(entry("DEFINITION", "Base/nat.ind")),
  "x/P/Base/nat.ind.xml": `${HEAD}<InductiveDefinition noParams="0"><InductiveType name="nat" inductive="true"><arity>${SET}</arity>
    <Constructor name="zéro">${NAT}</Constructor><Constructor name="S">${product(NAT, NAT)}</Constructor></InductiveType></InductiveDefinition>`,
};
const CONVERT = ["--to", "omdoc", "--out", "out"];
const converted = async (space, ...words) => [
  space.run("convert", ...words, ...CONVERT),
  await declarationsOf(space.path("out/omdoc")),
];

test("a section is a theory, and the stage abstracts over the variables that are used, in nested sections too", async () => {
  const instance = (path, ...values) =>
    `<instantiate>${constant(path)}${values.map((value) => `<arg>${value}</arg>`).join("")}</instantiate>`;
  const space = workspace({
    ...BASE,
    "x/P/U.theory.xml": contents(
      entry("SECTION", "U/S", ""),
      entry("DEFINITION", "U/pick.con"),
      entry("DEFINITION", "U/inside.con"),
      "</ht:SECTION>",
      entry("DEFINITION", "U/after.con"),
    ),
    "x/P/U/S.role": "Section",
    "x/P/U/S/T.role": "Section",
    "x/P/U/S/A.var.xml": `<Variable><type>${SET}</type></Variable>`,
    "x/P/U/S/idle.var.xml": `<Variable><type>${SET}</type></Variable>`,
    "x/P/U/S/B.var.xml": `<Variable ${params(["U/S/A"])}><body>${variable("A")}</body><type>${SET}</type></Variable>`,
    "x/P/U/S/b.var.xml": `<Variable ${params(["U/S/A"])}><type>${variable("A")}</type></Variable>`,
    "x/P/U/S/T/a.var.xml": `<Variable ${params(["U/S/A", "U/S/B"])}><type>${variable("B")}</type></Variable>`,
    ...definition("U/pick", variable("A"), variable("a"), ["U/S/A", "U/S/B", "U/S/T/a"]),
    ...definition("U/inside", variable("A"), instance("U/pick", variable("b")), ["U/S/A", "U/S/b"]),
    ...definition("U/after", NAT, instance("U/inside", NAT, ZERO)),
  });
  const [report, open] = await converted(space, "x/P/U.theory.xml");
  expect([report.problems, termOf(open.get("coq:/P?U?pick"), "definition"), factsOf(open.get("coq:/P?U/S/T")).nests]).toEqual([
    [],
    "U/S/T?a",
    "section",
  ]);
  const [, closed] = await converted(space, "x", "--via", "sections");
  expect(termOf(closed.get("coq:/P?U?pick"))).toBe("(forall Set. (let #0 (defined . (forall #0. #2))))");
  expect(termOf(closed.get("coq:/P?U?inside"), "definition")).toBe("(fun Set. (fun #0. (U?pick #1 #0)))");
  expect(termOf(closed.get("coq:/P?U?after"), "definition")).toBe("(U?inside Base?nat Base?zéro)");
  expect(closed.has("coq:/P?U/S")).toBe(false);
  expect(space.run("convert", "x", "--to", "dedukti", "--out", "out", "--jobs", "1").problems).toEqual([]);
});

test("a truncated theory file and a dangling URI are warnings, and what is not listed is ordered by need", async () => {
  const space = workspace({
    ...BASE,
    "x/P/U.theory.xml": `<html>\n${entry("DEFINITION", "U/first.con")}`,
    ...definition("U/first", NAT, constant("U/Included/gone")),
    ...definition("U/a", NAT, constant("U/z")),
    ...definition("U/z", NAT, ZERO),
  });
  const [report, found] = await converted(space, "x");
  expect(report).toMatchObject({ status: 0, declarations: { total: 6, ok: 6 } });
  expect(report.problems).toMatchObject([
    { severity: "warning", file: "x/P/U.theory.xml", line: 2, message: expect.stringContaining("U/Included is not declared") },
    { severity: "warning", line: 3, message: expect.stringContaining("taken from its folder") },
  ]);
  expect([...found.keys()].filter((name) => name.startsWith("coq:/P?U?"))).toEqual(
    ["first", "z", "a"].map((name) => `coq:/P?U?${name}`),
  );
});

test("a sealed module keeps its body apart, and a view that lacks a field is named", async () => {
  const space = workspace({
    ...BASE,
    "x/P/U.theory.xml": contents(entry("MODULE", "U/T"), entry("MODULE", "U/M"), entry("MODULE", "U/N")),
    "x/P/U/T.role": "ModuleType",
    "x/P/U/M.role": "Module",
    "x/P/U/N.role": "Module",
    "x/P/U/M.expr.xml": `<WITH><MODULE uri="${uri("U/T")}"/><DEFINITION relURI="n">${ZERO}</DEFINITION></WITH>`,
    "x/P/U/N.sub.xml": `<supertypes><MODULE uri="${uri("U/T")}"/></supertypes>`,
    ...definition("U/T/n", NAT),
    ...definition("U/M/n", NAT, ZERO),
    ...definition("U/M.impl/secret", NAT, ZERO),
    ...definition("U/M.impl/n", NAT, constant("U/M/secret")),
  });
  const [report, found] = await converted(space, "x");
  expect(report.problems).toMatchObject([
    { message: expect.stringContaining("U.N.conforms1: the view is partial: it gives no image for U/T?n") },
  ]);
  expect(termOf(found.get("coq:/P?U/M.impl?n"), "definition")).toBe("U/M.impl?secret");
  expect(termOf(found.get("coq:/P?U/U.M.type?[coq:/P?U/T]/n"), "definition")).toBe("Base?zéro");
});

test("a sealed theorem and a sealed inductive type are given by the hidden ones in λΠ", () => {
  const own = `<MUTIND uri="${uri("U/M/t.ind")}" noType="0"/>`;
  const block = `${HEAD}<InductiveDefinition noParams="0"><InductiveType name="t" inductive="true"><arity>${SET}</arity>
    <Constructor name="one">${own}</Constructor></InductiveType></InductiveDefinition>`;
  const space = workspace({
    ...BASE,
    "x/P/U.theory.xml": contents(entry("MODULE", "U/M"), entry("DEFINITION", "U/M/t.ind"), entry("THEOREM", "U/M/n.con")),
    "x/P/U/M.role": "Module",
    "x/P/U/M/t.ind.xml": block,
    "x/P/U/M.impl/t.ind.xml": block,
    ...definition("U/M/n", own),
    ...definition("U/M.impl/n", own, `<MUTCONSTRUCT uri="${uri("U/M/t.ind")}" noType="0" noConstr="1"/>`),
  });
  const report = space.run("convert", "x", "--to", "dedukti", "--out", "out", "--only", "U/M?n");
  expect(report.declarations).toMatchObject({ total: 6, ok: 6 });
  expect(space.read("out/dedukti/U.dk")).toMatch(/thm \{\|M\/n\|\} : \S+ \{\|M\.impl\/t\|\}\s+:=\s+\{\|M\.impl\/n\|\}/);
});

test("a faulty object costs itself, with its file and line, and a change in the folder is noticed", () => {
  const space = workspace({
    ...BASE,
    "x/P/U.theory.xml": contents(entry("DEFINITION", "U/a.con")),
    ...definition("U/a", NAT, "<META/>"),
    ...definition("U/b", '<REL value="1"/>'),
  });
  const report = space.run("import", "x");
  expect(outcomes(report)).toEqual({ a: "failed", b: "failed" });
  expect(report.problems.map(({ message }) => message).join()).toMatch(/P\/U\/a.con.body.xml:3:\d+: <META> is not a term/);
  space.write("x/P/U/b.con.xml", `<ConstantType>${NAT}</ConstantType>`);
  expect(outcomes(space.run("import", "x"))).toEqual({ a: "failed" });
});
