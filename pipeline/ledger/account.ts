/** One column of the ledger: the source as it was imported and checked, or one output. */
import type { AssumptionKind } from "../../graph/assumptions.ts";
import type { DeclarationId } from "../library/module.ts";
import type { Outcome } from "../library/verdicts.ts";
import type { Basis, Loss } from "./basis.ts";
import { codeOfKind, kindOfCode } from "./basis.ts";
import type { Sheet, SheetModule } from "./sheets.ts";
import { NOT_COVERED } from "./sheets.ts";
import type { Summary } from "./summary.ts";
import { MOST_SUMMARISED, summarise } from "./summary.ts";

export interface LedgerEntry {
  readonly outcome: Outcome;
  readonly loss: Loss | undefined;
  /** The kind of assumption that it is itself, if it is one. */
  readonly assumption: AssumptionKind | undefined;
  /** Those that have accepted it. There are none unless it is `ok`. */
  readonly checkedBy: readonly string[];
}

export class Account {
  private readonly basis: Basis;
  private readonly sheets: readonly Sheet[];
  /** For an output, the account of its source. */
  private readonly source: Account | undefined;
  /** For each declaration, the index of the sheet that speaks of it or `NOT_COVERED`, and the checkers' bits there. */
  private readonly sheetAt: Int32Array;
  private readonly seenBy: Int32Array;
  private readonly kinds: Uint8Array;
  private readonly summaries = new Map<string, Summary>();
  private readonly obliged: DeclarationId[] = [];
  /** What the sheets have lost. The basis has what the source lacks by itself. */
  readonly losses = new Map<DeclarationId, Loss>();

  /** The first sheet that covers a declaration speaks of it. */
  constructor(basis: Basis, sheets: readonly Sheet[], source?: Account) {
    this.basis = basis;
    this.sheets = sheets;
    this.source = source;
    this.sheetAt = new Int32Array(basis.kinds.length).fill(NOT_COVERED);
    this.seenBy = new Int32Array(basis.kinds.length);
    const offsets = new Map(basis.modules.map(({ key, offset }) => [key, offset]));
    for (const [index, { modules }] of sheets.entries())
      for (const module of modules) if (offsets.has(module.key)) this.read(index, module, offsets.get(module.key)!);

    // An output rests on all that its source does. What is an assumption already keeps its kind when it is lost too.
    this.kinds = Uint8Array.from(source?.kinds ?? basis.kinds);
    for (const [id, { assumes }] of [...basis.losses, ...this.losses]) {
      // A stage may have to leave a sealed constant without its body, but the source has that body, or says that it has not.
      const isOnlyInOutput = assumes === "sealed" && source === undefined;
      // An axiom or a primitive that a kernel refuses is not what it was declared as.
      const isRefused = assumes === "unchecked" && kindOfCode(this.kinds[id]!) !== "admitted";
      if (assumes !== undefined && !isOnlyInOutput && (this.kinds[id] === 0 || isRefused)) this.kinds[id] = codeOfKind(assumes);
    }
    for (const id of this.obliged) this.kinds[id] ||= codeOfKind("unproved");
  }

  /** Whether a run has checked or written the declaration, as it is now. */
  covers(id: DeclarationId): boolean {
    return id >= 0 && this.sheetAt[id] !== NOT_COVERED;
  }

  lossOf(id: DeclarationId): Loss | undefined {
    return this.losses.get(id) ?? this.basis.losses.get(id);
  }

  entry(id: DeclarationId): LedgerEntry {
    const loss = this.lossOf(id);
    const checkers = loss === undefined ? (this.sheets[this.sheetAt[id]!]?.checkers ?? []) : [];
    const checkedBy = checkers.filter((_, bit) => (this.seenBy[id]! >> bit) & 1);
    return { outcome: loss?.outcome ?? "ok", loss, assumption: this.kindOf(id), checkedBy };
  }

  /** The kind of assumption that a declaration is, if it is one. */
  kindOf(id: DeclarationId): AssumptionKind | undefined {
    return kindOfCode(this.kinds[id]!);
  }

  /** Whether this account is the first to take a declaration for an assumption. An output inherits those of its source. */
  introduces(id: DeclarationId): boolean {
    return this.kinds[id] !== 0 && this.source?.kindOf(id) === undefined;
  }

  /** For each declaration, what it rests on among the assumptions that this account introduces. */
  summary(): Summary {
    return this.summarised("introduced", (id) => this.introduces(id), MOST_SUMMARISED);
  }

  /** For each declaration, the gravest assumption that it rests on among those that are not `ok`. */
  gravestLoss(): Summary {
    return this.summarised("lost", (id) => this.lossOf(id) !== undefined, 1);
  }

  private summarised(name: string, counts: (id: DeclarationId) => boolean, most: number): Summary {
    if (!this.summaries.has(name)) {
      const kinds = this.kinds.map((code, id) => (code !== 0 && counts(id) ? code : 0));
      this.summaries.set(name, summarise(this.basis, kinds, most));
    }
    return this.summaries.get(name)!;
  }

  private read(index: number, { coverage, losses, obliged }: SheetModule, offset: DeclarationId): void {
    for (const [position, bits] of coverage.entries()) {
      if (bits === NOT_COVERED || this.covers(offset + position)) continue;
      this.sheetAt[offset + position] = index;
      this.seenBy[offset + position] = bits;
    }
    for (const [position, loss] of losses)
      if (this.sheetAt[offset + position] === index) this.losses.set(offset + position, loss);
    for (const position of obliged) if (this.sheetAt[offset + position] === index) this.obliged.push(offset + position);
  }
}
