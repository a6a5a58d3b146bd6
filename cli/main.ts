#!/usr/bin/env node
/** The command line. Exit status: 0, all is well; 1, some declaration or input is not; 2, wrong usage; 3, a bug of ours. */
import { Command, CommanderError } from "commander";
import { StoreError, UsageError } from "../pipeline/api.ts";
import { VERSION } from "../pipeline/version.ts";
import { addCheck } from "./check.ts";
import { addConvert } from "./convert.ts";
import { addDiff } from "./diff.ts";
import { addExport } from "./export.ts";
import { addFormats } from "./formats.ts";
import { addImport } from "./import.ts";
import { harmless } from "./outcome.ts";
import { addQuery } from "./query.ts";
import { addRun } from "./run.ts";
import { addStore } from "./store.ts";
import { addTrace } from "./trace.ts";
import { joinBindings } from "./trace-coq.ts";
import { addWorker } from "./worker.ts";

const program = new Command("proofmill")
  .description("Converts whole proof libraries.")
  .version(VERSION)
  .showHelpAfterError("(add --help for the usage)")
  .exitOverride()
  .addHelpText(
    "after",
    `
Example:
  proofmill convert my-library --to lambdapi,omdoc --out out

Exit status: 0 if every declaration is ok, 1 if one is not or an input is faulty,
2 for wrong usage, 3 for a bug in proofmill.`,
  );
for (const add of [
  addConvert,
  addCheck,
  addImport,
  addExport,
  addTrace,
  addQuery,
  addRun,
  addDiff,
  addWorker,
  addFormats,
  addStore,
])
  add(program);

// A reader that has seen enough, such as `head`, is no reason to stop.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

try {
  await program.parseAsync(joinBindings(process.argv.slice(2)), { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof UsageError || error instanceof StoreError) {
    process.stderr.write(harmless(`${"isPlaced" in error && error.isPlaced ? "" : "proofmill: error: "}${error.message}\n`));
    process.exitCode = 2;
  } else {
    process.stderr.write(`proofmill: internal error, please report it: ${(error as Error).stack}\n`);
    process.exitCode = 3;
  }
}
