/** `proofmill formats` */
import type { Command } from "commander";
import { formats } from "../pipeline/api.ts";

export function addFormats(program: Command): void {
  program
    .command("formats")
    .description("list the formats that can be read and written, and the stages")
    .action(() => {
      const { sources, targets, stages } = formats();
      const lines = [
        "Sources (--from):",
        ...sources.map(({ name, description, extension }) => `  ${name.padEnd(14)}${description} (${extension})`),
        "Targets (--to):",
        ...targets.map(({ name, description }) => `  ${name.padEnd(14)}${description}`),
        "Stages (--via):",
        ...stages.map(({ name, description }) => `  ${name.padEnd(14)}${description}`),
      ];
      process.stdout.write(`${lines.join("\n")}\n`);
    });
}
