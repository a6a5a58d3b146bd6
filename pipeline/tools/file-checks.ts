/** Runs a target's own tool on the files of a linked output, one at a time, and keeps each verdict for the nights to come. */

import { readFileSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import pLimit, { type LimitFunction } from "p-limit";
import type { Judge } from "../../exporters/judge.ts";
import { type Hash, hashOf } from "../../stores/store.ts";
import { statOf } from "../files/file-system.ts";
import { writeWhole } from "../files/output.ts";
import type { FileCheck } from "../steps/makefiles.ts";
import { identityOf, shell, type Tool, toolOf } from "./checkers.ts";

/** What has come of one run of a tool. It is `interrupted` if the cause may pass, and is then not kept. */
export type Answer =
  | { readonly kind: "accepted" }
  | { readonly kind: "refused" | "interrupted"; readonly output: string }
  | { readonly kind: "timed out"; readonly limit: number };

/** A file is `unjudged` if the tool has not accepted one that it needs. */
export type FileVerdict = Answer | { readonly kind: "unjudged"; readonly cause: FileCheck };

export interface CheckOrders {
  /** It has the files, as at the top of the output, and is kept from night to night. */
  readonly folder: string;
  readonly jobs: number;
  /** The seconds that the tool has for a file. */
  limitOf(check: FileCheck): number;
  /** Anything that changes when the bytes of the file do. */
  contentOf(check: FileCheck): unknown;
  onTime(check: FileCheck, seconds: number): void;
}

/** What lies beside a file that has been judged. */
interface Kept {
  readonly key: Hash;
  readonly limit: number;
  readonly answer: Answer;
}

/** A tool names the place of an error first, and may then print a huge term. */
const LONGEST_OUTPUT = 1 << 14;
/** Somebody has stopped the tool, or the shell could not start it. The statuses are the shell's for the same. */
const PASSING_SIGNALS = ["SIGHUP", "SIGINT", "SIGKILL", "SIGTERM"];
const PASSING_STATUSES = [126, 127, 129, 130, 137, 143];

function readKept<Value>(path: string): Value | undefined {
  try {
    return JSON.parse(readFileSync(path, "utf8")) as Value;
  } catch {
    return undefined;
  }
}

/** The tool at `program`. It is asked for its version only if `folder` has not seen it before. */
export async function knownTool(judge: Judge, program: string, folder: string): Promise<Tool> {
  const path = join(folder, `.${judge.name}`);
  const kept = readKept<Tool>(path);
  if (kept?.identity === identityOf(program)) return kept;
  const tool = await toolOf(judge, program, folder);
  await writeWhole(path, JSON.stringify(tool));
  return tool;
}

export class FileChecker {
  private readonly tool: Tool;
  private readonly orders: CheckOrders;
  private readonly inTurn: LimitFunction;
  private readonly keys = new Map<FileCheck, Hash>();
  private readonly verdicts = new Map<FileCheck, Promise<FileVerdict>>();

  /** Starts all of `checks`. Each comes after those that it needs. */
  constructor(tool: Tool, checks: readonly FileCheck[], orders: CheckOrders) {
    this.tool = tool;
    this.orders = orders;
    this.inTurn = pLimit(orders.jobs);
    for (const check of checks) {
      const below = check.needs.map((needed) => this.keys.get(needed)!).sort();
      this.keys.set(check, hashOf(JSON.stringify([this.tool.identity, check.command, orders.contentOf(check), below])));
      this.verdicts.set(check, this.judge(check));
    }
  }

  verdictOn(check: FileCheck): Promise<FileVerdict> {
    return this.verdicts.get(check)!;
  }

  private async judge(check: FileCheck): Promise<FileVerdict> {
    const below = await Promise.all(check.needs.map((needed) => this.verdictOn(needed)));
    for (const [index, verdict] of below.entries())
      if (verdict.kind !== "accepted")
        return { kind: "unjudged", cause: verdict.kind === "unjudged" ? verdict.cause : check.needs[index]! };
    return this.earlierAnswer(check) ?? this.inTurn(() => this.ask(check));
  }

  private pathsOf({ source, product }: FileCheck): { source: string; product: string; verdict: string } {
    const { folder } = this.orders;
    return { source: join(folder, source), product: join(folder, product), verdict: join(folder, `${source}.verdict`) };
  }

  /** An acceptance stands whatever the limit is now, as long as its product is there for the files above. */
  private earlierAnswer(check: FileCheck): Answer | undefined {
    const { source, product, verdict } = this.pathsOf(check);
    const kept = readKept<Kept>(verdict);
    if (kept === undefined || kept.key !== this.keys.get(check)) return undefined;
    if (kept.answer.kind !== "accepted") return kept.limit === this.orders.limitOf(check) ? kept.answer : undefined;
    const made = statOf(product)?.mtimeMs;
    if (made === undefined) return undefined;
    // The same bytes may have been written anew, and a tool checks again a file that is newer than its product.
    if (made < statOf(source)!.mtimeMs) utimesSync(product, new Date(), new Date());
    return kept.answer;
  }

  private async ask(check: FileCheck): Promise<Answer> {
    const { product, verdict } = this.pathsOf(check);
    const limit = this.orders.limitOf(check);
    for (const path of [verdict, product]) rmSync(path, { force: true });
    const start = performance.now();
    const { ok, stdout, signal, exitCode } = await shell(check.command, this.orders.folder, limit);
    const seconds = (performance.now() - start) / 1000;
    this.orders.onTime(check, seconds);
    const output = stdout.trim().slice(0, LONGEST_OUTPUT) || `it has ended with ${signal ?? `the status ${exitCode}`}`;
    let answer: Answer = ok ? { kind: "accepted" } : { kind: "refused", output };
    if (!ok && seconds >= limit) answer = { kind: "timed out", limit };
    else if (PASSING_SIGNALS.includes(signal ?? "") || PASSING_STATUSES.includes(exitCode ?? 0) || /No space left/.test(output))
      answer = { kind: "interrupted", output };
    if (answer.kind !== "accepted") rmSync(product, { force: true });
    if (answer.kind !== "interrupted")
      await writeWhole(verdict, JSON.stringify({ key: this.keys.get(check)!, limit, answer } satisfies Kept));
    return answer;
  }
}
