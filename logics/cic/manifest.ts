/** The manifests of Coq's logic, before and after its modules are eliminated. */

import { NONE } from "../../graph/terms.ts";
import { asAxiom, type Constant } from "../../graph/theory.ts";
import { LOGICS, type ModuleUri } from "../../graph/uri.ts";
import type { LogicManifest } from "../logic.ts";

/** A Coq file as it is imported; without sections; without modules either; and with numerals for universes. */
export const CIC: ModuleUri = `${LOGICS}?CIC`;
export const CLOSED_CIC: ModuleUri = `${LOGICS}?ClosedCIC`;
export const FLAT_CIC: ModuleUri = `${LOGICS}?FlatCIC`;
export const NUMBERED_CIC: ModuleUri = `${LOGICS}?NumberedCIC`;

/** Marks a constant whose definition a module type hides. */
export const SEALED = "sealed";

/** Marks a constant that has lost its body, or that the kernel has refused and whose statement is kept. */
export const UNPROVED = "unproved";

function withoutProof(constant: Constant): Constant {
  const others = constant.attributes.filter(({ key }) => key !== UNPROVED);
  return { ...asAxiom(constant), attributes: [...others, { key: UNPROVED, value: NONE }] };
}

/** What a file adds to the graphs of universes and of qualities. */
const bindingMarks = ["constraints", "eliminations"];

export const cicManifest = {
  name: "cic",
  description: "Coq's calculus of inductive constructions",
  metaTheories: [CIC, CLOSED_CIC],
  modular: true,
  bindingMarks,
  kernelName: () => "kernel for Coq",
  checkedFirst: { vouched: SEALED, settled: CLOSED_CIC },
  hasStandings: true,
  hasImpliedUses: true,
  withoutProof,
  load: async () => (await import("./index.ts")).cic,
} satisfies LogicManifest;

export const flatCicManifest = {
  name: "flat-cic",
  description: "Coq's calculus without its modules",
  metaTheories: [FLAT_CIC, NUMBERED_CIC],
  bindingMarks,
  withoutProof,
  load: async () => (await import("./index.ts")).flatCic,
} satisfies LogicManifest;
