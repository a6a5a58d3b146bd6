/** `proofmill check` */
import type { Command } from "commander";
import { type CheckOptions, check, type ProblemStatus } from "../pipeline/api.ts";
import { DEFAULT_PROVER_TIME } from "../pipeline/options.ts";
import { kernelFlags, mapFlag, repeated, runFlags, sourceFlags, wholeNumber } from "./flags.ts";
import { type Flags, perform } from "./outcome.ts";

function statusLine({ problem, status, typing, obligations }: ProblemStatus): string {
  const proved = obligations.filter((each) => each.discharged).length;
  return `% SZS status ${status} for ${problem} : ${typing}${obligations.length > 0 ? `, ${proved} of ${obligations.length} obligations discharged` : ""}`;
}

export function addCheck(program: Command): void {
  const command = program.command("check").description("import a library, and type-check it");
  const checking = mapFlag(kernelFlags(sourceFlags(command)))
    .option("--prover <name>", "cvc5, eprover-ho or a command, for TPTP's obligations and conjectures; may be repeated", repeated)
    .option("--prover-time <seconds>", `for each goal (default: ${DEFAULT_PROVER_TIME})`, wholeNumber);
  runFlags(checking)
    .addHelpText(
      "after",
      `
The answers to #EVAL, #INFER, #CHECK and #PRINT, and SZS statuses, go to stdout, and all else to stderr.

Examples:
  proofmill check my-library
  proofmill check theorem.dk -I theories --eta
  proofmill check problem.p --prover cvc5`,
    )
    .action((inputs: string[], flags: Omit<CheckOptions, "inputs"> & Flags) =>
      perform(flags, async (onProgress) => {
        const results: string[] = [];
        const report = await check({ ...flags, inputs, onProgress, onAnswer: (answer) => results.push(answer) });
        return { report, results: [...results, ...(report.statuses ?? []).map(statusLine)], summaryTo: process.stderr };
      }),
    );
}
