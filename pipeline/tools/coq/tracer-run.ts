/** Has Coq load compiled libraries with our plugin, which writes a trace of each of them and of all that they need. */

import {
  appendFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { type RunOptions, type TraceResult, UsageError } from "../../options.ts";
import { type Binding, buildTracer, PLUGIN, quietly } from "./coq-installation.ts";
import { readGlob } from "./glob.ts";

/** Each process loads every library, which takes about a gigabyte for the standard library. */
const MOST_PROCESSES = 4;

export interface TracerOrders extends Pick<RunOptions, "jobs" | "onProgress"> {
  readonly bindings: readonly Binding[];
  /** Coq's `-I`: folders with the plugins that the libraries load. */
  readonly pluginFolders?: readonly string[];
  readonly out: string;
}

/** `libraries` are whole logical names, of compiled files that Coq finds. */
export async function runTracer(libraries: readonly string[], orders: TracerOrders): Promise<TraceResult> {
  const tracer = await buildTracer();
  const scratch = scratchIn(orders.out);
  const shards = Math.min(orders.jobs ?? availableParallelism(), MOST_PROCESSES);
  try {
    return await traceAll(libraries, { tracer, bindings: orders.bindings, out: resolve(orders.out), scratch, shards });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** What the processes of one `trace` share. A shard is one process, which writes its share of the traces. */
interface Tracing {
  readonly tracer: Awaited<ReturnType<typeof buildTracer>>;
  readonly bindings: readonly Binding[];
  readonly out: string;
  readonly scratch: string;
  readonly shards: number;
}

function scratchIn(out: string): string {
  try {
    mkdirSync(resolve(out), { recursive: true });
    return mkdtempSync(join(resolve(out), ".tracing-"));
  } catch (error) {
    throw new UsageError(`the traces cannot be written to ${out}: ${(error as Error).message}`);
  }
}

/** A library that Coq cannot load costs only itself: Coq is started again without it. */
async function traceAll(wanted: readonly string[], tracing: Tracing): Promise<TraceResult> {
  const failures: TraceResult["failures"][number][] = [];
  let libraries = wanted;
  for (;;) {
    const results = await Promise.all(Array.from({ length: tracing.shards }, (_, shard) => runShard(libraries, shard, tracing)));
    const failed = results.find(({ ok }) => !ok);
    if (failed === undefined) {
      const written = finish(tracing.scratch, tracing.out, failures);
      const total = Number(/^libraries: (\d+)$/m.exec(results[0]!.stdout)?.[1]);
      return { total, written, failures };
    }
    // The driver requires one library on each line, so the line of the error tells which has failed.
    const [, line, message = ""] = /line (\d+), characters [^\n]*\n(?:Error:)?(.*)/s.exec(failed.stderr) ?? [];
    const library = libraries[Number(line) - 1];
    if (library === undefined) throw new UsageError(`Coq has stopped: ${failed.stderr.trim() || `signal ${failed.signal}`}`);
    failures.push({ library, message: message.trim().replace(/\s+/g, " ") });
    libraries = libraries.filter((name) => name !== library);
  }
}

function runShard(libraries: readonly string[], shard: number, { tracer, bindings, out, scratch, shards }: Tracing) {
  const flags = bindings.flatMap(({ folder, name, recursive }) => [recursive ? "-R" : "-Q", folder, name]);
  const driver = `ProofmillDriver${shard}.v`;
  writeFileSync(
    join(scratch, driver),
    `${libraries.map((name) => `Require ${name}.\n`).join("")}Declare ML Module "${PLUGIN}".\n`,
  );
  const env = {
    ...process.env,
    OCAMLPATH: [tracer.folder, process.env.OCAMLPATH].filter(Boolean).join(delimiter),
    PROOFMILL_TRACER: tracer.hash,
    PROOFMILL_TRACE_OUT: out,
    PROOFMILL_TRACE_SCRATCH: scratch,
    PROOFMILL_TRACE_SHARD: `${shard}/${shards}`,
  };
  return quietly({ cwd: scratch, env })`ulimit -s "$(ulimit -H -s)"; coqc -q -noinit -w none -noglob ${flags} ${driver}`;
}

/** Adds what the `.glob` files say, and moves each trace into place. It returns their number. */
function finish(scratch: string, out: string, failures: TraceResult["failures"][number][]): number {
  const files = readdirSync(scratch).sort();
  for (const file of files.filter((name) => name.endsWith(".failed")))
    failures.push({ library: file.replace(/\.failed$/, ""), message: readFileSync(join(scratch, file), "utf8") });
  const done = files.filter((name) => name.endsWith(".from")).map((name) => name.replace(/\.from$/, ""));
  for (const library of done) {
    const part = join(scratch, `${library}.part`);
    const stem = readFileSync(join(scratch, `${library}.from`), "utf8").replace(/\.vo$/, "");
    if (existsSync(`${stem}.glob`)) {
      const source = existsSync(`${stem}.v`) ? readFileSync(`${stem}.v`) : undefined;
      appendFileSync(part, `${JSON.stringify(readGlob(readFileSync(`${stem}.glob`, "utf8"), source))}\n`);
    }
    renameSync(part, join(out, `${library}.trace.jsonl`));
  }
  return done.length;
}
