/** `proofmill diff` */
import type { Command } from "commander";
import { type Change, diff } from "../pipeline/api.ts";
import { harmless } from "./outcome.ts";

const MOST_AFFECTED = 10;

function described({ package: name, kind, declaration, formerly, affects }: Change): string {
  const more = affects.length > MOST_AFFECTED ? [`  … and ${affects.length - MOST_AFFECTED} more; --json lists them all`] : [];
  const lines = [
    `${name}: ${kind}: ${formerly === undefined ? "" : `${formerly} -> `}${declaration}`,
    ...affects.slice(0, MOST_AFFECTED).map((uri) => `  affects ${uri}`),
    ...more,
  ];
  return `${lines.join("\n")}\n`;
}

export function addDiff(program: Command): void {
  program
    .command("diff")
    .description("compare two runs, declaration by declaration")
    .argument("[before]", "an output folder of run, or its manifest (default: the run before the last)")
    .argument("[after]", "likewise (default: the last run)")
    .option("--store <dir>", "the store that remembers the runs (default: that of proofmill.yaml)")
    .option("--json", "print the changes as JSON")
    .action(async (before: string | undefined, after: string | undefined, flags: { store?: string; json?: boolean }) => {
      const changes = await diff({ before, after, store: flags.store });
      process.stdout.write(
        flags.json
          ? `${JSON.stringify({ changes }, undefined, 2)}\n`
          : harmless(changes.map(described).join("") || "no declaration has changed\n"),
      );
    });
}
