/**
 * `npm run bench [convert|check|coq|isabelle|scale] [set...]`: our cold time, peak memory and output size beside the peer's, in one run.
 * The sets come from `$PROOFMILL_CORPUS`; without it, a generated library stands in.
 */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { $ } from "zx";
import { isOnPath, PROOFMILL } from "./commands.ts";
import { CORPUS, isComputation, manifest, unpack } from "./corpus.ts";
import { generateLibrary } from "./generated-library.ts";
import { packExport } from "./isabelle-database.ts";

interface Library {
  readonly folder: string;
  /** In dependency order. */
  readonly files: readonly string[];
  readonly flags: readonly string[];
}

interface Measure {
  readonly seconds: number;
  /** Processor time. It and the memory are not known without GNU time. */
  readonly processorSeconds: number;
  readonly megabytes: number;
  readonly ok: boolean;
}

const scratch = mkdtempSync(join(tmpdir(), "proofmill-bench-"));
const [store, out] = [join(scratch, "store"), join(scratch, "out")];

async function measure(cwd: string, command: readonly string[]): Promise<Measure> {
  const log = join(scratch, "time");
  const timed = isOnPath("time") ? ["env", "time", "-o", log, "-f", "%M %U %S", ...command] : command;
  const started = performance.now();
  const { exitCode } = await $({ cwd, nothrow: true, stdio: ["ignore", "ignore", "ignore"] })`${timed}`;
  const seconds = (performance.now() - started) / 1000;
  const figures = timed === command ? [] : readFileSync(log, "utf8").trim().split("\n").at(-1)!.split(" ").map(Number);
  const [kilobytes = Number.NaN, user = Number.NaN, system = Number.NaN] = figures;
  return { seconds, processorSeconds: user + system, megabytes: kilobytes / 1000, ok: exitCode === 0 };
}

function ours({ folder, files, flags }: Library, words: readonly string[]): Promise<Measure> {
  for (const path of [store, out]) rmSync(path, { recursive: true, force: true });
  return measure(folder, [...PROOFMILL, ...words, ...files, ...flags, "--store", store]);
}

/** One process for each file, as the peers are run. The script gets the file as `$f`. */
function peer({ folder, files }: Library, tool: string, script: string): Promise<Measure> | undefined {
  return isOnPath(tool)
    ? measure(folder, ["sh", "-c", `s=0; for f; do ${script} || s=1; done; exit $s`, "sh", ...files])
    : undefined;
}

function megabytesOf(folder: string, extension: string): number {
  const files = readdirSync(folder).filter((file) => file.endsWith(extension));
  return files.reduce((sum, file) => sum + statSync(join(folder, file)).size, 0) / 1e6;
}

function print(...cells: readonly string[]): void {
  console.log(cells.map((cell, index) => (index < 2 ? cell.padEnd(index === 0 ? 18 : 28) : cell.padStart(11))).join(""));
}

function printMeasure(set: string, tool: string, own: Measure | undefined, rival?: Measure, size?: number): void {
  if (own === undefined) print(set, `${tool}: not on PATH`);
  else {
    const ratio = rival?.ok ? (own.seconds / rival.seconds).toFixed(2) : "";
    print(set, tool, own.seconds.toFixed(1), ratio, own.megabytes.toFixed(0), size?.toFixed(1) ?? "", own.ok ? "" : "(fails)");
  }
}

