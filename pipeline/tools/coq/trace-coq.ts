/** `trace coq`: has Coq load the libraries asked for, with our plugin, which writes a trace of each of them and of all that they need. */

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
import { statOf } from "../../files/file-system.ts";
import { type TraceOptions, type TraceResult, UsageError } from "../../options.ts";
import { validate } from "../../validation.ts";
import { type Binding, buildTracer, insistOnCoq, installedLibraries, PLUGIN, quietly } from "./coq-installation.ts";
import { readGlob } from "./glob.ts";

/** Each process loads every library, which takes about a gigabyte for the standard library. */
const MOST_PROCESSES = 4;

export async function traceCoq(options: TraceOptions): Promise<TraceResult> {
  validate(options);
  const bindings: Binding[] = (options.bindings ?? []).map((binding) => ({ ...binding, folder: resolve(binding.folder) }));
  for (const { folder } of bindings)
    if (!statOf(folder)?.isDirectory()) throw new UsageError(`${folder}: there is no such folder`);
  await insistOnCoq();
  let libraries = chosen(options.libraries, await installedLibraries(bindings));
  const installed = new Set(libraries);
  for (const file of options.prune && existsSync(options.out) ? readdirSync(options.out) : []) {
    const name = file.replace(/\.trace\.jsonl$/, "");
    if (!installed.has(name) && options.libraries.some((prefix) => `${name}.`.startsWith(`${prefix}.`)))
      rmSync(join(options.out, file));
  }
  const tracer = await buildTracer();
  const out = resolve(options.out);
  let scratch: string;
  try {
    mkdirSync(out, { recursive: true });
    scratch = mkdtempSync(join(out, ".tracing-"));
  } catch (error) {
    throw new UsageError(`the traces cannot be written to ${options.out}: ${(error as Error).message}`);
  }
  const flags = bindings.flatMap(({ folder, name, recursive }) => [recursive ? "-R" : "-Q", folder, name]);
  const shards = Math.min(options.jobs ?? availableParallelism(), MOST_PROCESSES);
  const runShard = (shard: number) => {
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
  };
  const failures: TraceResult["failures"][number][] = [];
  try {
    for (;;) {
      const results = await Promise.all(Array.from({ length: shards }, (_, shard) => runShard(shard)));
      const failed = results.find(({ ok }) => !ok);
      if (failed === undefined) {
        const written = finish(scratch, out, failures);
        const total = Number(/^libraries: (\d+)$/m.exec(results[0]!.stdout)?.[1]);
        return { total, written, failures };
      }
      // A library that Coq cannot load costs only itself.
      const [, line, message = ""] = /line (\d+), characters [^\n]*\n(?:Error:)?(.*)/s.exec(failed.stderr) ?? [];
      const library = libraries[Number(line) - 1];
      if (library === undefined) throw new UsageError(`Coq has stopped: ${failed.stderr.trim() || `signal ${failed.signal}`}`);
      failures.push({ library, message: message.trim().replace(/\s+/g, " ") });
      libraries = libraries.filter((name) => name !== library);
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function chosen(wanted: readonly string[], installed: readonly string[]): string[] {
  if (wanted.length === 0) throw new UsageError("name at least one library");
  const found = wanted.flatMap((prefix) => {
    const matching = installed.filter((name) => `${name}.`.startsWith(`${prefix.replace(/\.$/, "")}.`));
    if (matching.length > 0) return matching;
    const similar = installed.find((name) => `.${name}.`.includes(`.${prefix}.`));
    const roots = [...new Set(installed.map((name) => name.split(".")[0]))].join(", ");
    const advice =
      similar === undefined
        ? `Coq finds ${roots}; compile your own project, and name it with -Q or -R`
        : `give the whole name, as in ${similar}`;
    throw new UsageError(`no compiled library is called ${prefix}, or starts with that: ${advice}`);
  });
  return [...new Set(found)];
}

/** Adds what the `.glob` files say, and moves each trace into place. It returns their number. */
function finish(scratch: string, out: string, failures: TraceResult["failures"][number][]): number {
  const files = readdirSync(scratch).sort();
  for (const file of files.filter((name) => name.endsWith(".failed")))
    failures.push({ library: file.replace(/\.failed$/, ""), message: readFileSync(join(scratch, file), "utf8") });
  const done = files.filter((name) => name.endsWith(".from")).map((name) => name.replace(/\.from$/, ""));
  for (const library of done) {
    const [part, stem] = [
      join(scratch, `${library}.part`),
      readFileSync(join(scratch, `${library}.from`), "utf8").replace(/\.vo$/, ""),
    ];
    if (existsSync(`${stem}.glob`)) {
      const source = existsSync(`${stem}.v`) ? readFileSync(`${stem}.v`) : undefined;
      appendFileSync(part, `${JSON.stringify(readGlob(readFileSync(`${stem}.glob`, "utf8"), source))}\n`);
    }
    renameSync(part, join(out, `${library}.trace.jsonl`));
  }
  return done.length;
}
