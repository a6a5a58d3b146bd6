/** What a query gives. */

import type { AssumptionKind } from "../../graph/assumptions.ts";
import type { Outcome } from "../library/verdicts.ts";
import type { Kind } from "./encyclopedia.ts";

/** What the ledger has on a declaration, in its source or in one output. */
export interface Status {
  /** That of an output may be not known: no run has written the declaration, as it is now, in that format. */
  readonly outcome: Outcome | "not known";
  /** The kind of assumption that it is itself. A checker has then seen only its statement. */
  readonly assumption?: AssumptionKind;
  /** The kernels and the external tools that have accepted it, each with its version. */
  readonly checkedBy: readonly string[];
  /** The kinds of the other assumptions that it rests on, the gravest first. */
  readonly restsOn?: readonly AssumptionKind[];
  /** Why it is not `ok`. */
  readonly problem?: string;
  /** The optional stages that the output has gone through. */
  readonly via?: readonly string[];
}

export interface Found {
  readonly uri: string;
  /** In an answer to `axioms`, the kind of assumption that it is. */
  readonly kind: Exclude<Kind, "hidden">;
  /** It lies in a functor, a module type or a locale. */
  readonly generic?: true;
  /** From `show` and `search`. */
  readonly statement?: string;
  /** From `show`. `dependencies` and `users` count the direct ones. */
  readonly body?: string;
  readonly package?: string;
  readonly file?: string;
  readonly line?: number;
  readonly dependencies?: number;
  readonly users?: number;
  readonly axioms?: readonly string[];
  readonly source?: Status;
  readonly targets?: Readonly<Record<string, Status>>;
  /** `false` if the store lacks facts about it, so that it may rest on more than `axioms`. */
  readonly known?: boolean;
}

export interface Answer {
  /** How many there are, if `limit` has cut `results` short. */
  readonly total: number;
  readonly results: readonly Found[];
  /** From `axioms`. `false` if the store lacks facts, so that the declaration may rest on more than the results. */
  readonly known?: boolean;
  /** From `axioms`, where what is an axiom is a guess: how many other undefined constants and rewrite rules it reaches. */
  readonly others?: { readonly constants: number; readonly rules: number };
  /** From `axioms`: what a reader must know so as not to take the results for more than they are. */
  readonly notes?: readonly string[];
}
