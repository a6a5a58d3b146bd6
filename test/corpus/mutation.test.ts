/** Real proofs with one small change each, judged by `dk` and by us. Each mutant is a module of its own beside its library. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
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

suite("mutants get dk's verdict", ["dk"], () => {
  test.each([
    ["sttfa-fermat", 17, 600],
    ["holide", 14, 500],
    ["sttfa-opentheory", 14, 300],
    ["matita-cic", 6, 500],
    ["coqine-stdlib", 14, 500],
    ["agda-tests", 80, 200],
  ])("from %s", async (set, modules, count) => {
    const folder = unpack(set, scratch);
    const rows = manifest(set)
      .filter(({ verdict }) => verdict === "accept")
      .slice(0, modules);
    const { flags } = rows[0];
    for (const { file } of rows) expect((await run(folder, ["dk", "check", "-e", ...flags, file])).status).toBe(0);
    const theories = rows.map(({ file }) => readDedukti(readFileSync(join(folder, file)), {}, basename(file, ".dk")).theory);
    const pick = picker(SEED);
    const files = [];
    mkdirSync(join(folder, "mutants"));
    while (files.length < count) {
      const text = mutantOf(pick(theories), pick);
      if (text === undefined) continue;
      files.push(`mutants/mutant${files.length}.dk`);
      writeFileSync(join(folder, files.at(-1)), text);
    }

    const { problems } = await proofmill(scratch, folder, ["check", "mutants", "-I", ".", ...flags]);
    const refused = new Set(problems.filter(({ severity }) => severity === "error").map(({ file }) => file));
    const limit = pLimit(2);
    const statuses = await limit.map(files, async (file) => (await run(folder, ["dk", "check", ...flags, file], 20)).status);
    const judged = files.flatMap((file, index) =>
      statuses[index] === undefined ? [] : [{ file, accepted: statuses[index] === 0 }],
    );
    const accepted = judged.filter((mutant) => mutant.accepted).length;
    console.log(`${set}: ${judged.length} mutants judged, ${accepted} of them accepted`);
    const disagreements = judged.filter((mutant) => mutant.accepted === refused.has(mutant.file));
    expect(
      disagreements.map((mutant) => ({ ...mutant, text: readFileSync(join(folder, mutant.file), "utf8").slice(0, 3000) })),
    ).toEqual([]);
    expect(judged.length).toBeGreaterThan(count * 0.95);
    expect(Math.min(accepted, judged.length - accepted)).toBeGreaterThan(count / 50);
  });
});
