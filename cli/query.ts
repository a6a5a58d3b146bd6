/** `proofmill query` */
import type { Command } from "commander";
import { type Found, type Question, query, type Status } from "../pipeline/api.ts";
import { repeated, storeFlag, wholeNumber } from "./flags.ts";
import { harmless } from "./outcome.ts";
import { progressDisplay } from "./progress.ts";

interface Flags {
  readonly store: string;
  readonly json?: boolean;
  readonly limit?: number;
  readonly transitive?: boolean;
  readonly target?: string;
  readonly all?: boolean;
  readonly symbol?: string[];
  readonly pattern?: string;
}

const SEARCH_LIMIT = 50;

function statusLine(where: string, { outcome, assumption, checkedBy, restsOn = [], problem, via = [] }: Status): string {
  const place = via.length === 0 ? where : `${where}, via ${via.join(", ")}`;
  if (outcome === "not known") return `${place}: not known`;
  if (outcome !== "ok") return `${place}: ${outcome}: ${problem!.replaceAll("\n", "\n  ")}`;
  const check = `${assumption === undefined ? "" : "its statement is "}checked by ${checkedBy.join(" and by ")}`;
  const standing = assumption === undefined ? "ok" : `ok, as an assumption (${assumption})`;
  const reliance = restsOn.length === 0 ? "" : `; rests on: ${restsOn.join(", ")}`;
  return `${place}: ${standing}${reliance}; ${checkedBy.length === 0 ? "nobody has checked it" : check}`;
}

function inFull(found: Found): string {
  const { uri, kind, statement, body, file, line, dependencies, users, axioms = [], source, targets = {}, known } = found;
  const axiomCount = known ? axioms.length : `not known${axioms.length > 0 ? `, at least ${axioms.length}` : ""}`;
  const lines = [
    ...(statement === undefined ? [] : [`: ${statement}`]),
    ...(body === undefined ? [] : [`:= ${body}`]),
    `at ${file}:${line}; dependencies: ${dependencies}, users: ${users}, axioms: ${axiomCount}`,
    ...(source === undefined ? [] : [statusLine("source", source)]),
    ...Object.entries(targets).map(([target, status]) => statusLine(target, status)),
  ];
  return [`${kind} ${uri}`, ...lines].join("\n  ");
}

function lineFor({ ask }: Question, found: Found): string {
  if (ask === "show") return inFull(found);
  if (found.statement !== undefined) return `${found.uri}\n  : ${found.statement}`;
  return ask === "axioms" && found.kind !== "axiom" ? `${found.uri} (${found.kind})` : found.uri;
}

async function answer(question: Question, { store, json, limit }: Flags): Promise<void> {
  const display = progressDisplay(process.stderr);
  const options = { store, ...(limit !== undefined && { limit }), onProgress: display.update };
  const given = await query(question, options).finally(display.close);
  const { total, results, notes = [], known = true } = given;
  if (json) process.stdout.write(`${JSON.stringify(given, undefined, 2)}\n`);
  else {
    process.stderr.write(notes.map((note) => `note: ${note}\n`).join(""));
    process.stdout.write(harmless(results.map((found) => `${lineFor(question, found)}\n`).join("")));
  }
  if (total > results.length) process.stderr.write(`… and ${total - results.length} more; --limit 0 lists them all\n`);
  if (total > 0 || json) return;
  const noAxiom = known ? "it rests on no axiom" : "what it rests on is not known";
  const nothing = { axioms: noAxiom, why: "the first does not depend on the second" }[question.ask as string];
  process.stderr.write(`${nothing ?? "there are none"}\n`);
}

export function addQuery(program: Command): void {
  const parent = program
    .command("query")
    .description("ask about the libraries in the store")
    .addHelpText(
      "after",
      `
A name is a URI, or the last steps of one with dots between: plus, nat.plus, Nat.add_comm.

Examples:
  proofmill query show nat.plus_commutes
  proofmill query search --pattern '?a + ?b = ?b + ?a'
  proofmill query related '^includes+/declares' logic`,
    );
  const add = (usage: string, description: string, limit?: number): Command =>
    storeFlag(parent.command(usage).description(description))
      .option("--json", "print the answer as JSON")
      .option("--limit <n>", "at most so many results; 0 for all", wholeNumber, limit);
  const target = ["--target <format>", "in the output for this format, and not in the source"] as const;
  add("show <name>", "a declaration, as its logic's users read it, and who has checked it")
    .option(...target)
    .action((name: string, flags: Flags) => answer({ ask: "show", name, target: flags.target }, flags));
  for (const [ask, description] of [
    ["deps", "what a declaration or a theory mentions"],
    ["users", "what mentions a declaration or a theory"],
  ] as const)
    add(`${ask} <name>`, description)
      .option("-t, --transitive", "directly or not")
      .action((name: string, flags: Flags) => answer({ ask, name, transitive: flags.transitive === true }, flags));
  add("axioms <name>", "all that a declaration or a theory rests on without proof, each with its kind")
    .option(...target)
    .option("--all", "in λΠ and LF, also the other undefined constants and the rewrite rules")
    .action((name: string, flags: Flags) => answer({ ask: "axioms", name, target: flags.target, all: flags.all }, flags));
  add("why <from> <to>", "a shortest path of dependencies").action((from: string, to: string, flags: Flags) =>
    answer({ ask: "why", from, to }, flags),
  );
  add("search [text]", "declarations by name, by symbols or by pattern; all that is given must hold", SEARCH_LIMIT)
    .option("--symbol <name>", "its statement has this symbol; may be repeated", repeated)
    .option("--pattern <term>", "its statement has a subterm of this form, in which _ and ?x are holes")
    .action((name: string | undefined, flags: Flags) =>
      answer({ ask: "search", name, symbols: flags.symbol, pattern: flags.pattern }, flags),
    );
  add(
    "related <relation> <name...>",
    "the image under uses, states, declares, includes, domain and codomain, combined by ^ + * / | & -",
  ).action((relation: string, names: string[], flags: Flags) => answer({ ask: "related", relation, names }, flags));
}
