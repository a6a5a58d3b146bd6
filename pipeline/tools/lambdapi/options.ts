/** What `trace lambdapi` is given. */
import type { RunOptions } from "../../options.ts";

export interface TraceLambdapiOptions extends Pick<RunOptions, "jobs" | "onProgress"> {
  /** The folder of the package. It may also be a part of a package, or hold several. */
  readonly folder: string;
  readonly out: string;
  /** Where the packages that it requires are installed: Lambdapi's `--lib-root`, with the same default. */
  readonly libRoot?: string | undefined;
  /** Packages that are not installed, each as `<module path>:<folder>`: Lambdapi's `--map-dir`. */
  readonly mapDir?: readonly string[] | undefined;
  /** The time that one run of Lambdapi has for one file. Default: 300. */
  readonly seconds?: number | undefined;
}

export const DEFAULT_SECONDS = 300;
