/** `proofmill trace coq` */
import type { Command } from "commander";
import { type TraceOptions, traceCoq, UsageError } from "../pipeline/api.ts";
import { wholeNumber } from "./flags.ts";

/** Coq's `-Q` and `-R` take two words each, which commander cannot say. This joins them, before it sees them. */
export function joinBindings(words: readonly string[]): string[] {
  const joined = [...words];
  for (let at = 0; joined[0] === "trace" && at < joined.length; at++) {
    if (joined[at] !== "-Q" && joined[at] !== "-R") continue;
    if (at + 2 >= joined.length) throw new UsageError(`${joined[at]} takes a folder and a logical name`);
    joined.splice(at + 1, 2, JSON.stringify({ folder: joined[at + 1], name: joined[at + 2], recursive: joined[at] === "-R" }));
  }
  return joined;
}

export function addTraceCoq(trace: Command): void {
  const bindings: NonNullable<TraceOptions["bindings"]>[number][] = [];
  const bind = (text: string): void => {
    if (!text.startsWith("{")) throw new UsageError("-Q and -R take a folder and a logical name, as two words");
    bindings.push(JSON.parse(text));
  };
  trace
    .command("coq")
    .description("write a trace of each library, and of all that it needs")
    .argument("<library...>", "logical names or their prefixes, such as Coq.Lists or mathcomp")
    .requiredOption("--out <dir>", "the folder for the traces; those that are up to date are kept")
    .option("-Q <dir name>", "a compiled project of your own, as for coqc; may be repeated", bind)
    .option("-R <dir name>", "likewise", bind)
    .option("--jobs <n>", "Coq processes (default: one for each processor, and at most 4)", wholeNumber)
    .option("--quiet", "print errors only")
    .addHelpText(
      "after",
      "\nExamples:\n  proofmill trace coq Coq.Lists --out traces\n  proofmill trace coq Mine -Q theories Mine --out traces",
    )
    .action(async (libraries: string[], flags: Pick<TraceOptions, "out" | "jobs"> & { readonly quiet?: boolean }) => {
      const { total, written, failures } = await traceCoq({ ...flags, libraries, bindings });
      for (const { library, message } of failures)
        process.stderr.write(`proofmill: error: ${library} cannot be traced: ${message}\n`);
      if (!flags.quiet) process.stdout.write(`${total} libraries: ${written} traces written to ${flags.out}\n`);
      process.exitCode = failures.length > 0 ? 1 : 0;
    });
}
