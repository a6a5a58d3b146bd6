/** `proofmill query` */
import type { Command } from "commander";
import { type Found, type Question, query } from "../pipeline/api.ts";
import { repeated, storeFlag, wholeNumber } from "./flags.ts";
import { harmless } from "./outcome.ts";
import { progressDisplay } from "./progress.ts";

interface Flags {
  readonly store: string;
  readonly json?: boolean;
  readonly limit?: number;
  readonly transitive?: boolean;
  readonly symbol?: string[];
  readonly pattern?: string;
}

const SEARCH_LIMIT = 50;

function inFull({ uri, kind, statement, body, file, line, dependencies, users, axioms = [] }: Found): string {
  const lines = [
    ...(statement === undefined ? [] : [`: ${statement}`]),
    ...(body === undefined ? [] : [`:= ${body}`]),
    `at ${file}:${line}; dependencies: ${dependencies}, users: ${users}, axioms: ${axioms.length}`,
  ];
  return [`${kind} ${uri}`, ...lines].join("\n  ");
}

async function answer(question: Question, { store, json, limit }: Flags): Promise<void> {
  const display = progressDisplay(process.stderr);
  const { total, results } = await query(question, {
    store,
    ...(limit !== undefined && { limit }),
    onProgress: display.update,
  }).finally(display.close);
  const line = (found: Found): string =>
    question.ask === "show"
      ? inFull(found)
      : found.statement !== undefined
        ? `${found.uri}\n  : ${found.statement}`
        : question.ask === "axioms" && found.kind !== "axiom"
          ? `${found.uri} (${found.kind})`
          : found.uri;
  process.stdout.write(
    json
      ? `${JSON.stringify({ total, results }, undefined, 2)}\n`
      : harmless(results.map((found) => `${line(found)}\n`).join("")),
  );
  if (total > results.length) process.stderr.write(`… and ${total - results.length} more; --limit 0 lists them all\n`);
  if (total > 0 || json) return;
  const nothing = { axioms: "it rests on no axiom", why: "the first does not depend on the second" }[question.ask as string];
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
  add("show <name>", "a declaration, as its logic's users read it").action((name: string, flags: Flags) =>
    answer({ ask: "show", name }, flags),
  );
  for (const [ask, description] of [
    ["deps", "what a declaration or a theory mentions"],
    ["users", "what mentions a declaration or a theory"],
  ] as const)
    add(`${ask} <name>`, description)
      .option("-t, --transitive", "directly or not")
      .action((name: string, flags: Flags) => answer({ ask, name, transitive: flags.transitive === true }, flags));
  add("axioms <name>", "the axioms and oracles that a declaration or a theory rests on").action((name: string, flags: Flags) =>
    answer({ ask: "axioms", name }, flags),
  );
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
