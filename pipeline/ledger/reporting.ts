/** Words the ledger of one run as its report. */

import type { AssumptionKind } from "../../graph/assumptions.ts";
import type { Place } from "../../graph/problem.ts";
import { compareText } from "../../graph/uri.ts";
import type { Library } from "../library/library.ts";
import type { DeclarationId, Module } from "../library/module.ts";
import type { Outcome, Warning } from "../library/verdicts.ts";
import { GRAVITY } from "../library/verdicts.ts";
import type { ModuleRecord } from "../sources/importing.ts";
import type { Account } from "./account.ts";
import type { Loss } from "./basis.ts";
import { wording } from "./basis.ts";
import type { Ledger } from "./ledger.ts";
import type { Assumption, Dependants, Problem, Report } from "./report.ts";
import { groupsOf } from "./summary.ts";

/** What the report reads of one target, or of the way that all the targets share. */
export interface Column {
  readonly target?: string;
  readonly account: Account;
  readonly warnings: readonly Warning[];
}

/** In a linked run it has the package of its file. */
export type Complained = Problem & { readonly package?: string };

/** The part of a linked run that one package answers for. */
export interface Scope {
  readonly name: string;
  readonly modules: readonly Module[];
  /** Those of their declarations that a counted one of any package is, or rests on. */
  readonly reached: readonly DeclarationId[];
  counts(record: ModuleRecord): boolean;
}

export interface RunLedger {
  readonly ledger: Ledger;
  readonly library: Library;
  /** 1 for each declaration that the run is about. */
  readonly selected: Uint8Array;
  /** What has happened before the routes to the targets part. Its problems are reported without a target. */
  readonly shared: Column;
  readonly targets: readonly Column[];
  /** What external tools have said that is about no declaration. */
  readonly complaints: readonly Complained[];
  /** Without it, the report is about the whole library. */
  readonly scope?: Scope;
}

/** A declaration's worst outcome over all targets. */
export function outcomeOf({ shared, targets }: RunLedger, id: DeclarationId): Outcome {
  return [shared, ...targets]
    .map(({ account }) => account.lossOf(id)?.outcome ?? "ok")
    .reduce((worst, outcome) => (GRAVITY.indexOf(outcome) > GRAVITY.indexOf(worst) ? outcome : worst));
}

/** The declarations that the report counts. */
export function countedIn({ library, selected, scope }: RunLedger): DeclarationId[] {
  return (scope ?? library).modules.flatMap(({ entries, offset }) =>
    entries.map((_, position) => offset + position).filter((id) => selected[id] === 1 && library.isCounted(id)),
  );
}

export function buildReport(run: RunLedger, units: Report["units"]): Report {
  const counted = countedIn(run);
  const declarations = { total: counted.length, ok: 0, axiomatised: 0, skipped: 0, failed: 0 };
  for (const id of counted) declarations[outcomeOf(run, id)]++;
  const problems = [...unreadableFiles(run), ...lossProblems(run), ...relianceWarnings(run, counted)];
  problems.sort((left, right) => compareText(left.file, right.file) || left.line - right.line || left.column - right.column);
  return {
    version: 1,
    units: { ...units },
    declarations,
    problems: [...problems, ...run.complaints],
    assumptions: assumptionsAmong(run, run.scope?.reached ?? run.ledger.behind(counted)).map(({ id, ...rest }) => ({
      ...placeOf(run.library, id),
      ...rest,
    })),
    dependants: dependantsAmong(run, counted),
  };
}

/** The source, and then each output with the format that it is for. */
export function accountsOf({ ledger, targets }: RunLedger): Pick<Column, "target" | "account">[] {
  return [{ account: ledger.source }, ...targets];
}

/** Each of `ids` that is an assumption: once if the source has it, and else once for each output that has it. */
function assumptionsAmong(
  run: RunLedger,
  ids: readonly DeclarationId[],
): { readonly id: DeclarationId; readonly kind: AssumptionKind; readonly target?: string }[] {
  return accountsOf(run).flatMap(({ account, target }) =>
    ids.filter((id) => account.introduces(id)).map((id) => ({ id, kind: account.kindOf(id)!, ...(target && { target }) })),
  );
}

export function placeOf(library: Library, id: DeclarationId): Pick<Assumption, "declaration" | "file" | "line" | "column"> {
  const { line, column } = library.entry(id);
  return { declaration: library.uriOf(id), file: library.moduleOf(id).record.file, line, column };
}

