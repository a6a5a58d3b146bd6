/** `trace isabelle`: has the user's Isabelle build a session or a theory file with proofs, and gathers the databases. */
import { basename, join } from "node:path";
import { type TraceResult, UsageError } from "../../options.ts";
import { validate, validateSeconds } from "../../validation.ts";
import { type BuildOutcome, runBuild } from "./building.ts";
import { failuresOf } from "./failures.ts";
import { type Gathered, OutputFolder } from "./gathering.ts";
import { builtChain, isCurrent, type SessionDatabase } from "./heaps.ts";
import { findInstallation, type Installation } from "./installation.ts";
import { isLibrary, type Layer, planLayers, workFolderOf, writeLayer } from "./layers.ts";
import { DEFAULT_SECONDS, type TraceIsabelleOptions } from "./options.ts";
import { findSubject, type Subject } from "./subject.ts";
import { PURE, sourceOf } from "./theories.ts";
import { PlacedError } from "./tokens.ts";
import { inTurn } from "./turns.ts";

/** What the steps of one trace share. */
interface Tracing {
  readonly options: TraceIsabelleOptions;
  readonly installation: Installation;
  readonly subject: Subject;
  readonly output: OutputFolder;
}

/** The result counts theories. After a failure the output folder has no databases, so that an earlier trace is not taken for this. */
export async function traceIsabelle(options: TraceIsabelleOptions): Promise<TraceResult> {
  validate(options);
  validateSeconds(options.seconds ?? DEFAULT_SECONDS);
  const installation = await findInstallation(options.folders ?? []);
  let subject: Subject;
  try {
    for (const root of new Set([...installation.sessions.values()].map((session) => session.root))) sourceOf(root);
    subject = findSubject(options.session, installation);
  } catch (error) {
    if (!(error instanceof PlacedError)) throw error;
    new OutputFolder(options.out).hold([]);
    const library = error.file.endsWith(".thy") ? basename(error.file, ".thy") : options.session;
    return { total: 0, written: 0, failures: [{ library, message: `${error.file}:${error.line}: ${error.reason}` }] };
  }
  const onWait = (): void =>
    options.onProgress?.({ phase: "wait for another trace", done: 0, total: 1, fraction: 0, subject: "" });
  const result = await inTurn(join(workFolderOf(installation), "turns"), onWait, () =>
    trace({ options, installation, subject, output: new OutputFolder(options.out) }),
  ).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall === undefined) throw error;
    throw new UsageError(`the sessions for Isabelle cannot be written or built: ${error.message}`);
  });
  if (typeof result !== "string") return result;
  // Isabelle has stopped and our turn is over, so the signal may now have its usual effect.
  if (process.listenerCount(result) === 0) process.kill(process.pid, result);
  throw new UsageError(`the trace was stopped by ${result}; the sessions that Isabelle has finished are kept`);
}

/** It gives a signal, if one has stopped the build. */
async function trace(tracing: Tracing): Promise<TraceResult | NodeJS.Signals> {
  const { installation, subject, output } = tracing;
  const layers = planLayers(installation, subject);
  for (const layer of layers) writeLayer(installation, layer);
  const sessions = [PURE, ...layers.map(({ name }) => name)];
  const counts = { total: subject.needed.length, written: 0, warnings: subject.warnings };

  let chain = builtChain(installation, sessions);
  const firstStale = sessions.findIndex((_, index) => index >= chain.length || !isCurrent(installation, chain[index]!));
  if (firstStale >= 0) {
    const outcome = await build(tracing, layers, layers.slice(Math.max(firstStale - 1, 0)));
    if (outcome.stoppedBy !== undefined) return outcome.stoppedBy;
    chain = builtChain(installation, sessions);
    if (outcome.ending !== undefined || chain.length < sessions.length) {
      output.hold([]);
      const loaded = layers.flatMap(({ theories }) => theories);
      const library = tracing.options.session;
      if (outcome.ending !== undefined) return { ...counts, failures: failuresOf(outcome, loaded, library, installation) };
      const message = `Isabelle has left no database of ${sessions[chain.length]} under ${installation.settings.ISABELLE_HEAPS}`;
      return { ...counts, failures: [{ library, message: `${message}; a database server cannot be read` }] };
    }
  }
  return { ...counts, written: output.hold(gathered(subject, layers, chain)), failures: [] };
}

/** No stock session but Pure is an ancestor of a layer, and Isabelle is told to write to the user's heaps only. */
function build(
  { options, installation, subject }: Tracing,
  layers: readonly Layer[],
  stale: readonly Layer[],
): Promise<BuildOutcome> {
  const folders = [...installation.folders, ...layers.map(({ folder }) => folder)];
  const words = [
    ...["-o", "system_heaps=false"],
    // Otherwise only the last lines of the errors are printed.
    ...["-o", "process_output_tail=0"],
    ...(options.jobs === undefined ? [] : ["-o", `threads=${options.jobs}`]),
    ...(isLibrary(installation, subject) ? ["-b"] : []),
    ...folders.flatMap((folder) => ["-d", folder]),
    layers.at(-1)?.name ?? PURE,
  ];
  const { seconds = DEFAULT_SECONDS, onProgress } = options;
  return runBuild({ words, expected: stale.flatMap(({ theories }) => theories), seconds, onProgress });
}

/** `chain` has the database of Pure, and then one for each layer. */
function gathered({ needed }: Subject, layers: readonly Layer[], chain: readonly SessionDatabase[]): Gathered[] {
  const held = [needed.filter(({ session }) => session.name === PURE), ...layers.map(({ theories }) => theories)];
  const names = held.map((theories) => theories.filter((theory) => needed.includes(theory)).map(({ name }) => name));
  return chain.map(({ path }, index) => ({
    session: held[index]![0]!.session.name,
    path,
    theories: names[index]!,
    inherited: names.slice(0, index).flat(),
  }));
}
