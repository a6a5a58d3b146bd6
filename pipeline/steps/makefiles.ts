/** The makefiles with which a user checks a linked output. The checkers of a night run the same commands. */

import type { Module } from "../library/module.ts";

/** One run of a target's tool. All paths start at the top of the output, and a shell and Make take them as they are. */
export interface FileCheck {
  readonly module: Module;
  /** The package that has the file. */
  readonly package: string;
  readonly source: string;
  /** The file that the tool leaves if it accepts the source. */
  readonly product: string;
  readonly command: string;
  /** Those that must have succeeded before. They come earlier in any list of checks. */
  readonly needs: readonly FileCheck[];
}

export const MAKEFILE = "Makefile";
/** Each folder whose files a tool can check has one, which the Makefile at the top includes. */
export const RULES_FILE = "checks.mk";

/** It names no package, so it stays the same when one is added. */
export const TOP_MAKEFILE = `# proofmill has written this file. "make" checks every module of every package with the tool of its format.
# "make <package>/<format>" checks one package, with all that it needs. -j runs several checks at once, and -k goes on after a failure.

# The tools need more stack than they get by default.
STACK = ulimit -s "$$(ulimit -H -s)";

all:
.PHONY: all
.SUFFIXES:
.DELETE_ON_ERROR:

include $(wildcard */*/${RULES_FILE})
`;

/** The rules for the checks of the package in `folder`. */
export function rulesOf(folder: string, checks: readonly FileCheck[]): string {
  const rules = checks.map(({ product, source, needs, command }) => {
    const prerequisites = [source, ...needs.map((needed) => needed.product).sort()];
    return `\n${product}: ${prerequisites.join(" ")}\n\t$(STACK) ${command.replaceAll("$", "$$$$")}\n`;
  });
  const goal = `${folder}: ${checks.map(({ product }) => product).join(" ")}`;
  return `# For the Makefile at the top of the output.\n.PHONY: ${folder}\nall: ${folder}\n${goal}\n${rules.join("")}`;
}
