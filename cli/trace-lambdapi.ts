/** `proofmill trace lambdapi` */
import type { Command } from "commander";

export function addTraceLambdapi(trace: Command): void {
  trace.command("lambdapi");
}
