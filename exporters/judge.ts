/** How a target's own tool is run on a package, as a format declares it. The pipeline does the running. */
import type { CheckOptions } from "../logics/logic.ts";

export interface Judge {
  /** The program, as it is found on the PATH. */
  readonly name: string;
  /** The program's later name, which serves where the PATH has only that. */
  readonly successor?: string;
  /** The argument for which it prints its version. */
  readonly versionArgument: string;
  /** A shell script for the package's folder. `$1` is the number of jobs, and `$2` the `flags`. */
  readonly script: string;
  /** For a script that goes through Make, one that prints the commands which are still to succeed. They name the files. */
  readonly pending?: string;
  /** In what the tool prints, the place of an error. Its groups are a file and a line. */
  readonly place: RegExp;
  /** The lines of a file at which a command starts, and the words that may come before the name that it declares. */
  readonly commandStart: RegExp;
  readonly keywords: readonly string[];
  /** The tool's flags that mean what the user's options do. */
  flags?(options: CheckOptions): string[];
  /** A makefile for the script, which gets the name `.make`. It is given the files of the package, and a way to read them. */
  makefile?(files: readonly string[], read: (file: string) => string): string;
}
