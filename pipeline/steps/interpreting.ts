/** `--parameters`: runs a stage with the user's parameters, and refuses these unless they meet all of the stage's demands. */

import { reachable } from "../../graph/order.ts";
import { type Demand, demandOf, isCondition, isOwed, templateOf, unmet } from "../../translators/parameters.ts";
import type { Stage } from "../../translators/stage.ts";
import type { Library } from "../library/library.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import type { ProofFault, Verdicts } from "../library/verdicts.ts";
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

type Fault = readonly [declaration: DeclarationId, message: string];

const MOST_SHOWN = 20;

export async function interpretLevel(
  level: Level,
  stage: Stage,
  { parameters, onTemplate, proofFault }: Interpreting,
): Promise<Level> {
  const given = parameterModule(level, parameters);
  if (given === undefined && onTemplate === undefined)
    throw new UsageError(`--via ${stage.name} needs --parameters <file>; --template writes what that file must define`);
  // The parameters and what they include are the theory that the library is carried to, so they stay as they are.
  const target = reachable(given === undefined ? [] : [given], ({ includes }) => includes.values());
  const result = await translateLevel(level, stage, { parameter: given, takes: (module) => !target.has(module) });
  const { checking, verdicts } = result;
  const { library } = verdicts;
  const demands = demandsIn(library);
  refuseIfAny(library, "the parameters cannot be read", faultsIn(given, verdicts));
  if (onTemplate !== undefined) {
    onTemplate(templateOf(demands));
    return result;
  }
  const owed = demands.filter(isOwed).map((demand): Fault => [demand.id, unmet(demand)]);
  refuseIfAny(library, "parameters are still owed, which --template writes", owed);

  await checkLibrary(checking, verdicts, proofFault);
  result.unchecked.clear();
  const broken = demands.flatMap((demand): Fault[] => {
    const verdict = verdicts.given.get(demand.id);
    return verdict === undefined || verdict.outcome === "skipped" ? [] : [[demand.id, `${unmet(demand)}\n  ${verdict.message}`]];
  });
  refuseIfAny(library, "the parameters are no interpretation", [...faultsIn(given, verdicts), ...broken]);
  for (const { id } of demands.filter(isCondition)) verdicts.selected[id] = 0;
  return result;
}

/** The module that the file of parameters holds. It refuses a file that cannot be read at all. */
function parameterModule({ checking, verdicts }: Level, parameters: string | undefined): Module | undefined {
  for (const { identity, file, content } of verdicts.library.unreadable)
    if (identity === parameters && "fault" in content) throw new UsageError(`${file}: ${content.fault.message}`);
  return checking.modules.find(({ record }) => record.identity === parameters);
}

function demandsIn(library: Library): (Demand & { readonly id: DeclarationId })[] {
  return library.modules.flatMap(({ imported, offset }) =>
    (imported.notes ?? []).map(([position, words]) => ({ id: offset + position, ...demandOf(words) })),
  );
}

function faultsIn(module: Module | undefined, { library, given }: Verdicts): Fault[] {
  return [...given]
    .filter(([id]) => library.moduleOf(id).record === module?.record)
    .map(([id, { message }]) => [id, `${library.describe(id)}: ${message}`]);
}

function refuseIfAny(library: Library, why: string, faults: readonly Fault[]): void {
  if (faults.length === 0) return;
  const lines = faults.slice(0, MOST_SHOWN).map(([id, message]) => {
    const { line, column } = library.entry(id);
    return `${library.moduleOf(id).record.file}:${line}:${column}: error: ${message}`;
  });
  if (faults.length > MOST_SHOWN) lines.push(`… and ${faults.length - MOST_SHOWN} more`);
  throw new UsageError([`${why}, so nothing is written`, ...lines].join("\n"));
}
