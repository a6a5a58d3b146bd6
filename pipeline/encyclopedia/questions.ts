/** `proofmill query`: answers from the indexes of the whole catalogue, which are made first if they are out of date. */

import { reachable, shortestPath } from "../../graph/order.ts";
import { unmarked } from "../../logics/display.ts";
import { Store } from "../../stores/store.ts";
import { Ledger } from "../ledger/ledger.ts";
import { savedSheets } from "../ledger/sheets.ts";
import { keyOfName, meantBy } from "../library/user-names.ts";
import { DEFAULT_STORE, type QueryOptions, type Question, UsageError } from "../options.ts";
import { exporterNamed } from "../validation.ts";
import { buildHash } from "../work/build.ts";
import type { Answer, Found } from "./answers.ts";
import { Encyclopedia, INDEX, type IndexRecord } from "./encyclopedia.ts";
import { compilePattern } from "./pattern.ts";
import { compileRelation } from "./relations.ts";
import { TrustQuestions } from "./trust.ts";

const MOST_SUGGESTED = 10;

/** `reindex` makes the indexes anew, in a run of its own. */
export async function ask(question: Question, options: QueryOptions, reindex: () => Promise<unknown>): Promise<Answer> {
  if (options.limit !== undefined && !(Number.isSafeInteger(options.limit) && options.limit >= 0))
    throw new UsageError("--limit must be a whole number");
  let store = await Store.open(options.store ?? DEFAULT_STORE, "refuse");
  try {
    let record = store.record<IndexRecord>(INDEX);
    if (record?.build !== buildHash() || record.stamp !== store.catalogueStamp()) {
      await store.close();
      await reindex();
      store = await Store.open(store.directory, "refuse");
      record = store.record<IndexRecord>(INDEX)!;
    }
    const opened = store;
    const { tables } = record;
    return answer(opened, new Encyclopedia(opened, (table) => opened.blob(tables[table])), question, options.limit || undefined);
  } finally {
    await store.close();
  }
}

function answer(store: Store, index: Encyclopedia, question: Question, limit: number | undefined): Answer {
  if (question.ask === "show" || question.ask === "axioms") {
    if (question.target !== undefined) exporterNamed(question.target);
    const trust = new TrustQuestions(index, new Ledger(index.basis(), savedSheets(store)));
    if (question.ask === "axioms") {
      const { results, ...rest } = trust.assumptions(membersOf(index, question.name), question);
      return { total: results.length, results: results.slice(0, limit), ...rest };
    }
    const nodes = named(index, question.name, "declaration");
    const results = nodes.slice(0, limit).map((node) => ({ ...inFull(index, node), ...trust.standing(node, question.target) }));
    return { total: nodes.length, results };
  }
  const nodes = nodesFor(index, question);
  const describe = question.ask === "search" ? withStatement : briefly;
  return { total: nodes.length, results: nodes.slice(0, limit).map((node) => describe(index, node)) };
}

function briefly(index: Encyclopedia, node: number): Found {
  return { uri: index.uriOf(node), kind: index.kindOf(node) as Found["kind"], ...(index.isGeneric(node) && { generic: true }) };
}

function withStatement(index: Encyclopedia, node: number): Found {
  const [statement] = index.textsOf(node).map(unmarked);
  return { ...briefly(index, node), ...(statement && { statement }) };
}

function inFull(index: Encyclopedia, node: number): Found {
  const [, body] = index.textsOf(node).map(unmarked);
  const { package: name, file } = index.modules[index.homeOf(node)]!;
  return {
    ...withStatement(index, node),
    ...(body && { body }),
    package: name,
    file,
    line: index.lineOf(node),
    dependencies: index.related("uses", node).length,
    users: index.related("^uses", node).length,
  };
}

