/** The options of `proofmill run`. */

import type { RunOptions } from "../options.ts";
import type { PackageSummary } from "./reports.ts";

export interface ConfigOptions extends Pick<RunOptions, "store" | "jobs" | "memory" | "onProgress"> {
  /** The configuration, or its folder. Default: `proofmill.yaml`. What is given here takes the place of what that says. */
  readonly config?: string;
  readonly out?: string;
  /** One more copy of the report: Markdown for `.md`, JUnit XML for `.xml`, and otherwise JSON. */
  readonly report?: string;
  /** Only say what would be rebuilt. */
  readonly dryRun?: boolean;
  /** Write no output, and say how it would differ from the manifest. */
  readonly frozen?: boolean;
  readonly updateBaseline?: boolean;
  /** The URL of a Redis server, through which workers do the units. */
  readonly queue?: string;
  readonly onPackage?: (summary: PackageSummary) => void;
}
