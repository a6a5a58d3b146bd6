/** `proofmill import` */
import type { Command } from "commander";
import { type ImportOptions, importLibrary } from "../pipeline/api.ts";
import { kernelFlags, runFlags, sourceFlags } from "./flags.ts";
import { type Flags, perform } from "./outcome.ts";

export function addImport(program: Command): void {
  const command = program.command("import").description("read a library into the store");
  kernelFlags(runFlags(sourceFlags(command)))
    .option("--check", "type-check it too")
    .addHelpText("after", "\nExample:\n  proofmill import my-library --package arithmetic")
    .action((inputs: string[], flags: Omit<ImportOptions, "inputs"> & Flags) =>
      perform(flags, async (onProgress) => ({ report: await importLibrary({ ...flags, inputs, onProgress }), results: [] })),
    );
}
