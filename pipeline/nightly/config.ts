/** Reads `proofmill.yaml`. Every fault is reported, each with its line. */

import { dirname, join, relative, resolve } from "node:path";
import { closest, distance } from "fastest-levenshtein";
import type { z } from "zod";
import { components } from "../../graph/order.ts";
import { statOf } from "../files/file-system.ts";
import { type ConvertOptions, DEFAULT_CONFIG, DEFAULT_STORE, UsageError } from "../options.ts";
import { JUDGES, SITE } from "../registry.ts";
import { MAKEFILE } from "../steps/makefiles.ts";
import { configSchema, optionsSchema, packageSchema } from "./schema.ts";
import { type Path, YamlFile } from "./yaml-file.ts";

/** A package of the configuration. Its paths start at the folder of the configuration file. */
export interface Package {
  readonly name: string;
  readonly line: number;
  readonly paths: readonly string[];
  /** Names of compiled Coq libraries. With `project`, they narrow that. */
  readonly coq: readonly string[];
  readonly project: string | undefined;
  /** An Isabelle session, or a theory file. */
  readonly isabelle: string | undefined;
  readonly sessionFolders: readonly string[];
  /** The folder of a package for Lambdapi to elaborate. */
  readonly lambdapi: string | undefined;
  readonly bindings: Readonly<Record<string, string>>;
  readonly needs: readonly string[];
  readonly checkers: readonly string[];
  readonly checkerSeconds: number;
  readonly axioms: readonly string[] | undefined;
  readonly baseline: string | undefined;
  readonly options: Omit<ConvertOptions, "inputs" | "out">;
}

export interface Config {
  readonly file: string;
  /** A path of the file, as one from the working folder. */
  at(path: string): string;
  readonly out: string;
  readonly reports: string;
  readonly store: string;
  readonly jobs: number | undefined;
  readonly memory: number | undefined;
  readonly site: boolean;
  readonly linked: boolean;
  /** Each after those that it needs. */
  readonly packages: readonly Package[];
}

export const DEFAULT_OUT = "out";
export const DEFAULT_REPORTS = "reports";
/** The seconds that a checker has by default: for a package, and in a linked run for a module. */
const PACKAGE_SECONDS = 14_400;
const MODULE_SECONDS = 1800;

/** The folders that a run writes, in which no source is sought. */
export const ownFolders = ({ out, reports, store }: Config): string[] => [out, reports, store];

/** A package, and then all that it needs, directly or not. */
export function withNeeds(config: Config, own: Package): Package[] {
  const found = new Set([own]);
  for (const { needs } of found) for (const other of config.packages) if (needs.includes(other.name)) found.add(other);
  return [...found];
}

type Complain = (path: Path, message: string) => void;

const listOf = (given: string | readonly string[] | undefined): string[] => [given ?? []].flat();

function suggestion(word: string, known: readonly string[]): string {
  const nearest = known.length === 0 || word.length > 100 ? undefined : closest(word, known);
  return nearest !== undefined && distance(word, nearest) <= 1 + word.length / 3
    ? `did you mean "${nearest}"?`
    : `choose from ${known.join(", ")}`;
}

export function readConfig(given = DEFAULT_CONFIG): Config {
  const file = statOf(given)?.isDirectory() ? join(given, DEFAULT_CONFIG) : given;
  if (statOf(file) === undefined) throw new UsageError(`${file}: there is no such file. "proofmill init <dir>" writes one`);
  const yaml = new YamlFile(file);
  const fault: Complain = (path, message) => yaml.fault(path, message);
  const parsed = configSchema.safeParse(yaml.value() ?? {}, { reportInput: true });
  for (const issue of parsed.error?.issues ?? []) explain(issue, issue.path, fault);
  yaml.insistOnNoFault();

  const top = parsed.data!;
  const listed = Object.entries(top.packages).map(([name, own]) => ({
    ...packageOf(name, own, top, fault),
    line: yaml.lineOf(["packages", name]),
  }));
  if (listed.length === 0) fault(["packages"], "name at least one package");
  const ordered = inOrderOfNeeds(listed, fault);
  yaml.insistOnNoFault();
  const { linked = false } = top;
  const packages = linked ? inStableOrder(listed) : ordered;
  const at = (path: string): string => relative("", resolve(dirname(file), path)) || ".";
  const { out = DEFAULT_OUT, reports = DEFAULT_REPORTS, store = DEFAULT_STORE, jobs, memory, site = false } = top;
  return { file, at, out: at(out), reports: at(reports), store: at(store), jobs, memory, site, linked, packages };
}

/** Puts each package after those that it needs. It complains of a need that is unknown, and of a cycle. */
function inOrderOfNeeds(listed: readonly Package[], fault: Complain): Package[] {
  const packages = new Map(listed.map((each) => [each.name, each]));
  const needed = ({ name, needs }: Package): Package[] =>
    needs.flatMap((other, index) => {
      if (!packages.has(other))
        fault(["packages", name, "needs", index], `there is no package "${other}": ${suggestion(other, [...packages.keys()])}`);
      return packages.get(other) ?? [];
    });
  const groups = components(packages.values(), needed);
  for (const group of groups.filter(([first, second]) => second !== undefined || first!.needs.includes(first!.name)))
    fault(
      ["packages", group[0]!.name, "needs"],
      `these packages need each other in a cycle: ${group.map(({ name }) => name).join(", ")}`,
    );
  return groups.flat();
}

