/** The report of a whole run, and its forms for people and for CI servers. */
import type { Assumption, Dependants, Problem, Report } from "../ledger/report.ts";
import type { Change } from "./comparison.ts";

export interface RunProblem extends Problem {
  readonly package: string;
  /** It is a failure, and the package's baseline has it. */
  readonly known?: true;
  /** It is a warning from tracing, such as of a source that is not compiled. A run shows these though they do not fail it. */
  readonly tracing?: true;
}

export interface PackageSummary extends Pick<Report, "units" | "declarations"> {
  readonly name: string;
  readonly seconds: number;
  /** Failures that the baseline lacks, and those that it has. */
  readonly regressions: number;
  readonly known: number;
  /** The lines of the baseline that fail no more. */
  readonly fixed: readonly string[];
}

export interface RunReport extends Report {
  readonly problems: readonly RunProblem[];
  readonly assumptions: readonly (Assumption & { readonly package: string })[];
  readonly dependants: readonly (Dependants & { readonly package: string })[];
  readonly packages: readonly PackageSummary[];
  /** Since the run before. */
  readonly changes: readonly Change[];
  /** With `frozen`: how a run would differ from the manifest. */
  readonly differences?: readonly string[];
  /** With `dryRun`: for each package, what would be rebuilt and why. */
  readonly forecast?: Readonly<Record<string, readonly string[]>>;
}

export const isFailure = ({ outcome, severity }: Problem): boolean => outcome !== undefined || severity === "error";
export const isRegression = (problem: RunProblem): boolean => isFailure(problem) && problem.known === undefined;

/** The exit status of `run`: 1 only for what the baselines do not have. */
export function runStatus({ problems, differences = [] }: RunReport): 0 | 1 | 3 {
  return problems.some(({ internal }) => internal) ? 3 : problems.some(isRegression) || differences.length > 0 ? 1 : 0;
}

const MOST_LISTED = 100;
const placeOf = ({ file, line, column }: Problem): string => `${file}:${line}:${column}`;

export function asMarkdown(report: RunReport): string {
  const plain = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, " ").replace(/[\\`*_[\]<>|&~#!$@]/g, "\\$&");
  const section = (title: string, items: readonly string[]): string[] =>
    items.length === 0
      ? []
      : [
          "",
          `## ${title} (${items.length})`,
          "",
          ...items.slice(0, MOST_LISTED).map((item) => `- ${item}`),
          ...(items.length > MOST_LISTED ? ["- The report in JSON has the rest."] : []),
        ];
  const row = (...cells: unknown[]): string => `| ${cells.join(" | ")} |`;
  const lines = [
    `# The run has ${runStatus(report) === 0 ? "passed" : "failed"}`,
    "",
    row("Package", "Declarations", "ok", "axiomatised", "skipped", "failed", "Regressions", "Known", "Units built", "Seconds"),
    row("---", ...Array.from({ length: 9 }, () => "---:")),
    ...report.packages.map(
      ({ name, declarations: { total, ok, axiomatised, skipped, failed }, regressions, known, units, seconds }) =>
        row(plain(name), total, ok, axiomatised, skipped, failed, regressions, known, units.built, seconds),
    ),
    ...section("Differences from the manifest", (report.differences ?? []).map(plain)),
    ...section(
      "Regressions",
      report.problems
        .filter(isRegression)
        .sort((left, right) => Number(left.severity === "warning") - Number(right.severity === "warning"))
        .map((problem) => `**${plain(problem.package)}** ${plain(`${placeOf(problem)}: ${problem.message}`)}`),
    ),
    ...section(
      "Warnings from tracing",
      report.problems
        .filter(({ tracing }) => tracing)
        .map((problem) => `**${plain(problem.package)}** ${plain(problem.message)}`),
    ),
    ...section(
      "In a baseline, and failing no more",
      report.packages.flatMap(({ name, fixed }) => fixed.map((line) => plain(`${name}: ${line}`))),
    ),
    ...[...new Set(report.changes.map(({ kind }) => kind))].flatMap((kind) =>
      section(
        `Since the run before: ${kind}`,
        report.changes
          .filter((change) => change.kind === kind)
          .map(({ declaration, formerly, affects }) =>
            plain(
              `${declaration}${formerly ? `, formerly ${formerly}` : ""}${affects.length > 0 ? `; it affects ${affects.length}` : ""}`,
            ),
          ),
      ),
    ),
    ...section("Taken on trust", (report.trust ?? []).map(plain)),
  ];
  return `${lines.join("\n")}\n`;
}

/** A suite for each package, with a case for each failure and one for all the rest. A known failure is skipped. */
export function asJunit(report: RunReport): string {
  const text = (given: string): string =>
    given.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ").replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
  const suite = (
    name: string,
    seconds: number,
    passed: string[],
    failures: readonly { name: string; message: string; known?: true | undefined }[],
  ): string => {
    const cases = [
      ...passed.map((each) => `    <testcase classname="${text(name)}" name="${text(each)}"/>\n`),
      ...failures.map(
        (each) =>
          `    <testcase classname="${text(name)}" name="${text(each.name)}"><${each.known ? "skipped" : "failure"} message="${text(each.message)}"/></testcase>\n`,
      ),
    ];
    const skipped = failures.filter(({ known }) => known).length;
    return `  <testsuite name="${text(name)}" tests="${cases.length}" failures="${failures.length - skipped}" errors="0" skipped="${skipped}" time="${seconds}">\n${cases.join("")}  </testsuite>\n`;
  };
  const suites = report.packages.map(({ name, seconds, declarations }) => {
    const failures = report.problems.filter((problem) => problem.package === name && isFailure(problem));
    return suite(
      name,
      seconds,
      ["the declarations that are ok"].slice(0, declarations.ok),
      failures.map((each) => ({
        name: each.declaration ?? placeOf(each),
        message: `${placeOf(each)}: ${each.message}`,
        known: each.known,
      })),
    );
  });
  if (report.differences !== undefined)
    suites.push(
      suite(
        "--frozen",
        0,
        [],
        report.differences.map((message) => ({ name: message, message })),
      ),
    );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="proofmill">\n${suites.join("")}</testsuites>\n`;
}

/** By the extension of its file. */
export function reportText(report: RunReport, file: string): string {
  return /\.md$/i.test(file)
    ? asMarkdown(report)
    : /\.xml$/i.test(file)
      ? asJunit(report)
      : `${JSON.stringify(report, undefined, 2)}\n`;
}
