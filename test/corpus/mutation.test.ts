/** Real proofs and rules with one small change each, judged by `dk` and by us. Each mutant is a module of its own beside its library. */
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import pLimit from "p-limit";
import { expect, test } from "vitest";
import { ByteWriter } from "../../graph/bytes.ts";
import { Substitution } from "../../graph/substitution.ts";
import { APPLICATION, BINDING, NONE, SYMBOL, VARIABLE } from "../../graph/terms.ts";
import { SymbolFinder } from "../../graph/traversal.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { identifierOfName } from "../../logics/lambda-pi/identifiers.ts";
import { DEDUKTI_SIGNS, TermPrinter } from "../../logics/lambda-pi/printer.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { manifest, unpack } from "../../scripts/corpus.ts";
import { readDedukti } from "../support/theories.ts";
import { proofmill, run, scratchFolder, suite } from "./judges.ts";

const scratch = scratchFolder();
const SEED = Number(process.env.PROOFMILL_MUTATION_SEED ?? 1);
const LARGEST_PROOF = 4000;

/** A function that picks from a list, by Lehmer's generator. */
function picker(seed) {
  let state = seed * 7919 + 1;
  return (items) => {
    state = (state * 48_271) % 2_147_483_647;
    return items[state % items.length];
  };
}

/** Every position of a term's tree, each with a function that puts another term there; undefined if they are too many. */
function positionsOf(terms, root) {
  const found = [];
  const visit = (term, depth, plug) => {
    if (term === NONE || found.push({ term, depth, plug }) > LARGEST_PROOF) return;
    if (terms.shape(term) === APPLICATION) {
      visit(terms.operator(term), depth, (part) => plug(terms.application(part, terms.argument(term))));
      visit(terms.argument(term), depth, (part) => plug(terms.application(terms.operator(term), part)));
    } else if (terms.shape(term) === BINDING) {
      visit(terms.domain(term), depth, (part) => plug(terms.binding(terms.labelOf(term), part, terms.body(term))));
      visit(terms.body(term), depth + 1, (part) => plug(terms.binding(terms.labelOf(term), terms.domain(term), part)));
    }
  };
  visit(root, 0, (term) => term);
  return found.length > LARGEST_PROOF ? undefined : found;
}

/** Each gives the changed subterm, or nothing where it does not apply. */
const MUTATIONS = {
  "swap arguments": ({ terms, term, pick }) => {
    const operands = terms.arguments(term);
    if (operands.length < 2) return undefined;
    const other = pick([...operands.keys()].slice(0, -1));
    return terms.apply(terms.head(term), operands.with(other, operands.at(-1)).with(-1, operands[other]));
  },
  "change a constant": ({ terms, term, pick, symbols }) => terms.shape(term) === SYMBOL && pick(symbols),
  "change a variable": ({ terms, term, depth, pick }) =>
    terms.shape(term) === VARIABLE && terms.variable(pick([...Array(depth).keys()])),
  "drop a binder": ({ terms, term, depth, pick, symbols }) =>
    terms.shape(term) === BINDING &&
    new Substitution(terms).instantiate(terms.body(term), [depth > 0 ? terms.variable(0) : pick(symbols)]),
  "drop a domain": ({ terms, term, logic }) =>
    logic.isAbstraction(term) && terms.binding(terms.labelOf(term), NONE, terms.body(term)),
};

function mutantOf(theory, pick) {
  const { terms } = theory;
  const logic = new LambdaPi(terms);
  const constant = pick(theory.declarations.filter(({ type, definiens }) => type && definiens));
  const positions = constant && positionsOf(terms, constant.definiens);
  if (!positions) return undefined;
  const symbols = new SymbolFinder(terms).symbolsOf([constant.type, constant.definiens]);
  const kind = pick(Object.keys(MUTATIONS));
  for (let attempt = 0; attempt < 50; attempt++) {
    const { term, depth, plug } = pick(positions);
    const changed = MUTATIONS[kind]({ terms, logic, term, depth, pick, symbols });
    if (!changed || changed === term) continue;
    const out = new ByteWriter();
    const printer = new TermPrinter(logic, out, DEDUKTI_SIGNS, {
      symbol: ({ module, name }) => `{|${moduleNameOf(module)}|}.${identifierOfName(name)}`,
      variable: (name, suffix) => `${name.replace(/\W/g, "")}v${suffix}`,
      isTaken: () => false,
    });
    out.text(`(; ${kind} ;)\n#REQUIRE {|${moduleNameOf(theory.uri)}|}.\nthm mutant : `);
    printer.term(constant.type);
    out.text("\n:= ");
    printer.term(plug(changed));
    return `${out.finish()} .\n`;
  }
  return undefined;
}