function dependantsAmong(run: RunLedger, counted: readonly DeclarationId[]): Dependants[] {
  const uris = new Map<DeclarationId, string>();
  const uriOf = (id: DeclarationId): string => uris.get(id) ?? uris.set(id, run.library.uriOf(id)).get(id)!;
  return accountsOf(run).flatMap(({ account, target }) =>
    [...groupsOf(account.summary(), counted)].map(([{ assumptions, isCut }, ids]) => ({
      declarations: ids.map(uriOf),
      restOn: assumptions.map(uriOf),
      ...(isCut && { more: true as const }),
      ...(target && { target }),
    })),
  );
}

function unreadableFiles({ library, scope }: RunLedger): Problem[] {
  const own = library.unreadable.filter((record) => scope?.counts(record) ?? true);
  return own.flatMap(({ file, content }): Problem[] => {
    if (!("fault" in content)) return [];
    const { message, place, internal } = content.fault;
    return [
      { severity: "error", message, file, line: place?.line ?? 1, column: place?.column ?? 1, ...(internal && { internal }) },
    ];
  });
}

function problemWith(library: Library, id: DeclarationId, severity: Problem["severity"], text: string, place?: Place): Problem {
  const entry = library.entry(id);
  const { line, column } = place ?? entry;
  const isCounted = library.isCounted(id);
  const isNamed = entry.kind === "rule" || entry.kind === "view" || entry.name !== "";
  const hasSubject = isNamed && (isCounted || entry.kind === "structure" || entry.kind === "constant");
  const subject = hasSubject ? `${library.describe(id).replace(/ on line \d+$/, "")}: ` : "";
  const { file } = library.moduleOf(id).record;
  return { severity, message: subject + text, file, line, column, ...(isCounted && { declaration: library.uriOf(id) }) };
}

/** A problem for each loss and each warning. What the targets share is said once. */
function lossProblems({ ledger, library, selected, shared, targets, scope }: RunLedger): Problem[] {
  const problems: Problem[] = [];
  const isOwn = (id: DeclarationId): boolean => scope?.counts(library.moduleOf(id).record) ?? true;
  const addLoss = (id: DeclarationId, loss: Loss, { account, target }: Column): void => {
    const { outcome, place, internal } = loss;
    // The faults of a copy are its original's to report, but a bug of ours must not go unseen.
    if (!isOwn(id) && !(internal && library.moduleOf(id).record.package === scope?.name)) return;
    const assumption = account.kindOf(id);
    problems.push({
      ...problemWith(library, id, outcome === "skipped" ? "warning" : "error", wording(loss), place),
      ...(library.isCounted(id) && { outcome, ...(assumption && { assumption }) }),
      ...(target && { target }),
      ...(internal && { internal }),
    });
  };
  for (const [id, loss] of ledger.basis.losses) if (loss.isWhole && selected[id] === 1) addLoss(id, loss, shared);
  for (const [id, remark] of ledger.basis.remarks)
    if (selected[id] === 1 && isOwn(id)) problems.push(problemWith(library, id, "warning", `counted as an axiom, as ${remark}`));
  const said = new Set<string>();
  for (const column of [shared, ...targets]) {
    const { account, target, warnings } = column;
    for (const [id, loss] of account.losses)
      if (column === shared || shared.account.losses.get(id)?.message !== loss.message) addLoss(id, loss, column);
    for (const { declaration, message, place } of warnings.filter((warning) => isOwn(warning.declaration))) {
      const key = `${declaration} ${message}`;
      const isWritten = selected[declaration] === 1 && account.losses.get(declaration)?.kept !== false;
      if (isWritten && !said.has(key))
        problems.push({ ...problemWith(library, declaration, "warning", message, place), ...(target && { target }) });
      if (column === shared) said.add(key);
    }
  }
  return problems;
}

/** A warning for each declaration that is `ok`, and rests on one that is not. One for a target stands only where none does for all. */
function relianceWarnings({ library, shared, targets }: RunLedger, counted: readonly DeclarationId[]): Problem[] {
  const warned = new Set<DeclarationId>();
  return [shared, ...targets].flatMap(({ account, target }) => {
    const gravest = account.gravestLoss();
    return counted.flatMap((id): Problem[] => {
      const [cause] = gravest(id).assumptions;
      if (cause === undefined || warned.has(id) || account.lossOf(id) !== undefined) return [];
      if (target === undefined) warned.add(id);
      const { isWhole, kept } = account.lossOf(cause)!;
      const fate = isWhole ? `is ${account.kindOf(cause)}` : kept ? "is kept without its proof" : "is left out";
      const message = `it rests on ${library.describe(cause, library.moduleOf(id))}, which ${fate}`;
      return [{ ...problemWith(library, id, "warning", message), restsOn: library.uriOf(cause), ...(target && { target }) }];
    });
  });
}
