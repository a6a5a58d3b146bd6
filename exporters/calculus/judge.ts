/** How `coqc` checks a package: through the makefile that Coq makes of its `_CoqProject`. */
import type { Judge } from "../judge.ts";

export const coqJudge: Judge = {
  name: "coqc",
  versionArgument: "--version",
  script: 'coq_makefile -f _CoqProject -o .make && make -k -s -j "$1" -f .make',
  pending: "make -n -f .make",
  place: /File "([^"]+\.v)", line (\d+), characters [\d-]+:\s*Error/g,
  commandStart: /^\S/,
  keywords: "Definition Lemma Theorem Axiom Parameter".split(" "),
};