/** Changes one name in a rule or a declaration: to another of the same command, or by swapping the two. */
function textMutantOf(text, pick) {
  const innermost = /\(;(?:(?!\(;).)*?;\)/gs;
  const commands = text
    .replace(innermost, " ")
    .replace(innermost, " ")
    .split(/(?<=\.\s)/);
  const rules = [...commands.keys()].filter((at) => commands[at].includes("-->"));
  const at = pick(rules.length > 0 && pick([true, true, false]) ? rules : [...commands.keys()]);
  const parts = commands[at].split(/((?:\w+\.)?(?:\{\|.*?\|\}|\w[\w']*))/);
  const names = [...parts.keys()].filter((index) => index % 2 === 1);
  const [first, second] = [pick(names), pick(names)];
  if (first === undefined || parts[first] === parts[second]) return undefined;
  const changed = pick([
    parts.with(first, parts[second]),
    parts.with(first, parts[second]).with(second, parts[first]),
    parts.with(first, "_"),
  ]);
  return commands.slice(0, at).join("") + changed.join("") + commands.slice(at + 1).join("");
}

async function compareVerdicts(label, folder, flags, count, generate) {
  const files = [];
  mkdirSync(join(folder, "mutants"));
  while (files.length < count) {
    const text = generate();
    if (text === undefined) continue;
    files.push(`mutants/mutant${files.length}.dk`);
    writeFileSync(join(folder, files.at(-1)), text);
  }
  const { problems } = await proofmill(scratch, folder, ["check", "mutants", "-I", ".", "--budget", "3000000", ...flags]);
  const refusals = new Map(
    problems.toReversed().flatMap(({ severity, file, message }) => (severity === "error" ? [[file, message]] : [])),
  );
  const runs = await pLimit(2).map(files, async (file) => ({ file, ...(await run(folder, ["dk", "check", ...flags, file], 5)) }));
  const judged = runs.filter(({ status }) => status !== undefined);
  const accepted = judged.filter(({ status }) => status === 0).length;
  console.log(`${label}: ${judged.length} mutants judged, ${accepted} of them accepted`);
  // dk never looks into a guard that does not fire. We refuse an undeclared name there too, so that output is closed.
  const stricter = (file) =>
    /is not declared/.test(refusals.get(file)) && /\{[^|}]*\}.*-->/.test(readFileSync(join(folder, file), "utf8"));
  const disagreements = judged.filter(({ file, status }) => (status === 0) === refusals.has(file) && !stricter(file));
  if (disagreements.length > 0)
    cpSync(folder, join(tmpdir(), `proofmill-disagreements-${label.replace("/", "-")}`), { recursive: true });
  expect(disagreements.map(({ file, stderr }) => ({ file, ours: refusals.get(file), dk: stderr.slice(-400) }))).toEqual([]);
  expect(judged.length).toBeGreaterThan(count * 0.9);
  expect(Math.min(accepted, judged.length - accepted)).toBeGreaterThan(count / 50);
}

async function compiled(folder, files, flags) {
  for (const file of files) expect((await run(folder, ["dk", "check", "-e", ...flags, file])).status).toBe(0);
  return files.map((file) => readFileSync(join(folder, file), "utf8"));
}

suite("mutants get dk's verdict", ["dk"], () => {
  test.each([
    ["sttfa-fermat", 17, 600],
    ["holide", 14, 500],
    ["sttfa-opentheory", 14, 300],
    ["matita-cic", 6, 500],
    ["coqine-stdlib", 14, 500],
  ])("of the proofs in %s", async (set, modules, count) => {
    const [folder, rows] = [unpack(set, scratch), manifest(set).slice(0, modules)];
    const texts = await compiled(
      folder,
      rows.map(({ file }) => file),
      rows[0].flags,
    );
    const theories = texts.map((text, index) => readDedukti(text, {}, basename(rows[index].file, ".dk")).theory);
    const pick = picker(SEED);
    await compareVerdicts(set, folder, rows[0].flags, count, () => mutantOf(pick(theories), pick));
  });

  test.each([
    ["agda-tests", ".", ["--eta"], 500],
    ["dedukti-tests", "OK", [], 1000],
    ["encodings", "logipedia-coq", [], 200],
    ["encodings", "pvs-personoj", [], 200],
  ])("of the rules in %s/%s", async (set, part, flags, count) => {
    const folder = join(unpack(set, join(scratch, part)), part);
    const rows = manifest(set).filter(
      (row) => row.verdict === "accept" && dirname(row.file) === part && !row.flags.includes("--sr-check"),
    );
    const texts = await compiled(
      folder,
      rows.map(({ file }) => basename(file)).filter((file) => file !== "fixpoints.dk"),
      flags,
    );
    const pick = picker(SEED);
    await compareVerdicts(`${set}/${basename(part)}`, folder, flags, count, () => textMutantOf(pick(texts), pick));
  });
});
