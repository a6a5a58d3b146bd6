/** `proofmill trace isabelle` */
import type { Command } from "commander";

export function addTraceIsabelle(trace: Command): void {
  trace.command("isabelle");
}
