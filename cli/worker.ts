/** `proofmill worker` */
import type { Command } from "commander";
import { type WorkerOptions, work } from "../pipeline/api.ts";
import { machineFlags } from "./flags.ts";

export function addWorker(program: Command): void {
  const command = program
    .command("worker")
    .description('do units for "run --queue", until it is stopped')
    .requiredOption("--queue <url>", "redis://host:port")
    .option("--store <dir>", "its own store", ".proofmill-worker");
  machineFlags(command)
    .option("--quiet", "print errors only")
    .action(async (flags: WorkerOptions & { quiet?: boolean }) => {
      const stop = new AbortController();
      // It finishes the units at hand. A second signal ends it at once.
      for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => stop.abort());
      const say = (line: string): unknown => flags.quiet || process.stderr.write(`${line}\n`);
      await work({
        ...flags,
        signal: stop.signal,
        onReady: () => say("waiting for units"),
        onUnit: (kind) => say(`done: ${kind}`),
      });
    });
}
