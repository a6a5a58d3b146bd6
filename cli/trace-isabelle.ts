/** `proofmill trace isabelle` */
import type { Command } from "commander";
import { type TraceIsabelleOptions, traceIsabelle } from "../pipeline/api.ts";
import { DEFAULT_SECONDS } from "../pipeline/tools/isabelle/options.ts";
import { wholeNumber } from "./flags.ts";
import { showTracing } from "./tracing.ts";

interface Flags extends Pick<TraceIsabelleOptions, "out" | "jobs" | "seconds"> {
  readonly dir?: readonly string[];
  readonly quiet?: boolean;
}

export function addTraceIsabelle(trace: Command): void {
  trace
    .command("isabelle")
    .description("build a session or a theory file with proofs, and gather the databases of all that it needs")
    .argument("<session>", "the name of a session, or the path of a .thy file")
    .requiredOption("--out <dir>", "the folder for the databases; those that are up to date are kept")
    .option(
      "-d, --dir <dir>",
      "a folder with a ROOT or ROOTS, as for isabelle build; may be repeated",
      (folder: string, earlier: readonly string[] = []) => [...earlier, folder],
    )
    .option("--jobs <n>", "Isabelle's threads (default: Isabelle's own)", wholeNumber)
    .option(
      "--seconds <n>",
      `how long a build may go without beginning another theory (default: ${DEFAULT_SECONDS})`,
      wholeNumber,
    )
    .option("--quiet", "print errors only")
    .addHelpText(
      "after",
      "\nExamples:\n  proofmill trace isabelle MySession -d . --out traces\n  proofmill trace isabelle Scratch.thy --out traces",
    )
    .action((session: string, { dir = [], out, jobs, seconds, quiet }: Flags) =>
      showTracing(
        quiet,
        (onProgress) => traceIsabelle({ session, folders: dir, out, jobs, seconds, onProgress }),
        ({ total, written, failures }) =>
          failures.length > 0
            ? `nothing written to ${out}`
            : `${total} ${total === 1 ? "theory" : "theories"}: ${written} written to ${out}`,
      ),
    );
}
