/** The manifest of the λΠ-calculus modulo rewriting. */

import { declareOptions } from "../../graph/manifest.ts";
import type { LogicManifest } from "../logic.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA, withoutProof } from "./syntax.ts";

/** The logics that a stage or an exporter may seek among the modules of a λΠ library, as a message calls them. */
export const STT_FORALL = "STT∀";
export const NATURAL_DEDUCTION = "natural deduction";
export const INTERPRETATIONS = "the prelude of interpretations";
/** A stage that encodes another logic in λΠ writes everything over a prelude of its own, which is none of these. */
export const ALL_OBJECT_LOGICS = [STT_FORALL, NATURAL_DEDUCTION, INTERPRETATIONS];

export interface LambdaPiVariant {
  /** The library needs η-conversion. */
  readonly eta?: boolean;
}

export interface LambdaPiOptions {
  /** Allow kinds as domains. */
  readonly coc?: boolean;
  /** Refuse a rule whose left side cannot be well typed. */
  readonly typeLhs?: boolean;
  /** Refuse a rule in which a variable occurs twice on the left. */
  readonly leftLinear?: boolean;
  /** How often the equations of a rule's left side are used again; negative for no bound. Default: 1. */
  readonly srCheck?: number;
}

export const manifest = {
  name: "lambda-pi",
  description: "the λΠ-calculus modulo rewriting",
  metaTheories: [LAMBDA_PI, LAMBDA_PI_ETA],
  variantOptions: declareOptions<LambdaPiVariant>({
    eta: { flag: "--eta", help: "the library needs η-conversion", description: "The library needs η-conversion", default: false },
  }),
  variantOf: (meta, { eta }) => (eta === true ? LAMBDA_PI_ETA : meta),
  options: declareOptions<LambdaPiOptions>({
    coc: { flag: "--coc", help: "allow kinds as domains", description: "Allow kinds as domains", default: false },
    typeLhs: {
      flag: "--type-lhs",
      help: "refuse a rule whose left side cannot be well typed",
      description: "Refuse a rule whose left side cannot be well typed",
      default: false,
    },
    leftLinear: {
      flag: "--ll",
      help: "refuse a rule with a variable twice in its left side",
      description: "Refuse a rule with a variable twice in its left side",
      default: false,
    },
    srCheck: {
      flag: "--sr-check <n>",
      help: "how often a left side's equations are reused; negative for no bound",
      description: "How often the equations of a rule's left side are used again",
      default: 1,
    },
  }),
  kernelName: ({ coc }) => (coc ? "λΠ kernel with --coc" : "λΠ kernel"),
  rewrites: true,
  hasStandings: true,
  guessesAxioms: true,
  withoutProof,
  load: async () => (await import("./index.ts")).lambdaPi,
} satisfies LogicManifest;
