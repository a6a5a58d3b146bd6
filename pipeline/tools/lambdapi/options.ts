/** What `trace lambdapi` is given. */
import type { RunOptions } from "../../options.ts";

export interface TraceLambdapiOptions extends Pick<RunOptions, "jobs" | "onProgress"> {
  /** The folder of the package. */
  readonly folder: string;
  readonly out: string;
}
