/** The switches of the kernel. */
import { DEFAULT_BUDGET } from "../../../graph/budget.ts";
import type { Strategy } from "./strategy.ts";

export interface KernelOptions {
  /** Conversion includes η. */
  readonly eta: boolean;
  /** Conversion is complete for the η-rules of records: see pairing.ts. Without it, only their rewriting counts. */
  readonly pairing?: boolean;
  /** A domain may be a kind, as in the calculus of constructions. */
  readonly coc: boolean;
  /** A rule whose left side cannot be well typed is an error, and not a warning. */
  readonly typeLhs: boolean;
  /** How often the equations of a left side are used again on what they have produced; negative for no bound. */
  readonly srCheck: number;
  /** A variable may occur only once in a left side. */
  readonly leftLinear: boolean;
  /** The steps of reduction, matching and typing that one declaration may take. Each term that is built counts as one. */
  readonly budget: number;
  /** Without it, the kernel follows `STANDARD_STRATEGY`. */
  readonly strategy?: Strategy;
}

export const DEFAULT_KERNEL_OPTIONS: KernelOptions = {
  eta: false,
  coc: false,
  typeLhs: false,
  srCheck: 1,
  leftLinear: false,
  budget: DEFAULT_BUDGET,
};
