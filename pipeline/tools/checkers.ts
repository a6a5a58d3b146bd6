/** Runs the targets' own tools on a copy of the output, and finds the declaration that each of their errors is about. */
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { statOf } from "../files/file-system.ts";
import { type OutputFile, writePackage } from "../files/output.ts";

export interface Checker {
  readonly name: string;
  readonly format: string;
  /** A shell script. `$1` is the number of jobs, and `$2` the flags of `dk`. Make leaves alone what has passed before and not changed. */
  readonly script: string;
  /** Its groups are a file and a line. */
  readonly place: RegExp;
  prepare?(folder: string): void;
}

export const CHECKERS: readonly Checker[] = [
  {
    name: "lambdapi",
    format: "lambdapi",
    script: 'make -k -s -j "$1" -f .make',
    place: /\[([^\]\n]+\.lp):(\d+)/g,
    prepare(folder) {
      const files = readdirSync(folder).filter((file) => file.endsWith(".lp"));
      const rules = files.map((file) => {
        const required = [
          ...readFileSync(join(folder, file), "utf8").matchAll(/^require (?:open )?[^.\s]+\.(?:\{\|)?([^\s;|]+)/gm),
        ];
        return `${file}o: ${file} ${required.map(([, name]) => `${name}.lpo`).join(" ")}\n\trm -f $@; lambdapi check -c -w -v0 --no-colors $<\n`;
      });
      writeFileSync(join(folder, ".make"), `all: ${files.map((file) => `${file}o`).join(" ")}\n${rules.join("")}`);
    },
  },
  {
    name: "dk",
    format: "dedukti",
    script: 'echo .DELETE_ON_ERROR: > .make; make -k -s -j "$1" -f .make -f Makefile "FLAGS=$2" all',
    place: /([^\s:/[\]]+\.dk)\W+line\W*(\d+)/g,
  },
  {
    name: "opentheory",
    format: "opentheory",
    script: "opentheory info --theory ./*.thy 2>.errors >/dev/null; s=$?; cat .errors; test $s = 0 -a ! -s .errors",
    place: /([^\s"/]+\.art)"? around line (\d+)/g,
  },
  {
    name: "coqc",
    format: "coq",
    script: 'coq_makefile -f _CoqProject -o .make && make -k -s -j "$1" -f .make',
    place: /File "([^"]+\.v)", line (\d+), characters [\d-]+:\s*Error/g,
  },
];

export interface Complaint {
  readonly message: string;
  /** In the package. */
  readonly file: string;
  readonly line: number;
  /** The URI in the source, if it can be told. */
  readonly declaration: string | undefined;
}

export interface Judging {
  /** It is kept from run to run. */
  readonly folder: string;
  readonly jobs: number;
  readonly seconds: number;
  readonly flags: readonly string[];
}

const LONGEST_MESSAGE = 600;

/** The files that the PATH leads to, for those that it has. */
export async function programsOf(names: readonly string[]): Promise<string[]> {
  if (names.length === 0) return [];
  const { which } = await import("zx");
  return names.flatMap((name) => which.sync(name, { nothrow: true }) ?? []);
}

export async function judge(
  checker: Checker,
  files: readonly OutputFile[],
  { folder, jobs, seconds, flags }: Judging,
): Promise<Complaint[]> {
  const { $, which } = await import("zx");
  const general = (message: string): Complaint[] => [{ message, file: "", line: 1, declaration: undefined }];
  const missing = [checker.name, ...(checker.script.includes("make") ? ["make"] : [])].find(
    (tool) => which.sync(tool, { nothrow: true }) === null,
  );
  if (missing !== undefined) return general(`the checker ${checker.name} cannot run, as there is no ${missing} on the PATH`);
  // What another version of the tool has accepted, or a run that was cut short has left, shows nothing.
  const program = which.sync(checker.name);
  const { size, mtimeMs } = statOf(program)!;
  const [stamp, version] = [join(folder, ".complete"), `${program} ${size} ${mtimeMs} ${flags}`];
  if (statOf(stamp) === undefined || readFileSync(stamp, "utf8") !== version) rmSync(folder, { recursive: true, force: true });
  rmSync(stamp, { force: true });
  mkdirSync(folder, { recursive: true });
  await writePackage(folder, files);
  checker.prepare?.(folder);
  const script = `ulimit -s "$(ulimit -H -s)"; exec 2>&1; ${checker.script}`;
  const { ok, stdout, signal } = await $({
    cwd: folder,
    nothrow: true,
    quiet: true,
    timeout: seconds * 1000,
    timeoutSignal: "SIGKILL",
    stdio: ["ignore", "pipe", "pipe"],
  })`sh -c ${script} sh ${jobs} ${flags.join(" ")}`;
  if (signal !== null) return general(`${checker.name} has not finished in ${seconds} s; checkerSeconds gives it more`);
  writeFileSync(stamp, version);
  if (ok) return [];
  const text = stripVTControlCharacters(stdout)
    .replace(/^make.*\n/gm, "")
    .replaceAll(`${folder}/`, "");
  const brief = (part: string): string =>
    `${checker.name} rejects it: ${part.trim().replace(/\s+/g, " ").slice(0, LONGEST_MESSAGE)}`;
  const places = [...text.matchAll(checker.place)];
  const complaints = places.map((match, index) => {
    const [file, line] = [basename(match[1]!), Number(match[2])];
    const start = (at: number): number => (at >= places.length ? text.length : text.lastIndexOf("\n", places[at]!.index) + 1);
    return {
      message: brief(text.slice(start(index), start(index + 1))),
      file,
      line,
      declaration: declarationAt(folder, file, line),
    };
  });
  return complaints.length > 0 ? complaints : general(brief(text));
}

/** A command starts in the first column. One that has no row in `names.tsv` serves a later one, and a rule belongs to its head. */
function declarationAt(folder: string, file: string, line: number): string | undefined {
  if (statOf(join(folder, file)) === undefined) return undefined;
  const module = file.replace(/(-public)?\.\w+$/, "");
  const plain = (name: string): string => name.replace(/\{\||\|\}/g, "");
  const names = new Map<string, string>();
  for (const row of readFileSync(join(folder, "names.tsv"), "utf8").split("\n")) {
    const [uri, target = ""] = row.split("\t");
    const at = `.${plain(target)}`.indexOf(`.${module}.`);
    if (at >= 0) names.set(plain(target).slice(at + module.length + 1), uri!);
  }
  const lines = readFileSync(join(folder, file), "utf8").split("\n");
  const starts = (text: string): boolean => (file.endsWith(".art") ? text.startsWith("# ") : /^\S/.test(text));
  const from = Math.max(
    0,
    lines.findLastIndex((text, index) => index < line && starts(text)),
  );
  for (const text of lines.slice(from).filter(starts)) {
    const words =
      text
        .slice(0, 2000)
        .replace(/^\[.*?\]/, "")
        .match(/\{\|.*?\|\}|[^\s():]+/g) ?? [];
    const name = words.map(plain).find((word) => !KEYWORDS.has(word));
    if (name !== undefined && names.has(name)) return names.get(name);
  }
  return undefined;
}

const KEYWORDS = new Set(
  "# theorem symbol constant opaque private protected injective sequential associative commutative rule with def defac defacu thm Definition Lemma Theorem Axiom Parameter".split(
    " ",
  ),
);