/** Each time, takes the first package that has all its needs. Wherever a leaf is added, the others then stay in their order. */
function inStableOrder(listed: readonly Package[]): Package[] {
  const taken = new Map<string, Package>();
  while (taken.size < listed.length) {
    const next = listed.find(({ name, needs }) => !taken.has(name) && needs.every((other) => taken.has(other)))!;
    taken.set(next.name, next);
  }
  return [...taken.values()];
}

function packageOf(
  name: string,
  own: z.infer<typeof packageSchema>,
  top: z.infer<typeof configSchema>,
  fault: Complain,
): Omit<Package, "line"> {
  const {
    targets,
    checkers,
    budget,
    checkerSeconds = top.linked ? MODULE_SECONDS : PACKAGE_SECONDS,
    axioms,
  } = { ...top, ...own };
  const { include, only, via, ...options } = { ...top.options, ...own.options };
  const to = [...new Set(listOf(targets))];
  const paths = listOf(own.path);
  const coq = listOf(own.coq);
  const applies = (checker: string): boolean => to.includes(JUDGES.find((each) => each.name === checker)!.format);
  checkSources(name, own, fault);
  if (to.length === 0) fault(["packages", name], `the package ${name} has no "targets", and there are none at the top`);
  if (top.site && name === SITE.name)
    fault(["packages", name], "the site goes to a folder of this name; call the package something else");
  if (top.linked && name === MAKEFILE)
    fault(["packages", name], "a linked run writes a file of this name; call the package something else");
  for (const checker of listOf(own.checkers).filter((each) => !applies(each)))
    fault(["packages", name, "checkers"], `${checker} judges none of the targets of ${name}`);
  const all = { to, budget, include: listOf(include), only: listOf(only), via: listOf(via), ...options };
  return {
    name,
    paths,
    coq,
    project: own.project,
    isabelle: own.isabelle,
    sessionFolders: listOf(own.sessionFolders),
    lambdapi: own.lambdapi,
    bindings: own.bindings ?? {},
    needs: listOf(own.needs),
    checkers: [...new Set(listOf(checkers))].filter(applies),
    checkerSeconds,
    axioms: axioms === undefined ? undefined : listOf(axioms),
    baseline: own.baseline,
    options: Object.fromEntries(
      Object.entries(all).filter(([, value]) => value !== undefined && `${value}` !== ""),
    ) as unknown as Package["options"],
  };
}

/** A package needs something to convert, and one prover at most traces it. */
function checkSources(name: string, own: z.infer<typeof packageSchema>, fault: Complain): void {
  const given = (["path", "coq", "project", "isabelle", "lambdapi"] as const).filter((key) => listOf(own[key]).length > 0);
  if (given.length === 0)
    fault(["packages", name], `the package ${name} needs "path" or "coq", or else "project", "isabelle" or "lambdapi"`);
  const [first, second] = given.filter((key) => key !== "path" && (key !== "coq" || own.project === undefined));
  if (second !== undefined)
    fault(["packages", name, second], `"${first}" and "${second}" are for different provers; give each a package of its own`);
  if (own.sessionFolders !== undefined && own.isabelle === undefined)
    fault(["packages", name, "sessionFolders"], '"sessionFolders" says where a session is declared; name one with "isabelle"');
}

/** Puts into words what the schema has found wrong. */
function explain(issue: z.core.$ZodIssue, path: Path, fault: Complain): void {
  const key = `"${String(path.findLast((step) => typeof step === "string") ?? "the file")}"`;
  if (issue.code === "invalid_union") {
    for (const inner of issue.errors[Number(Array.isArray(issue.input))] ?? []) explain(inner, [...path, ...inner.path], fault);
  } else if (issue.code === "unrecognized_keys") {
    const schema = path.length === 0 ? configSchema : path.length === 2 && path[0] === "packages" ? packageSchema : optionsSchema;
    for (const word of issue.keys) {
      const isOption = schema !== optionsSchema && Object.hasOwn(optionsSchema.shape, word);
      fault(
        [...path, word],
        `unknown key "${word}": ${isOption ? 'it belongs under "options"' : suggestion(word, Object.keys(schema.shape))}`,
      );
    }
  } else if (issue.code === "invalid_value")
    fault(path, `${key} cannot be ${JSON.stringify(issue.input)}: ${suggestion(`${issue.input}`, issue.values.map(String))}`);
  else if (issue.code === "invalid_key")
    fault(path, `${key} is no name for a package: use a letter followed by at most 63 letters, digits, "_" or "-"`);
  else if (issue.code === "invalid_type") {
    const kinds: Record<string, string> = {
      string: "a text",
      boolean: "true or false",
      int: "a whole number",
      number: "a whole number",
    };
    fault(
      path,
      issue.input === undefined
        ? `${key} is missing`
        : `${key} must be ${kinds[issue.expected] ?? "a mapping of keys to values"}`,
    );
  } else fault(path, `${key}: ${issue.message}`);
}
