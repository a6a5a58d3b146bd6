/** `proofmill convert` */
import type { Command } from "commander";
import { type ConvertOptions, convert } from "../pipeline/api.ts";
import { kernelFlags, runFlags, sourceFlags, targetFlags } from "./flags.ts";
import { type Flags, perform, writtenPackages } from "./outcome.ts";

export function addConvert(program: Command): void {
  const command = program.command("convert").description("import a library, and write it in other formats");
  kernelFlags(runFlags(sourceFlags(targetFlags(command))))
    .addHelpText(
      "after",
      `
Examples:
  proofmill convert my-library --to lambdapi,omdoc --out out
  proofmill convert my-library --to dedukti --out out --only nat.plus_commutes
  proofmill convert coq-export --eta --check --to dedukti --out out --report report.json`,
    )
    .action((inputs: string[], flags: Omit<ConvertOptions, "inputs"> & Flags) =>
      perform(flags, async (onProgress) => ({
        report: await convert({ ...flags, inputs, onProgress }),
        results: writtenPackages(flags),
      })),
    );
}
