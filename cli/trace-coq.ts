/** `proofmill trace coq` */
import type { Command } from "commander";
import { type TraceOptions, traceCoq, UsageError } from "../pipeline/api.ts";
import { wholeNumber } from "./flags.ts";
import { showTracing } from "./tracing.ts";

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
    .alias("rocq")
    .description("write a trace of each library of Coq or Rocq, and of all that it needs")
    .argument("[library...]", "logical names or their prefixes, such as mathcomp.ssreflect; with --project, only these of it")
    .requiredOption("--out <dir>", "the folder for the traces; those that are up to date are kept")
    .option("-f, --project <path>", "a compiled project: its folder, or its _CoqProject, _RocqProject or dune-project")
    .option("-Q <dir name>", "a folder of compiled files and its logical name, as for Coq; may be repeated", bind)
    .option("-R <dir name>", "likewise", bind)
    .option("--jobs <n>", "Coq processes (default: one for each processor, and at most 4)", wholeNumber)
    .option("--quiet", "print errors only")
    .addHelpText(
      "after",
      `
It exits with 1 if a library cannot be traced, or if a source of the project is not compiled as it stands.

Examples:
  proofmill trace coq --project . --out traces
  proofmill trace coq mathcomp.ssreflect --out traces
  proofmill trace coq Mine -Q theories Mine --out traces`,
    )
    .action((libraries: string[], flags: Pick<TraceOptions, "out" | "jobs" | "project"> & { readonly quiet?: boolean }) =>
      showTracing(
        flags.quiet,
        (onProgress) => traceCoq({ ...flags, libraries, bindings, onProgress }),
        ({ total, written }) => `${total} libraries: ${written} traces written to ${flags.out}`,
      ),
    );
}
