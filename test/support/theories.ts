/** Theories in memory, for tests that need neither the store nor the workers. */
import { readFileSync } from "node:fs";
import { ByteWriter } from "../../graph/bytes.ts";
import { includesOf } from "../../graph/theory.ts";
import { moduleNameOf } from "../../graph/uri.ts";
import { dedukti } from "../../importers/dedukti/index.ts";
import { lambdapi } from "../../importers/lambdapi/index.ts";
import { checkTheory } from "../../logics/lambda-pi/checker.ts";
import { DEFAULT_KERNEL_OPTIONS } from "../../logics/lambda-pi/kernel/options.ts";
import { show } from "../../logics/lambda-pi/messages.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { decodeTheory, encodeTheory } from "../../stores/codec.ts";
import { preludeUri } from "../../translators/stage.ts";

export function sourceOf(text, chunk = Number.POSITIVE_INFINITY) {
  let rest = Buffer.from(text);
  return (buffer, offset) => {
    const count = rest.copy(buffer, offset, 0, Math.min(chunk, rest.length));
    rest = rest.subarray(count);
    return count;
  };
}

const OPTIONS = { standard: false, narrowNames: false };

export const readDedukti = (text, options = {}, name = "m") => dedukti.read(sourceOf(text), name, { ...OPTIONS, ...options })[0];
export const readLambdapi = (text, name = "p.m") => lambdapi.read(sourceOf(text), name, OPTIONS)[0];

/** Modules by name, with absolute URIs as the pipeline would give them. */
export function library(texts, read = (text, name) => readDedukti(text, {}, name)) {
  const theories = new Map();
  for (const [name, text] of Object.entries(texts)) {
    const { theory, findings } = read(text, name);
    if (findings.length > 0) throw new Error(`${name}: ${findings[0].message}\n${text}`);
    const { statements, proofs } = encodeTheory(theory);
    const bound = decodeTheory(statements, proofs, (module) => (module.startsWith("?") ? `lib://test${module}` : module));
    theories.set(bound.uri, bound);
  }
  return { last: [...theories.values()].at(-1), lookup: (uri) => theories.get(uri) };
}

/** A module of data/preludes. */
export function preludeNamed(name) {
  const text = readFileSync(new URL(`../../data/preludes/${name}.dk`, import.meta.url));
  const { statements, proofs } = encodeTheory(readDedukti(text).theory);
  return decodeTheory(statements, proofs, (module) => (module.startsWith("?") ? preludeUri(name) : module));
}

export function checkLast({ last, lookup }, options = {}) {
  return checkTheory(last, lookup, { ...DEFAULT_KERNEL_OPTIONS, ...options }, () => true);
}

/** The messages of the kernel's errors for a module, or for the last of several. */
export function errorsOf(texts, options = {}) {
  const { findings } = checkLast(library(typeof texts === "string" ? { m: texts } : texts), options);
  return findings.filter(({ severity }) => severity === "error").map(({ message }) => message);
}

export function shown(theory, term, scope = []) {
  return show(new LambdaPi(theory.terms), theory, term, scope, 1e6);
}

/** Exports the last module. */
export function exported(exporter, { last, lookup }, settings = {}) {
  const writers = new Map();
  const findings = exporter.write(last, {
    packageName: "p",
    sharing: true,
    budget: 1e6,
    furtherRules: new Map(),
    note() {},
    find: lookup,
    lookup,
    module: (uri) => ({ uri, meta: last.meta, name: exporter.moduleName(moduleNameOf(uri)), includes: includesOf(lookup(uri)) }),
    file: (path) => writers.set(path, writers.get(path) ?? new ByteWriter()).get(path),
    ...settings,
  });
  const files = Object.fromEntries([...writers].map(([path, writer]) => [path, writer.finish().toString()]));
  return { findings, files, text: Object.values(files)[0] };
}
