/** `proofmill export` */
import type { Command } from "commander";
import { type ExportOptions, exportLibrary } from "../pipeline/api.ts";
import { insistOnTargets, kernelFlags, runFlags, targetFlags } from "./flags.ts";
import { type Flags, perform, writtenPackages } from "./outcome.ts";

export function addExport(program: Command): void {
  const command = program.command("export").description("write what the store holds; with --package, that package alone");
  kernelFlags(runFlags(targetFlags(command)))
    .addHelpText("after", "\nExample:\n  proofmill export --to lambdapi --out out")
    .hook("preAction", (own) => insistOnTargets(own.opts()))
    .action((flags: ExportOptions & Flags) =>
      perform(flags, async (onProgress) => ({
        report: await exportLibrary({ ...flags, onProgress }),
        results: writtenPackages(flags),
      })),
    );
}
