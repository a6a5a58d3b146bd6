/** `proofmill trace lambdapi` */
import type { Command } from "commander";
import { type TraceLambdapiOptions, traceLambdapi } from "../pipeline/api.ts";
import { DEFAULT_SECONDS } from "../pipeline/tools/lambdapi/options.ts";
import { wholeNumber } from "./flags.ts";
import { showTracing } from "./tracing.ts";

type Flags = Omit<TraceLambdapiOptions, "folder" | "onProgress"> & { readonly quiet?: boolean };

export function addTraceLambdapi(trace: Command): void {
  trace
    .command("lambdapi")
    .description("have Lambdapi elaborate a hand-written package, and all that it needs")
    .argument("<folder>", "the folder of the package, or one that holds several")
    .requiredOption("--out <dir>", "the folder for the traces; those that are up to date are kept")
    .option("--lib-root <dir>", "where other packages are installed (default: as for lambdapi)")
    .option(
      "--map-dir <path:dir>",
      "a package that is not installed, as for lambdapi; may be repeated",
      (mapping: string, earlier: readonly string[] = []) => [...earlier, mapping],
    )
    .option("--seconds <n>", `the time that Lambdapi has for one file (default: ${DEFAULT_SECONDS})`, wholeNumber)
    .option("--jobs <n>", "Lambdapi processes (default: one for each processor)", wholeNumber)
    .option("--quiet", "print errors only")
    .addHelpText(
      "after",
      `
Examples:
  proofmill trace lambdapi my-package --out traces
  proofmill trace lambdapi my-package --map-dir Stdlib:../stdlib --out traces
  proofmill convert traces --to dedukti --out out`,
    )
    .action((folder: string, flags: Flags) =>
      showTracing(
        flags.quiet,
        (onProgress) => traceLambdapi({ ...flags, folder, onProgress }),
        ({ total, written, failures }) =>
          `${total} ${total === 1 ? "module" : "modules"}: ${written} traced, ${total - written - failures.length} up to date, ${failures.length} failed, in ${flags.out}`,
      ),
    );
}
