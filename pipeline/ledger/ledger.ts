/**
 * The ledger: for each declaration, in the source and in each target, its outcome, who has checked it, and what it rests on. The
 * report, queries, policies, `diff` and the site all read it here, and work out none of that themselves.
 */

import { reachable } from "../../graph/order.ts";
import { compareText } from "../../graph/uri.ts";
import type { DeclarationId } from "../library/module.ts";
import { indexAtOffset } from "../library/module.ts";
import { Account } from "./account.ts";
import type { Basis, BasisModule, Role } from "./basis.ts";
import { ROLES } from "./basis.ts";
import { rowOf } from "./rows.ts";
import type { Sheet, SheetModule } from "./sheets.ts";
import { NOT_COVERED, SOURCE } from "./sheets.ts";

/** A module as one sheet has it. */
interface Shown {
  readonly sheet: Sheet;
  readonly module: SheetModule;
}

export class Ledger {
  readonly basis: Basis;
  readonly source: Account;
  /** For each module's key, the sheets about targets that have it, the latest first. */
  private readonly outputs = new Map<string, Shown[]>();
  private readonly accounts = new Map<Sheet, Account>();

  /** The sheets are the latest first. */
  constructor(basis: Basis, sheets: readonly Sheet[]) {
    this.basis = basis;
    this.source = new Account(
      basis,
      sheets.filter(({ target }) => target === SOURCE),
    );
    for (const sheet of sheets.filter(({ target }) => target !== SOURCE)) {
      for (const module of sheet.modules) {
        if (!this.outputs.has(module.key)) this.outputs.set(module.key, []);
        this.outputs.get(module.key)!.push({ sheet, module });
      }
    }
  }

  moduleOf(id: DeclarationId): BasisModule {
    return this.basis.modules[indexAtOffset(this.basis.modules, id)]!;
  }

  roleOf(id: DeclarationId): Role {
    return ROLES[this.basis.roles[id]!]!;
  }

  /**
   * For each target, in the order of their names, the output that best shows a module, or one declaration of it. That is a plain
   * conversion rather than a translation, a whole one rather than an extract, and that of the module's own package.
   */
  outputsOf(module: BasisModule, id?: DeclarationId): Output[] {
    const covering = (this.outputs.get(module.key) ?? []).filter(
      (each) => id === undefined || each.module.coverage[id - module.offset] !== NOT_COVERED,
    );
    const packageOf = (each: Shown): string => each.module.package ?? each.sheet.package;
    const rank = (each: Shown): number =>
      4 * Number(each.sheet.via.length > 0) + 2 * Number(each.sheet.isPartial) + Number(packageOf(each) !== module.package);
    // Which of two other packages was converted last may be chance, and must not decide.
    covering.sort((left, right) => rank(left) - rank(right) || compareText(packageOf(left), packageOf(right)));
    const best = covering.filter(
      (each, index) => covering.findIndex(({ sheet }) => sheet.target === each.sheet.target) === index,
    );
    return best
      .sort((left, right) => compareText(left.sheet.target, right.sheet.target))
      .map(({ sheet, module: { paths } }) => ({ sheet, paths, account: this.accountOf(sheet) }));
  }

  /** An output is one whole, so all that a declaration rests on there is read from one sheet. */
  accountOf(sheet: Sheet): Account {
    if (!this.accounts.has(sheet)) this.accounts.set(sheet, new Account(this.basis, [sheet], this.source));
    return this.accounts.get(sheet)!;
  }

  /** The declarations `roots`, and all that they rest on, in order. */
  behind(roots: Iterable<DeclarationId>): DeclarationId[] {
    const reached = reachable(roots, (id) => rowOf(this.basis.dependencies, id));
    return [...reached.keys()].sort((left, right) => left - right);
  }
}

export interface Output {
  readonly sheet: Sheet;
  readonly account: Account;
  /** The module's own files in it. */
  readonly paths: readonly string[];
}
