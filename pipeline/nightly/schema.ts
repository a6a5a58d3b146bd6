/** What `proofmill.yaml` may hold. data/proofmill.schema.json is this, as a JSON Schema. */

import { z } from "zod";
import type { NamedOption } from "../../graph/manifest.ts";
import { MOST_JOBS, PACKAGE_NAME, SMALLEST_MEMORY } from "../options.ts";
import {
  IMPORTER_OPTIONS,
  IMPORTERS,
  JUDGES,
  KERNEL_OPTIONS,
  PARAMETER_STAGE,
  SITE,
  STAGE_OPTIONS,
  STAGES,
  TARGETS,
  VARIANT_OPTIONS,
} from "../registry.ts";

const oneOf = (items: readonly { readonly name: string }[]) => z.enum(items.map(({ name }) => name));
const list = <Item extends z.ZodType>(item: Item, description: string) =>
  z
    .union([item, z.array(item)])
    .optional()
    .describe(description);
const text = z.string().min(1);
const flag = (description: string) => z.boolean().optional().describe(description);

function typeOf({ values, default: usual }: NamedOption): z.ZodType {
  if (values !== undefined) return z.enum(values);
  if (typeof usual === "boolean") return z.boolean();
  return typeof usual === "number" ? z.int() : text;
}

/** The keys for options that importers, stages or logics declare. */
const keysOf = (options: readonly NamedOption[]) =>
  Object.fromEntries(options.map((option) => [option.name, typeOf(option).optional().describe(option.description)]));

export const optionsSchema = z.strictObject({
  from: oneOf(IMPORTERS).optional().describe("The source format. Default: by file extension"),
  include: list(text, "Further folders to look for modules in"),
  only: list(text, "Only these declarations or modules, and what they need"),
  via: list(oneOf(STAGES), "Optional stages to pass through"),
  map: text.optional().describe("A file with images for constants"),
  parameters: text.optional().describe(`The file of parameters for the stage ${PARAMETER_STAGE.name}`),
  check: flag("Type-check with our own kernels"),
  ...keysOf([...VARIANT_OPTIONS, ...IMPORTER_OPTIONS]),
  sharing: flag("Write repeated subterms once"),
  ...keysOf([...KERNEL_OPTIONS, ...STAGE_OPTIONS]),
});

/** A package's own take the place of those at the top, and its options are added to them. */
const inherited = {
  targets: list(oneOf(TARGETS), "The formats to write"),
  checkers: list(oneOf(JUDGES), "Tools to run on the output. Each judges its own format, where that is a target"),
  budget: z.int().min(1).optional().describe("The steps that one declaration may take"),
  checkerSeconds: z
    .int()
    .min(1)
    .max(2_000_000)
    .optional()
    .describe("The time that a checker has for a package, by default 14400; with linked, for a module, by default 1800"),
  axioms: list(text, "The axioms that are allowed, as names or URIs, in which * is any text. Default: all"),
  options: optionsSchema.optional(),
};

export const packageSchema = z.strictObject({
  path: list(text, "Files, folders or globs, from the folder of this file"),
  coq: list(text, "Compiled Coq libraries to trace, by logical name or prefix. With project: only these of it"),
  project: text.optional().describe("A compiled Coq project: its folder, or its _CoqProject, _RocqProject or dune-project"),
  bindings: z
    .record(text, text)
    .optional()
    .describe("For Coq projects that are not installed: each logical name, and its folder"),
  isabelle: text.optional().describe("An Isabelle session, or a theory file, for Isabelle to build with proofs"),
  sessionFolders: list(text, "For isabelle: the folders with a ROOT or ROOTS, as for Isabelle's -d"),
  lambdapi: text.optional().describe("The folder of a hand-written package, for Lambdapi to elaborate"),
  needs: list(text, "The packages whose modules it uses"),
  baseline: text.optional().describe("A file of known failures, which do not fail the run"),
  ...inherited,
});

export const configSchema = z.strictObject({
  out: text.optional().describe("Each package goes to <out>/<package>/<format>. Default: out"),
  reports: text.optional().describe("The folder for the reports. Default: reports"),
  store: text.optional().describe("Default: .proofmill"),
  jobs: z.int().min(1).max(MOST_JOBS).optional().describe("Worker threads. Default: one for each processor"),
  memory: z.int().min(SMALLEST_MEMORY).optional().describe("The megabytes that the process may use"),
  linked: flag("Give each package only its own modules, and have it refer to those of the packages that it needs"),
  site: flag(`Write one site for all packages to <out>/${SITE.name}`),
  ...inherited,
  packages: z.record(z.string().regex(PACKAGE_NAME), packageSchema),
});

export const jsonSchema = (): string =>
  `${JSON.stringify({ title: "proofmill.yaml", ...z.toJSONSchema(configSchema) }, undefined, 2)}\n`;
