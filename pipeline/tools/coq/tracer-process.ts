/** One process of the prover with the tracer loaded. data/coq-tracer/trace_orders.ml describes its orders and its answers. */

import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../options.ts";
import { type Prover, quietly } from "./coq-installation.ts";
import { PLUGIN, type Plugin } from "./tracer-plugin.ts";

const MARK = "proofmill: ";

export interface Setting {
  readonly prover: Prover;
  readonly plugin: Plugin;
  /** The prover's flags for its load paths. */
  readonly flags: readonly string[];
  /** Each process gets a folder in this one. */
  readonly scratch: string;
}

export interface Failure {
  readonly failed: string;
  /** The order that has failed. */
  readonly at: "survey" | "load" | "trace";
  readonly cause: string;
}

export type Answer =
  | { readonly library: string; readonly file: string; readonly requires: readonly string[] }
  | { readonly traced: string }
  | Failure;

type Started = { readonly started: string; readonly at: Failure["at"] };

/**
 * If the prover dies, the library that it was at has failed, and the orders behind that are left. `onAnswer` is also given the
 * folder of the process.
 */
export async function giveOrders(
  { prover, plugin, flags, scratch }: Setting,
  orders: readonly string[],
  onAnswer: (answer: Answer, folder: string) => void,
): Promise<void> {
  const cwd = mkdtempSync(join(scratch, "process-"));
  writeFileSync(join(cwd, "orders"), orders.map((order) => `${order}\n`).join(""));
  writeFileSync(join(cwd, "ProofmillDriver.v"), `Declare ML Module "${PLUGIN}".\n`);
  const env = { ...process.env, OCAMLPATH: plugin.searchPath, PROOFMILL_ORDERS: join(cwd, "orders") };
  const run = quietly({
    cwd,
    env,
  })`ulimit -s "$(ulimit -H -s)"; exec ${prover.compiler} -q -noinit -w none -noglob ${flags} ProofmillDriver.v`;

  let current: Started | undefined;
  let isFinished = false;
  for await (const line of run) {
    if (!line.startsWith(`${MARK}{`)) continue;
    const answer = JSON.parse(line.slice(MARK.length)) as Answer | Started | { readonly finished: true };
    if ("started" in answer) current = answer;
    else if ("finished" in answer) isFinished = true;
    else onAnswer(answer, cwd);
  }
  const { stderr, signal, exitCode } = await run;
  if (isFinished) return;
  const cause = `${prover.release.product} has stopped: ${stderr.trim() || (signal === null ? `status ${exitCode}` : `signal ${signal}`)}`;
  if (current === undefined) throw new UsageError(cause);
  onAnswer({ failed: current.started, at: current.at, cause }, cwd);
}
