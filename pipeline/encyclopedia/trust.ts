/** The questions that the ledger answers: what a declaration rests on, and who has checked it. */
import { ASSUMPTION_KINDS } from "../../graph/assumptions.ts";
import type { Account } from "../ledger/account.ts";
import { wording } from "../ledger/basis.ts";
import type { Ledger, Output } from "../ledger/ledger.ts";
import type { DeclarationId } from "../library/module.ts";
import type { Answer, Found, Status } from "./answers.ts";
import type { Encyclopedia } from "./encyclopedia.ts";
import { compileRelation } from "./relations.ts";

const OUTDATED = "an earlier release has imported it, or some of what it depends on, and has recorded no facts for the ledger";

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export class TrustQuestions {
  private readonly index: Encyclopedia;
  private readonly ledger: Ledger;

  constructor(index: Encyclopedia, ledger: Ledger) {
    this.index = index;
    this.ledger = ledger;
  }

  /** For `show`. */
  standing(node: number, target: string | undefined): Pick<Found, "axioms" | "source" | "targets" | "known"> {
    const { index, ledger } = this;
    const members = compileRelation(index, "declares*")([node], false);
    const { results, known = false } = this.assumptions(members, { target });
    const axioms = results.map(({ uri }) => uri);
    const id = index.sourceOf(node);
    // A theory has no outcome of its own.
    if (index.kindOf(node) === "theory" || id < 0) return { axioms, known };
    const module = ledger.moduleOf(id);
    const others = ledger.behind([id]).filter((other) => other !== id);
    const targets: Record<string, Status> = target === undefined ? {} : { [target]: NOT_KNOWN };
    for (const { sheet, account } of ledger.outputsOf(module, id))
      if ((target ?? sheet.target) === sheet.target)
        targets[sheet.target] = { ...statusOf(account, id, others), ...(sheet.via.length > 0 && { via: sheet.via }) };
    const status = statusOf(ledger.source, id, others);
    const isNotKnown = module.isOutdated && status.outcome === "ok" && !ledger.source.covers(id);
    return { axioms, source: isNotKnown ? NOT_KNOWN : status, targets, known };
  }

  /** For `axioms`. */
  assumptions(
    nodes: readonly number[],
    asked: { readonly target?: string | undefined; readonly all?: boolean | undefined },
  ): Omit<Answer, "total"> {
    const { index, ledger } = this;
    const roots = nodes.map((node) => index.sourceOf(node)).filter((id) => id >= 0);
    const behind = ledger.behind(roots);
    const outputs = this.outputsOf(roots);
    const output = outputs.find(({ sheet }) => sheet.target === asked.target);
    const account = output?.account ?? ledger.source;
    const assumed = behind.filter((id) => account.kindOf(id) !== undefined);
    const others = behind.filter((id) => account.kindOf(id) === undefined && account.lossOf(id) === undefined);
    const constants = others.filter((id) => ledger.roleOf(id) === "notion");
    const rules = others.filter((id) => ledger.roleOf(id) === "rule");
    const results = [
      ...assumed.map((id) => this.found(id, account.kindOf(id)!)),
      ...(asked.all ? [...constants.map((id) => this.found(id, "constant")), ...rules.map((id) => this.found(id, "rule"))] : []),
    ];

    const modules = [...new Set(behind.map((id) => ledger.moduleOf(id)))];
    const unknown: string[] = [];
    if (asked.target !== undefined && output === undefined)
      unknown.push(`what it rests on in ${asked.target} is not known: no run has written it, as it is now, in that format`);
    if (modules.some(({ isOutdated }) => isOutdated))
      unknown.push(`whether that is all is not known: ${OUTDATED}; import it again`);
    const isGuess = modules.some(({ guessesAxioms }) => guessesAxioms);
    const guess =
      "its logic has no propositions of its own, so the axioms are a guess from their types; it also reaches " +
      `${counted(constants.length, "other undefined constant")} and ${counted(rules.length, "rewrite rule")}, which --all lists`;
    const notes = [
      ...(isGuess ? [guess] : []),
      ...(unknown.length > 0 ? [] : this.notesOnChecks(account, behind, asked.target)),
      ...(asked.target === undefined ? outputs.flatMap((each) => noteOnLosses(each, behind)) : []),
      ...unknown,
    ];
    return {
      results,
      known: unknown.length === 0,
      ...(isGuess && { others: { constants: constants.length, rules: rules.length } }),
      notes,
    };
  }

  /** Those that hold the first of the declarations that any output holds. */
  private outputsOf(roots: readonly DeclarationId[]): Output[] {
    const { index, ledger } = this;
    const declarations = roots.filter((id) => index.kindOf(index.nodeOf(id)) !== "theory");
    const first = declarations.find((id) => !index.isGeneric(index.nodeOf(id))) ?? roots[0];
    return first === undefined ? [] : ledger.outputsOf(ledger.moduleOf(first), first);
  }

  private found(id: DeclarationId, kind: Found["kind"]): Found {
    const node = this.index.nodeOf(id);
    return { uri: this.index.uriOfSource(id), kind, ...(node >= 0 && this.index.isGeneric(node) && { generic: true }) };
  }

  /** A list of assumptions says nothing of a proof that nobody has checked. */
  private notesOnChecks(account: Account, behind: readonly DeclarationId[], target: string | undefined): string[] {
    const { index } = this;
    const shown = behind.filter((id) => index.nodeOf(id) >= 0 && account.kindOf(id) === undefined);
    const claims = shown.filter((id) => ["theorem", "definition"].includes(index.kindOf(index.nodeOf(id))));
    const unseen = claims.filter((id) => account.entry(id).outcome === "ok" && account.entry(id).checkedBy.length === 0);
    if (unseen.length === 0) return [];
    const where = target === undefined ? "the source" : `the ${target} output`;
    return [
      `in ${where}, nobody has checked ${unseen.length} of the ${claims.length} proofs and definitions that it comes down to`,
    ];
  }
}

const NOT_KNOWN: Status = { outcome: "not known", checkedBy: [] };

/** `others` are all the other declarations that it rests on. */
function statusOf(account: Account, id: DeclarationId, others: readonly DeclarationId[]): Status {
  const { outcome, assumption, checkedBy, loss } = account.entry(id);
  const kinds = new Set(others.map((other) => account.kindOf(other)));
  const restsOn = ASSUMPTION_KINDS.filter((kind) => kinds.has(kind));
  return {
    outcome,
    ...(assumption && { assumption }),
    checkedBy,
    ...(restsOn.length > 0 && { restsOn }),
    ...(loss && { problem: wording(loss) }),
  };
}

function noteOnLosses({ sheet, account }: Output, behind: readonly DeclarationId[]): string[] {
  const count = behind.filter((id) => account.introduces(id)).length;
  return count === 0 ? [] : [`in ${sheet.target} it rests on ${count} more, which --target ${sheet.target} lists`];
}
