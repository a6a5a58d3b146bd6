/** `proofmill convert` */

import { writeFile } from "node:fs/promises";
import type { Command } from "commander";
import { type ConvertOptions, convert, template, UsageError } from "../pipeline/api.ts";
import { PARAMETER_STAGE } from "../pipeline/registry.ts";
import { insistOnTargets, kernelFlags, runFlags, sourceFlags, targetFlags } from "./flags.ts";
import { type Flags, perform, writtenPackages } from "./outcome.ts";

async function writeTemplate(options: ConvertOptions, file: string | true): Promise<void> {
  if (options.via?.join() !== PARAMETER_STAGE.name) throw new UsageError(`--template goes with --via ${PARAMETER_STAGE.name}`);
  const text = await template(options);
  if (file === true) process.stdout.write(text);
  else
    await writeFile(file, text, { flag: "wx" }).catch((error: NodeJS.ErrnoException) => {
      throw new UsageError(
        error.code === "EEXIST"
          ? `${file} exists already, and is left as it is; without a file, --template prints`
          : error.message,
      );
    });
}

export function addConvert(program: Command): void {
  const command = targetFlags(program.command("convert").description("import a library, and write it in other formats"))
    .option("--parameters <file>", "for --via interpret: the module that defines the images of the library's constants")
    .option("--template [file]", "for --via interpret: write only the parameters that are still owed, with their types");
  kernelFlags(runFlags(sourceFlags(command)))
    .addHelpText(
      "after",
      `
Examples:
  proofmill convert my-library --to lambdapi,html --out out
  proofmill convert my-library --to dedukti --out out --only nat.plus_commutes
  proofmill convert coq-export --eta --check --to dedukti --out out --report report.json`,
    )
    .action(async (inputs: string[], flags: Omit<ConvertOptions, "inputs"> & Flags & { readonly template?: string | true }) => {
      if (flags.template !== undefined) return writeTemplate({ ...flags, inputs }, flags.template);
      insistOnTargets(flags);
      return perform(flags, async (onProgress) => ({
        report: await convert({ ...flags, inputs, onProgress }),
        results: writtenPackages(flags),
      }));
    });
}