/** A URI, or the last steps of a dotted name. What a user is least likely to mean counts only if nothing else has the name. */
function named(index: Encyclopedia, name: string, wants: "theory" | "declaration"): number[] {
  const byUri = index.linesWith("uris", `\n${name}\n`);
  const candidates = byUri.length > 0 ? byUri : index.linesWith("names", `${keyOfName(name)}\n`);
  const { exactly, loosely } = meantBy(name, candidates, (node) => index.uriOf(node));
  // A name without a kind may mean a declaration of any kind, and an answer names them all.
  const meant = name.includes("|") && exactly.length > 0 ? exactly : [...exactly, ...loosely];
  const all = meant.filter((node) => index.kindOf(node) !== "hidden").sort((left, right) => left - right);
  if (all.length === 0) {
    const similar = index
      .linesWith("names", name)
      .slice(0, MOST_SUGGESTED)
      .map((node) => index.uriOf(node))
      .filter(Boolean);
    throw new UsageError(
      `nothing in the store is called ${name}${similar.length > 0 ? `; these have that in their names: ${similar.join(", ")}` : '; "proofmill query search" finds names'}`,
    );
  }
  const rank = (node: number): number =>
    Number((index.kindOf(node) === "theory") !== (wants === "theory")) * 4 +
    Number(index.kindOf(node) === "assignment") * 2 +
    Number(index.isGeneric(node));
  const best = all.reduce((least, node) => Math.min(least, rank(node)), 8);
  return all.filter((node) => rank(node) === best);
}

function one(index: Encyclopedia, name: string, wants: "theory" | "declaration" = "declaration"): number {
  const found = named(index, name, wants);
  if (found.length === 1) return found[0]!;
  const some = found.slice(0, MOST_SUGGESTED).map((node) => index.uriOf(node));
  throw new UsageError(
    `${name} may be ${some.join(" or ")}${found.length > some.length ? `, or ${found.length - some.length} more` : ""}; give more of its name, or its URI`,
  );
}

/** A theory stands for all that is in it. */
function membersOf(index: Encyclopedia, name: string): number[] {
  return compileRelation(index, "declares*")([one(index, name)], false);
}

function nodesFor(index: Encyclopedia, question: Exclude<Question, { ask: "show" | "axioms" }>): number[] {
  const inOrder = (nodes: Iterable<number>): number[] => [...new Set(nodes)].sort((left, right) => left - right);
  switch (question.ask) {
    case "deps":
    case "users": {
      const own = new Set(membersOf(index, question.name));
      return inOrder(
        compileRelation(index, question.transitive ? "uses+" : "uses")([...own], question.ask === "users").filter(
          (node) => !own.has(node),
        ),
      );
    }
    case "why": {
      const from = one(index, question.from);
      const to = one(index, question.to);
      const uses = (node: number): Int32Array => index.related("uses", node);
      return reachable([from], uses).has(to) ? shortestPath(from, to, uses) : [];
    }
    case "related": {
      const wants = /^[\s(^]*(uses|states)/.test(question.relation) ? "declaration" : "theory";
      return inOrder(
        compileRelation(index, question.relation)(
          question.names.map((name) => one(index, name, wants)),
          false,
        ),
      );
    }
    case "search":
      return search(index, question);
  }
}

/** Those whose own name is the text come first. */
function search(index: Encyclopedia, { name = "", symbols = [], pattern }: Extract<Question, { ask: "search" }>): number[] {
  if (name === "" && symbols.length === 0 && pattern === undefined)
    throw new UsageError("give a name, --symbol or --pattern to search by");
  const fits = pattern === undefined ? undefined : compilePattern(pattern);
  const wanted = name.toLowerCase();
  const names = index.names().map((each) => each.toLowerCase());
  const stating = symbols.map((symbol) => new Set(compileRelation(index, "^states")(named(index, symbol, "declaration"), false)));
  const isOwn = (node: number): boolean =>
    (wanted.includes(".") ? names[node]! : names[node]!.slice(names[node]!.lastIndexOf(".") + 1)).includes(wanted);
  const found = [...names.keys()].filter(
    (node) =>
      index.kindOf(node) !== "hidden" &&
      isOwn(node) &&
      stating.every((set) => set.has(node)) &&
      (fits?.(index.textsOf(node)[0] ?? "") ?? true),
  );
  const rank = (node: number): number => Number(!names[node]!.endsWith(`.${wanted}`)) * 2 + Number(index.isGeneric(node));
  return found.sort((left, right) => rank(left) - rank(right));
}
