/** What `trace isabelle` is given. */
import type { RunOptions } from "../../options.ts";

export interface TraceIsabelleOptions extends Pick<RunOptions, "jobs" | "onProgress"> {
  /** A session's name, or the path of a theory file. */
  readonly session: string;
  /** Isabelle's `-d`: folders with a ROOT or ROOTS. */
  readonly folders?: readonly string[];
  readonly out: string;
  /** How long a build may go without beginning another theory. */
  readonly seconds?: number | undefined;
}

export const DEFAULT_SECONDS = 3600;
