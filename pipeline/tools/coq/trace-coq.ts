/** `trace coq`: finds the compiled libraries that were asked for, and has them traced. */

import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { statOf } from "../../files/file-system.ts";
import { type TraceOptions, type TraceResult, UsageError } from "../../options.ts";
import { validate } from "../../validation.ts";
import { type Binding, insistOnCoq, installedLibraries } from "./coq-installation.ts";
import { runTracer } from "./tracer-run.ts";

export async function traceCoq(options: TraceOptions): Promise<TraceResult> {
  validate(options);
  const bindings: Binding[] = (options.bindings ?? []).map((binding) => ({ ...binding, folder: resolve(binding.folder) }));
  for (const { folder } of bindings)
    if (!statOf(folder)?.isDirectory()) throw new UsageError(`${folder}: there is no such folder`);
  await insistOnCoq();
  const libraries = chosen(options.libraries, await installedLibraries(bindings));
  if (options.prune) prune(options, new Set(libraries));
  return runTracer(libraries, { ...options, bindings });
}

/** Removes the traces, under the names that were asked for, of the libraries that are not installed. */
function prune({ out, libraries }: TraceOptions, installed: ReadonlySet<string>): void {
  for (const file of existsSync(out) ? readdirSync(out) : []) {
    const name = file.replace(/\.trace\.jsonl$/, "");
    if (!installed.has(name) && libraries.some((prefix) => `${name}.`.startsWith(`${prefix}.`))) rmSync(join(out, file));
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