async function benchConvert(set: string, library: Library): Promise<void> {
  // The peer stops at #NAME, which means nothing, so both tools get the files without it.
  for (const file of library.files) {
    const path = join(library.folder, file);
    writeFileSync(path, readFileSync(path, "latin1").replace(/^#NAME .*/m, ""), "latin1");
  }
  const target = set === "coqine-stdlib" ? "dedukti" : "lambdapi";
  print(set, "input", "", "", "", megabytesOf(library.folder, ".dk").toFixed(1));
  let rival: Measure | undefined;
  if (target === "lambdapi") {
    rival = await peer(library, "lambdapi", 'lambdapi export -o lp "$f" > "$f.lp"');
    printMeasure(set, "lambdapi export -o lp", rival, undefined, megabytesOf(library.folder, ".lp"));
  }
  const own = await ours(library, ["convert", "--to", target, "--out", out]);
  printMeasure(set, `convert --to ${target}`, own, rival, megabytesOf(join(out, target), target === "dedukti" ? ".dk" : ".lp"));
}

async function benchCheck(set: string, library: Library): Promise<void> {
  const rival = await peer(library, "dk", `dk check -e ${library.flags.join(" ")} "$f"`);
  printMeasure(set, "dk check", rival);
  for (const jobs of new Set([availableParallelism(), 1])) {
    printMeasure(set, `check --jobs ${jobs}`, await ours(library, ["check", "--jobs", String(jobs)]), rival);
  }
}

/** From traces, beside `coqchk` on the compiled files. A set is a library, or a prefix of libraries, that is installed with Coq. */
async function benchCoq(set: string): Promise<void> {
  const folder = join(scratch, set);
  const { ok } = await $({ nothrow: true, quiet: true })`${PROOFMILL} trace coq ${set} --out ${folder}`;
  const label = set.split(".").at(-1)!;
  if (!ok || !isOnPath("coqchk")) {
    print(label, "coqchk or the library: missing");
    return;
  }
  const libraries = readdirSync(folder).flatMap((file) => /^(.*)\.trace\.jsonl$/.exec(file)?.[1] ?? []);
  const rival = await measure(folder, ["coqchk", "-silent", ...libraries]);
  printMeasure(label, "coqchk", rival);
  for (const jobs of new Set([availableParallelism(), 1]))
    printMeasure(
      label,
      `check --jobs ${jobs}`,
      await ours({ folder, files: ["."], flags: [] }, ["check", "--jobs", String(jobs)]),
      rival,
    );
}

/** Importing an export from its session database. The peer is the same job on its folder, and the seconds are the processor's. */
async function benchIsabelle(): Promise<void> {
  if (CORPUS === undefined) {
    print("hol-proofs", "the corpus: missing");
    return;
  }
  execFileSync("tar", ["-xf", join(CORPUS, "isabelle/hol-proofs-1.tar.xz"), "-C", scratch]);
  await packExport(join(scratch, "hol-proofs"), join(scratch, "HOL.db"));
  let folder: Measure | undefined;
  for (const input of ["hol-proofs", "HOL.db"]) {
    const measured = await ours({ folder: scratch, files: [input], flags: [] }, ["import", "--jobs", "1"]);
    const own = { ...measured, seconds: measured.processorSeconds || measured.seconds };
    printMeasure("hol-proofs", `import the ${folder ? "database" : "folder"}`, own, folder);
    folder ??= own;
  }
}

/** The peer is the same job on a tenth of the library. */
async function benchScale(): Promise<void> {
  let usual: Measure | undefined;
  for (const scale of [1, 10]) {
    const folder = join(scratch, `scale${scale}`);
    mkdirSync(folder);
    const library = { folder, files: generateLibrary(folder, scale), flags: [] };
    const own = await ours(library, ["convert", "--check", "--to", "lambdapi", "--out", out]);
    printMeasure(`generated × ${scale}`, "convert --check", own, usual, megabytesOf(join(out, "lambdapi"), ".lp"));
    usual ??= own;
  }
}

async function libraryOf(set: string): Promise<Library> {
  if (set === "generated") {
    const folder = join(scratch, set);
    mkdirSync(folder);
    return { folder, files: generateLibrary(folder), flags: [] };
  }
  const source = set === "bertrand256" ? "matita-cic" : set;
  const [folder, rows] = [unpack(source, join(scratch, set)), manifest(source)];
  const files = rows.map(({ file }) => file).filter((file) => !isComputation(file));
  if (set !== "bertrand256") {
    for (const file of readdirSync(folder).filter(isComputation)) rmSync(join(folder, file));
    return { folder, files, flags: rows[0]!.flags };
  }
  // The peer is timed on this one file, with its dependencies compiled. Our time includes checking them.
  await peer({ folder, files, flags: [] }, "dk", 'dk check -e "$f"');
  return { folder, files: readdirSync(folder).filter((file) => isComputation(file) && file.endsWith(".dk")), flags: [] };
}

const BENCHES = { convert: benchConvert, check: benchCheck };
const SETS = {
  convert: ["holide", "sttfa-opentheory", "coqine-stdlib"],
  check: ["holide", "sttfa-opentheory", "matita-cic", "coqine-stdlib", "bertrand256"],
};

try {
  const words = process.argv.slice(2);
  const sets = words.filter((word) => !(word in BENCHES) && !["scale", "coq", "isabelle"].includes(word));
  if (CORPUS === undefined) console.log("PROOFMILL_CORPUS is not set, so a generated library is measured.\n");
  print("set", "command", "seconds", "to peer", "peak MB", "output MB");
  for (const job of ["convert", "check"] as const) {
    if (sets.length < words.length && !words.includes(job)) continue;
    for (const set of CORPUS === undefined ? ["generated"] : sets.length > 0 ? sets : SETS[job]) {
      await BENCHES[job](set, await libraryOf(set));
      rmSync(join(scratch, set), { recursive: true });
    }
  }
  if (words.length === 0 || words.includes("coq"))
    for (const set of sets.length > 0 ? sets : ["mathcomp.ssreflect.all_ssreflect"]) await benchCoq(set);
  if (words.length === 0 || words.includes("isabelle")) await benchIsabelle();
  if (words.length === 0 || words.includes("scale")) await benchScale();
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
