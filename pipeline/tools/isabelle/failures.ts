/** Turns what a failed `isabelle build` has printed into one message for each error, with its theory, line and cause. */
import { basename } from "node:path";
import { errorsIn } from "../../../importers/isabelle/build-errors.ts";
import type { TraceResult } from "../../options.ts";
import type { BuildOutcome } from "./building.ts";
import { type Installation, isOfDistribution } from "./installation.ts";
import { expandPath } from "./paths.ts";
import type { Theory } from "./theories.ts";

const MOST_ERRORS = 20;

/** `loaded` are the theories of all layers. `subject` is blamed for what is the fault of no theory. */
export function failuresOf(
  { errors, lastWords, ending, lastTheory, stalledFor }: BuildOutcome,
  loaded: readonly Theory[],
  subject: string,
  installation: Installation,
): TraceResult["failures"] {
  const last = loaded.find(({ name }) => name === lastTheory);
  if (stalledFor !== undefined) {
    const cause = `the build has got no further for ${stalledFor} s, and was stopped; --seconds gives it more`;
    return [{ library: last?.name ?? subject, message: cause + adviceOn(cause, last, installation) }];
  }
  const failures = errorsIn(errors.join("\n")).map(({ cause, place }) => {
    const file = place && absolute(place.file, installation);
    const atPlace =
      loaded.find((each) => each.file === file) ?? loaded.find((each) => basename(each.file) === basename(file ?? "/"));
    const theory = atPlace ?? last;
    const message = `${place ? `${file}:${place.line}: ` : ""}${cause}${adviceOn(cause, theory, installation)}`;
    return { library: theory?.name ?? subject, message };
  });
  if (failures.length > 0) return failures.slice(0, MOST_ERRORS);
  const cause = [`isabelle build has ended with ${ending}`, ...lastWords].join("\n  ");
  return [{ library: last?.name ?? subject, message: cause + adviceOn(cause, last, installation) }];
}

function absolute(path: string, { settings }: Installation): string {
  try {
    return expandPath(".", path, settings, (message) => new Error(message));
  } catch {
    return path;
  }
}

function adviceOn(cause: string, theory: Theory | undefined, installation: Installation): string {
  const advice: string[] = [];
  if (/requires quick_and_dirty/.test(cause))
    advice.push("To trace it with its gaps, add the option quick_and_dirty to the session's ROOT.");
  if (/out of store|out of memory|OutOfMemory|Unable to increase stack|Killed|^Interrupt/im.test(cause))
    advice.push("Recording proofs takes much memory. Try --jobs 1, or ML_system_64 = true in Isabelle's preferences.");
  if (theory !== undefined && isOfDistribution(installation, theory.session))
    advice.push(`This is a theory of Isabelle's own library. A session that does not need ${theory.name} is not affected.`);
  return advice.map((line) => `\n  ${line}`).join("");
}
