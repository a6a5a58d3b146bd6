/** What has become of each declaration. Whatever needs one that is left out is left out too, so that the rest stays closed. */

import type { AssumptionKind } from "../../graph/assumptions.ts";
import type { Place } from "../../graph/problem.ts";
import { logicOf } from "../registry.ts";
import type { Library } from "./library.ts";
import type { DeclarationId, Module, RunFinding } from "./module.ts";

/** Why a declaration is not `ok`. */
export interface Verdict {
  readonly outcome: "axiomatised" | "skipped" | "failed";
  readonly message: string;
  readonly place?: Place | undefined;
  /** The statement stays, as an axiom. */
  readonly kept: boolean;
  /** The kind of assumption that the declaration is to whatever mentions it, if its finding names one. */
  readonly assumes?: AssumptionKind | undefined;
  readonly internal?: boolean | undefined;
}

/** The outcomes, from the best to the worst. */
export const GRAVITY = ["ok", "axiomatised", "skipped", "failed"] as const;

/** `axiomatised`: its statement stands, as an assumption. `skipped`: it needs something that is left out. */
export type Outcome = (typeof GRAVITY)[number];

/** The outcome of a declaration of which only the proof is at fault: `axiomatised` if the run writes it, and else `failed`. */
export type ProofFault = "failed" | "axiomatised";

export interface Warning {
  readonly declaration: DeclarationId;
  readonly message: string;
  readonly place?: Place | undefined;
  /** It is about an obligation that is assumed, so the declaration is `ok` only as an assumption of this kind. */
  readonly assumes?: AssumptionKind | undefined;
}

export class Verdicts {
  readonly library: Library;
  /** One for each declaration that is selected and not `ok`. */
  readonly given: Map<DeclarationId, Verdict>;
  readonly warnings: Warning[];
  /** 1 for each declaration that the run is about. */
  readonly selected: Uint8Array;
  /** Rules that are left out and whose loss has been followed up. */
  private readonly followedUp: Set<DeclarationId>;

  /** Without `earlier`, everything is `ok`. */
  constructor(library: Library, selected: Uint8Array, earlier?: Verdicts) {
    this.library = library;
    this.selected = selected;
    this.given = new Map(earlier?.given);
    this.warnings = [...(earlier?.warnings ?? [])];
    this.followedUp = new Set(earlier?.followedUp);
  }

  /** Verdicts in which every declaration is selected and `ok`. */
  static allOk(library: Library): Verdicts {
    return new Verdicts(library, new Uint8Array(library.size).fill(1));
  }

  /** A copy to which one target adds its own. */
  fork(): Verdicts {
    return new Verdicts(this.library, this.selected, this);
  }

  /** Takes over what has become of a declaration that a stage has left alone. */
  inherit(id: DeclarationId, earlier: Verdicts, origin: DeclarationId): void {
    this.selected[id] = earlier.selected[origin]!;
    if (earlier.given.has(origin)) this.given.set(id, earlier.given.get(origin)!);
    if (earlier.followedUp.has(origin)) this.followedUp.add(id);
  }

  /** Records what importing, linking and examining the modules have found. */
  recordAll(modules: readonly Module[], proofFault: ProofFault): void {
    for (const module of modules) for (const finding of module.findings) this.record(module, finding, proofFault);
  }

  isWritten(id: DeclarationId): boolean {
    return this.selected[id] === 1 && (this.given.get(id)?.kept ?? true);
  }

  record(module: Module, finding: RunFinding, proofFault: ProofFault): void {
    const { message, place, assumes, internal } = finding;
    const id = module.offset + finding.declaration;
    if (!this.isWritten(id)) return;
    const kept = finding.statementHolds === true;
    if (finding.severity === "warning") this.warnings.push({ declaration: id, message, place, assumes });
    else if (finding.wanting === true) this.skip(id, message);
    else {
      const outcome =
        kept && this.library.entry(id).kind === "constant" ? (finding.assumed ? "axiomatised" : proofFault) : "failed";
      this.given.set(id, { outcome, message, place, kept, assumes, internal });
    }
  }

  skip(id: DeclarationId, message: string): void {
    this.given.set(id, { outcome: "skipped", message, kept: false });
  }

  /** Skips a declaration if it mentions one that is left out. An axiom is judged by its proof too, which errs on the safe side. */
  skipIfWanting(id: DeclarationId): boolean {
    const { library } = this;
    const wanted = library.uses(id).find((use) => !this.isWritten(use));
    if (wanted === undefined) return false;
    const fate =
      library.entry(wanted).kind === "include"
        ? "is not available"
        : this.given.get(wanted)?.outcome === "skipped"
          ? "was skipped"
          : "failed";
    this.skip(id, `it needs ${library.describe(wanted, library.moduleOf(id))}, which ${fate}`);
    return true;
  }

  propagate(): void {
    let first = this.library.size;
    for (const [id, { kept }] of this.given) if (!kept) first = Math.min(first, id);
    for (let id = first + 1; id < this.library.size; id++) if (this.isWritten(id)) this.skipIfWanting(id);
  }

  /** The same for one module, once all that it includes is settled. */
  propagateWithin({ offset, entries }: Module): void {
    for (let id = offset; id < offset + entries.length; id++) if (this.isWritten(id)) this.skipIfWanting(id);
  }

  /**
   * The rules that have been left out since the last call, and that could have fired on what is still there. A module that
   * is missing counts as one, since it may have had any. No declaration mentions a rule, so only the kernel can tell which need them.
   */
  takeLostRules(): DeclarationId[] {
    const { library } = this;
    const mayRewrite = (id: DeclarationId): boolean => {
      const { kind } = library.entry(id);
      return kind === "rule" || (kind === "include" && logicOf(library.moduleOf(id).imported.meta).rewrites === true);
    };
    const lost = [...this.given.keys()].filter((id) => mayRewrite(id) && !this.followedUp.has(id));
    for (const id of lost) this.followedUp.add(id);
    const couldFire = (id: DeclarationId): boolean => {
      const { targets } = library.moduleOf(id);
      const { uses, triggers } = library.entry(id);
      return uses.slice(0, triggers).every((use) => targets[use]! < 0 || this.isWritten(targets[use]!));
    };
    return lost.filter(couldFire).sort((left, right) => left - right);
  }
}
