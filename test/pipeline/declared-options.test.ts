import { Command } from "commander";
import { expect, test, vi } from "vitest";
import { kernelFlags } from "../../cli/flags.ts";
import { jsonSchema, optionsSchema } from "../../pipeline/nightly/schema.ts";
import { stageSettings, validate } from "../../pipeline/validation.ts";

// The stage gets three options, by a change to its manifest alone.
vi.mock("../../translators/kuroda/manifest.ts", async (original) => {
  const { declareOptions } = await import("../../graph/manifest.ts");
  const options = declareOptions({
    style: { flag: "--style <name>", help: "of negation", description: "Of negation", values: ["few", "many"], default: "few" },
    maxDepth: { flag: "--max-depth <n>", help: "of negations", description: "Of negations", default: 2 },
    tidy: { flag: "--no-tidy", help: "keep every negation", description: "Drop some negations", default: true },
  });
  return { manifest: { ...(await original()).manifest, options } };
});

test("an option that a stage declares has a flag, with its default in the help", () => {
  const command = kernelFlags(new Command());
  expect(command.helpInformation()).toMatch(/--style <name> +of negation \(default: "few"\)/);
  command.parse(["--style", "many", "--max-depth", "3", "--no-tidy"], { from: "user" });
  expect(command.opts()).toMatchObject({ style: "many", maxDepth: 3, tidy: false });
});

test("the API refuses a wrong value for it", () => {
  expect(() => validate({ style: "some" })).toThrow('unknown style "some": choose from few, many');
  expect(() => validate({ maxDepth: 1.5 })).toThrow("--max-depth must be a whole number");
});

test("the configuration has a key for it", () => {
  const given = { style: "many", maxDepth: 3, tidy: false };
  expect(optionsSchema.parse(given)).toEqual(given);
  expect(optionsSchema.safeParse({ style: "some" }).success).toBe(false);
  expect(JSON.parse(jsonSchema()).properties.options.properties.tidy).toEqual({
    description: "Drop some negations",
    type: "boolean",
  });
});

test("the stage is given its value, or its default", () => {
  expect(stageSettings({ maxDepth: 5 })).toMatchObject({ style: "few", maxDepth: 5, tidy: true });
});
