/**
 * The part of the ledger that follows from the sources alone: what each declaration depends on, and which are assumptions. Its
 * numbers are those of the source library's declarations.
 */

import type { AssumptionKind } from "../../graph/assumptions.ts";
import { ASSUMPTION_KINDS } from "../../graph/assumptions.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { DeclarationId } from "../library/module.ts";
import type { Verdict } from "../library/verdicts.ts";
import { bytesOf, integersOf } from "./rows.ts";

/** Why a declaration is not `ok`, as the ledger has it. Here `assumes` is given for exactly those that are assumptions. */
export interface Loss extends Verdict {
  /** Nothing of it is left out. It is not `ok` because the source itself does not establish it. */
  readonly isWhole?: true;
}

/** A `notion` is an undefined constant that is not taken for an axiom, in a logic where that is a guess. */
export const ROLES = ["other", "theorem", "notion", "rule"] as const;
export type Role = (typeof ROLES)[number];

export interface BasisModule {
  readonly uri: ModuleUri;
  readonly package: string;
  /** The hash of the module and of all that it depends on, proofs included. What a run has found is kept under it. */
  readonly key: string;
  readonly offset: DeclarationId;
  readonly size: number;
  /** Its logic has no propositions of its own, so which of its constants are axioms is a guess. */
  readonly guessesAxioms: boolean;
  /** It, or a module that it depends on, was imported by a release that did not record what is assumed. */
  readonly isOutdated: boolean;
}

export interface Basis {
  readonly modules: readonly BasisModule[];
  /** As packed rows: what each declaration rests on directly. It may rest on later ones, and there may be cycles. */
  readonly dependencies: Int32Array;
  /** For each declaration, an index into `ROLES`. */
  readonly roles: Uint8Array;
  /** For each declaration, 1 more than the index of its kind of assumption, or 0. Losses may add to these. */
  readonly kinds: Uint8Array;
  /** What importing and linking have found, and the declarations that the source admits or has not checked. */
  readonly losses: ReadonlyMap<DeclarationId, Loss>;
  /** Why an assumption that is still `ok` is one, where that is not plain to see. */
  readonly remarks: ReadonlyMap<DeclarationId, string>;
}

export const BASIS_TABLES = ["dependencies", "roles", "assumptions", "basis"] as const;
export type BasisTable = (typeof BASIS_TABLES)[number];

interface Described extends Pick<Basis, "modules"> {
  readonly losses: readonly (readonly [DeclarationId, Loss])[];
  readonly remarks: readonly (readonly [DeclarationId, string])[];
}

export function encodeBasis({ modules, dependencies, roles, kinds, losses, remarks }: Basis): Record<BasisTable, Uint8Array> {
  const described: Described = { modules, losses: [...losses], remarks: [...remarks] };
  return { dependencies: bytesOf(dependencies), roles, assumptions: kinds, basis: Buffer.from(JSON.stringify(described)) };
}

export function decodeBasis(read: (table: BasisTable) => Uint8Array): Basis {
  const { modules, losses, remarks } = JSON.parse(new TextDecoder().decode(read("basis"))) as Described;
  return {
    modules,
    dependencies: integersOf(read("dependencies")),
    roles: read("roles"),
    kinds: read("assumptions"),
    losses: new Map(losses),
    remarks: new Map(remarks),
  };
}

export const codeOfKind = (kind: AssumptionKind): number => ASSUMPTION_KINDS.indexOf(kind) + 1;
export const kindOfCode = (code: number): AssumptionKind | undefined => ASSUMPTION_KINDS[code - 1];

/** A loss as a sentence about its declaration. */
export function wording({ outcome, message, isWhole }: Loss): string {
  if (outcome === "failed") return message;
  return `${outcome === "skipped" ? "skipped" : isWhole ? "taken as an assumption" : "written as an axiom"}, as ${message}`;
}
