/** The flags that several commands share. Each is named as the API's option is, so that they pass through as they are. */

import { type Command, InvalidArgumentError, Option } from "commander";
import { formats, UsageError } from "../pipeline/api.ts";
import { DEFAULT_BUDGET, DEFAULT_PACKAGE, DEFAULT_STORE } from "../pipeline/options.ts";
import { IMPORTER_OPTIONS, KERNEL_OPTIONS, type NamedOption, STAGE_OPTIONS, VARIANT_OPTIONS } from "../pipeline/registry.ts";

export function wholeNumber(text: string): number {
  if (!/^-?\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function commaList(text: string, earlier: readonly string[] = []): string[] {
  return [
    ...earlier,
    ...text
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean),
  ];
}

export const repeated = (text: string, earlier: readonly string[] = []): string[] => [...earlier, text];

/** Adds the flags of options that importers, stages or logics declare. */
function declaredFlags(command: Command, options: readonly NamedOption[]): Command {
  for (const option of options) command.addOption(flagOf(option));
  return command;
}

function flagOf({ name, flag, help, default: usual }: NamedOption): Option {
  if (typeof usual === "boolean") {
    const option = new Option(flag, help);
    // A switch may have a flag that is shorter than its name.
    return option.attributeName() === name ? option : option.implies({ [name]: true });
  }
  const option = new Option(flag, `${help} (default: ${JSON.stringify(usual)})`);
  return typeof usual === "number" ? option.argParser(wholeNumber) : option;
}

export function storeFlag(command: Command): Command {
  return command.option("--store <dir>", "the store, which caches all work", DEFAULT_STORE);
}

export function machineFlags(command: Command): Command {
  return command
    .option("--jobs <n>", "worker threads (default: one for each processor)", wholeNumber)
    .option("--memory <megabytes>", "what the process may use; a unit that needs more fails", wholeNumber);
}

export function runFlags(command: Command): Command {
  return machineFlags(storeFlag(command.optionsGroup("Running:")))
    .option("--only <name...>", "only these declarations (name or module.name) or modules, and what they need")
    .option("--package <name>", `the library's name in URIs and target packages (default: "${DEFAULT_PACKAGE}")`)
    .option("--report <file>", "write the outcome of every declaration as JSON")
    .option("--quiet", "print errors only");
}

export function sourceFlags(command: Command): Command {
  const names = formats().sources.map(({ name }) => name);
  command
    .argument("<input...>", "files, or folders to search; .gz and .xz files are read as they are")
    .optionsGroup("Reading:")
    .option("--from <format>", `${names.join(", ")} (default: by file extension)`)
    .option("-I, --include <dir>", "look for needed modules here too; may be repeated", repeated);
  return declaredFlags(command, [...VARIANT_OPTIONS, ...IMPORTER_OPTIONS]);
}

export function targetFlags(command: Command): Command {
  const names = formats().targets.map(({ name }) => name);
  const writing = command
    .optionsGroup("Writing:")
    .option("--to <formats>", `one or more of ${names.join(", ")}, with commas between`, commaList)
    .option("--out <dir>", "each target goes to <dir>/<format>")
    .option("--via <stages>", "stages to pass through, with commas between", commaList)
    .option("--no-sharing", "write repeated subterms in full")
    .option("--check", "type-check first; a proof that fails is written as an axiom");
  return mapFlag(writing);
}

/** They are not required as far as commander knows, since `--template` does without them. */
export function insistOnTargets({ to, out }: { readonly to?: unknown; readonly out?: unknown }): void {
  const names = formats().targets.map(({ name }) => name);
  if (to === undefined) throw new UsageError(`--to is missing: name one or more of ${names.join(", ")}`);
  if (out === undefined) throw new UsageError("--out is missing: name the folder to write to");
}

export function mapFlag(command: Command): Command {
  return command.option("--map <file>", "replace constants by the images that the file gives; it is checked as a view");
}

export function kernelFlags(command: Command): Command {
  declaredFlags(command.optionsGroup("Checking:"), [...STAGE_OPTIONS, ...KERNEL_OPTIONS]);
  return command.option("--budget <steps>", `the steps that one declaration may take (default: ${DEFAULT_BUDGET})`, wholeNumber);
}
