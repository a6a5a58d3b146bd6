/** The report of a whole run, and its forms for people and for CI servers. */
import type { Assumption, Dependants, Problem, Report } from "../ledger/report.ts";
import type { Tallies } from "../run/judging.ts";
import type { Change } from "./comparison.ts";
import { type Rise, riseText } from "./rises.ts";

export interface RunProblem extends Problem {
  readonly package: string;
  /** It is a failure, and the package's baseline has it. */
  readonly known?: true;
  /** It is a warning from tracing, such as of a source that is not compiled. A run shows these though they do not fail it. */
  readonly tracing?: true;
  /** It is a warning about how the package is linked, such as that it has copies. A run shows these too. */
  readonly linking?: true;
}

export interface PackageSummary extends Pick<Report, "units" | "declarations"> {
  readonly name: string;
  /** For a linked package: the time of its tracing, of its units and of its checkers, added up. */
  readonly seconds: number;
  /** Only for a linked package: the size of its output, and what each checker has made of its modules. */
  readonly bytes?: number;
  readonly checkers?: Tallies;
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
  /** In a linked night: the universes that are higher than in the night before, and so have changed the files that hold them. */
  readonly rises?: readonly Rise[];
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

/** For each checker, how many of a package's modules it has accepted, and what has become of the others. */
export function talliesText(tallies: Tallies): string {
  const clauses = Object.entries(tallies).map(([checker, { modules, accepted, refused, timedOut, unjudged }]) => {
    const others = Object.entries({ refused, "timed out": timedOut, "not judged": unjudged }).filter(([, count]) => count > 0);
    const rest = others.length === 0 ? "" : ` (${others.map(([fate, count]) => `${count} ${fate}`).join(", ")})`;
    return `${checker} accepts ${accepted} of ${modules}${rest}`;
  });
  return clauses.join("; ");
}

/** Linked packages have three more columns. */
function tableOf(packages: readonly PackageSummary[], plain: (text: string) => string): string[] {
  const isLinked = packages.some(({ bytes }) => bytes !== undefined);
  const usual = ["Declarations", "ok", "axiomatised", "skipped", "failed", "Regressions", "Known", "Units built", "Seconds"];
  const titles = [...usual, ...(isLinked ? ["Share ok", "MB", "Modules judged"] : [])];
  const cellsOf = ({
    name,
    declarations,
    regressions,
    known,
    units,
    seconds,
    bytes = 0,
    checkers = {},
  }: PackageSummary): unknown[] => {
    const { total, ok, axiomatised, skipped, failed } = declarations;
    // It is rounded down, so that 100% means all.
    const share = total === 0 ? "" : `${(Math.floor((1000 * ok) / total) / 10).toFixed(1)}%`;
    const further = isLinked ? [share, (bytes / 1e6).toFixed(1), talliesText(checkers)] : [];
    return [plain(name), total, ok, axiomatised, skipped, failed, regressions, known, units.built, seconds, ...further];
  };
  const rows = [["Package", ...titles], ["---", ...titles.map(() => "---:")], ...packages.map(cellsOf)];
  return rows.map((cells) => `| ${cells.join(" | ")} |`);
}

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
  const lines = [
    `# The run has ${runStatus(report) === 0 ? "passed" : "failed"}`,
    "",
    ...tableOf(report.packages, plain),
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
      "Warnings from linking",
      report.problems.filter(({ linking }) => linking).map(({ message }) => plain(message)),
    ),
    ...section("Universes that have risen", (report.rises ?? []).map(riseText).map(plain)),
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

/** As `JSON.stringify` would indent it. The lists are written item by item, since a large night's could be too long for one string. */
function asJson(report: RunReport): Buffer {
  const indented = (value: unknown, depth: number): string =>
    JSON.stringify(value, undefined, 2).replaceAll("\n", `\n${"  ".repeat(depth)}`);
  const pieces: Buffer[] = [];
  const write = (text: string): unknown => pieces.push(Buffer.from(text));
  for (const [index, [key, value]] of Object.entries(report).entries()) {
    write(`${index === 0 ? "{" : ","}\n  ${JSON.stringify(key)}: `);
    const items: readonly unknown[] = Array.isArray(value) ? value : [];
    for (const [position, item] of items.entries()) write(`${position === 0 ? "[" : ","}\n    ${indented(item, 2)}`);
    write(items.length === 0 ? indented(value, 1) : "\n  ]");
  }
  write("\n}\n");
  return Buffer.concat(pieces);
}

/** By the extension of its file. */
export function reportContent(report: RunReport, file: string): string | Buffer {
  if (/\.md$/i.test(file)) return asMarkdown(report);
  return /\.xml$/i.test(file) ? asJunit(report) : asJson(report);
}
