/** How `coqc` checks a package: through the makefile that Coq makes of its `_CoqProject`. */
import type { Judge } from "../judge.ts";

export const coqJudge: Judge = {
  name: "coqc",
  successor: "rocq",
  versionArgument: "--version",
  script:
    'if command -v coqc >/dev/null; then writer=coq_makefile; else writer="rocq makefile"; fi; ' +
    '$writer -f _CoqProject -o .make && make -k -s -j "$1" -f .make',
  pending: "make -n -f .make",
  place: /File "([^"]+\.v)", line (\d+), characters [\d-]+:\s*Error/g,
  commandStart: /^\S/,
  keywords: "Definition Lemma Theorem Axiom Parameter".split(" "),
};
