/** `proofmill run` and `proofmill init` */
import type { Command } from "commander";
import { type ConfigOptions, initConfig, runConfig, runStatus } from "../pipeline/api.ts";
import { isRegression, talliesText } from "../pipeline/nightly/reports.ts";
import { riseText } from "../pipeline/nightly/rises.ts";
import { machineFlags } from "./flags.ts";
import { counts, type Flags, harmless, printProblems, summary } from "./outcome.ts";
import { progressDisplay } from "./progress.ts";

const MOST_DIFFERENCES = 50;

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("convert and check every package that proofmill.yaml names")
    .argument("[config]", "the configuration, or its folder (default: proofmill.yaml)")
    .option("--dry-run", "say what would be rebuilt, and why")
    .option("--frozen", "write no output, and fail if it would differ from the manifest")
    .option("--update-baseline", "write each package's failures to its baseline")
    .option("--queue <url>", "have workers do the units, through Redis: redis://host:port")
    .option("--out <dir>", "in place of the configuration's")
    .option("--store <dir>", "likewise")
    .option("--report <file>", "one more copy of the report: Markdown for .md, JUnit for .xml, and otherwise JSON");
  machineFlags(command)
    .option("--quiet", "print errors only")
    .addHelpText(
      "after",
      "\nIt exits with 1 only for a failure that no baseline has.\n\nExample:\n  proofmill init . && proofmill run",
    )
    .action(async (config: string | undefined, flags: ConfigOptions & Flags) => {
      const display = flags.quiet ? undefined : progressDisplay(process.stderr);
      const report = await runConfig({
        ...flags,
        ...(config !== undefined && { config }),
        onProgress: (progress) => display?.update(progress),
        onPackage({ name, declarations, regressions, known, seconds, checkers = {} }) {
          const judged = Object.keys(checkers).length > 0 ? `; ${talliesText(checkers)}` : "";
          const notes = [...(regressions > 0 ? [`${regressions} new`] : []), ...(known > 0 ? [`${known} known`] : [])];
          display?.finish(name);
          if (!flags.quiet)
            process.stdout.write(
              `${name}: ${counts(declarations)}${notes.length > 0 ? ` (failures: ${notes.join(", ")})` : ""}, in ${seconds} s${judged}\n`,
            );
        },
      }).finally(() => display?.close());
      for (const [name, reasons] of Object.entries(report.forecast ?? {}))
        process.stdout.write(
          harmless(
            reasons.length === 0
              ? `${name}: up to date\n`
              : `${name} would rebuild:\n${reasons.map((line) => `  ${line}\n`).join("")}`,
          ),
        );
      const shown = report.problems.filter((problem) => isRegression(problem) || problem.tracing || problem.linking);
      printProblems(shown, flags.quiet === true, "the report");
      const { differences = [], rises = [] } = report;
      for (const rise of flags.quiet ? [] : rises.slice(0, MOST_DIFFERENCES))
        process.stdout.write(harmless(`${riseText(rise)}\n`));
      if (!flags.quiet && rises.length > MOST_DIFFERENCES)
        process.stdout.write(`… and ${rises.length - MOST_DIFFERENCES} more have risen; the report lists them all\n`);
      for (const line of differences.slice(0, MOST_DIFFERENCES))
        process.stderr.write(harmless(`proofmill: error: --frozen: ${line}\n`));
      if (differences.length > MOST_DIFFERENCES)
        process.stderr.write(`… and ${differences.length - MOST_DIFFERENCES} more differences; the report lists them all\n`);
      if (!flags.quiet && !flags.dryRun) process.stdout.write(summary(report));
      process.exitCode = runStatus(report);
    });

  program
    .command("init")
    .description("write a starting proofmill.yaml for the projects and libraries in a folder")
    .argument("[dir]", "the folder", ".")
    .action(async (folder: string) => {
      const { file, packages, warnings } = await initConfig(folder);
      for (const warning of warnings) process.stderr.write(harmless(`proofmill: warning: ${warning}\n`));
      const found =
        packages.length > 0
          ? `, with the packages ${packages.join(", ")}`
          : "; no library was found, so put in the path of yours";
      process.stdout.write(harmless(`wrote ${file}${found}\n`));
    });
}
