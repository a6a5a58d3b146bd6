/** `proofmill trace`, which has a command for each prover. */
import type { Command } from "commander";
import { addTraceCoq } from "./trace-coq.ts";
import { addTraceIsabelle } from "./trace-isabelle.ts";
import { addTraceLambdapi } from "./trace-lambdapi.ts";

export function addTrace(program: Command): void {
  const trace = program.command("trace").description("have your own prover write out its libraries, for convert to read");
  for (const add of [addTraceCoq, addTraceIsabelle, addTraceLambdapi]) add(trace);
}
