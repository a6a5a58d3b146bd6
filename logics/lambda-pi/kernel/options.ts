/** The switches of the kernel. They mean what `dk check`'s flags of the same names mean. */
export interface KernelOptions {
  /** Conversion includes η. */
  readonly eta: boolean;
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
  /** If given, the steps that the conversions of one declaration may take `dk` or Lambdapi, as far as we can tell. */
  readonly targetBudget?: number;
  /** Whether those steps are counted as `dk` takes them, and not as Lambdapi does. */
  readonly byName?: boolean;
  /**
   * Whose behaviour to follow where the two checkers differ. Lambdapi sorts the operands of an AC symbol and then matches them
   * syntactically, tries rules with fewer arguments first, and uses the equations of a left side in its own way.
   */
  readonly dialect: "dedukti" | "lambdapi";
}

export const DEFAULT_KERNEL_OPTIONS: KernelOptions = {
  eta: false,
  coc: false,
  typeLhs: false,
  srCheck: 1,
  leftLinear: false,
  budget: 20_000_000,
  dialect: "dedukti",
};
