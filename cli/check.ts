/** `proofmill check` */
import type { Command } from "commander";
import { type CheckOptions, check } from "../pipeline/api.ts";
import { kernelFlags, mapFlag, runFlags, sourceFlags } from "./flags.ts";
import { type Flags, perform } from "./outcome.ts";

export function addCheck(program: Command): void {
  const command = program.command("check").description("import a library, and type-check it");
  runFlags(mapFlag(kernelFlags(sourceFlags(command))))
    .addHelpText(
      "after",
      `
The answers to #EVAL, #INFER, #CHECK and #PRINT go to stdout, and all else to stderr.

Examples:
  proofmill check my-library
  proofmill check theorem.dk -I theories --eta`,
    )
    .action((inputs: string[], flags: Omit<CheckOptions, "inputs"> & Flags) =>
      perform(flags, async (onProgress) => {
        const results: string[] = [];
        const report = await check({ ...flags, inputs, onProgress, onAnswer: (answer) => results.push(answer) });
        return { report, results, summaryTo: process.stderr };
      }),
    );
}
