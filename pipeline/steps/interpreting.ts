/** `--via interpret`: runs the stage with the user's parameters, and refuses these unless they are an interpretation. */

import { reachable } from "../../graph/order.ts";
import { CONDITION, interpret, OWED } from "../../translators/interpret/index.ts";
import type { Library } from "../library/library.ts";
import type { DeclarationId } from "../library/module.ts";
import type { ProofFault } from "../library/verdicts.ts";
import { UsageError } from "../options.ts";
import { checkLibrary } from "./checking.ts";
import type { Level } from "./levels.ts";
import { translateLevel } from "./translating.ts";

export interface Interpreting {
  /** The identity of the file of parameters, which is among the inputs. */
  readonly parameters: string | undefined;
  /** If it is given, it gets the parameters that are still owed, and nothing is checked. */
  readonly onTemplate?: ((text: string) => void) | undefined;
  readonly proofFault: ProofFault;
}

const MOST_SHOWN = 20;

function refusal(library: Library, why: string, faults: readonly (readonly [DeclarationId, string])[]): UsageError {
  const lines = faults
    .slice(0, MOST_SHOWN)
    .map(
      ([id, message]) =>
        `${library.moduleOf(id).record.file}:${library.entry(id).line}:${library.entry(id).column}: error: ${message}`,
    );
  return new UsageError(
    [
      `${why}, so nothing is written`,
      ...lines,
      ...(faults.length > MOST_SHOWN ? [`… and ${faults.length - MOST_SHOWN} more`] : []),
    ].join("\n"),
  );
}

export async function interpretLevel(level: Level, { parameters, onTemplate, proofFault }: Interpreting): Promise<Level> {
  const given = level.checking.modules.find(({ record }) => record.identity === parameters);
  const [fault] = level.verdicts.library.unreadable.flatMap(({ identity, file, content }) =>
    identity === parameters && "fault" in content ? `${file}: ${content.fault.message}` : [],
  );
  if (fault !== undefined) throw new UsageError(fault);
  if (given === undefined && onTemplate === undefined)
    throw new UsageError("--via interpret needs --parameters <file>; --template writes what that file must define");
  const target = reachable(given === undefined ? [] : [given], ({ includes }) => includes.values());
  const result = await translateLevel(level, interpret, { parameter: given, takes: (module) => !target.has(module) });
  const { checking, verdicts } = result;
  const { library } = verdicts;
  const notes = library.modules.flatMap(({ imported, offset }) =>
    (imported.notes ?? []).map(([position, [kind, text]]) => ({ id: offset + position, kind, text: text! })),
  );
  const inParameters = (): [DeclarationId, string][] =>
    [...verdicts.given].flatMap(([id, { message }]) =>
      library.moduleOf(id).record === given?.record ? [[id, `${library.describe(id)}: ${message}`]] : [],
    );
  if (inParameters().length > 0) throw refusal(library, "the parameters cannot be read", inParameters());

  const owed = notes.filter(({ kind }) => kind === OWED);
  if (onTemplate !== undefined) {
    const conditions = notes
      .filter(({ kind }) => kind === CONDITION)
      .map(({ text }) => `(; These must be convertible: ${text.replaceAll(";)", "; )")} ;)\n`);
    const head =
      owed.length === 0
        ? "(; No parameter is owed. ;)\n"
        : "(; Give each a body, with := before its full stop. c_s is the image of c, and c_p the witness that it keeps the invariant. ;)\n";
    onTemplate([head, ...owed.map(({ text }) => `${text}\n`), ...conditions].join(""));
    return result;
  }
  if (owed.length > 0)
    throw refusal(
      library,
      "parameters are still owed, which --template writes",
      owed.map(({ id, text }) => [id, `no body is given for ${text}`]),
    );

  await checkLibrary(checking, verdicts, proofFault);
  result.unchecked.clear();
  const broken = notes.flatMap(({ id, kind, text }): [DeclarationId, string][] => {
    const verdict = verdicts.given.get(id);
    if (verdict === undefined || verdict.outcome === "skipped") return [];
    return [
      [
        id,
        `${kind === CONDITION ? `the images of this rule's sides must be convertible: ${text}` : `the parameter must have this type: ${text}`}\n  ${verdict.message}`,
      ],
    ];
  });
  if (broken.length + inParameters().length > 0)
    throw refusal(library, "the parameters are no interpretation", [...inParameters(), ...broken]);
  for (const { id, kind } of notes) if (kind === CONDITION) verdicts.selected[id] = 0;
  return result;
}
