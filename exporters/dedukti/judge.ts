/** How `dk` checks a package: through the package's own Makefile. */
import type { Judge } from "../judge.ts";

export const deduktiJudge: Judge = {
  name: "dk",
  versionArgument: "--version",
  script: 'make -k -s -j "$1" -f .make -f Makefile "FLAGS=$2" all',
  pending: "make -n -f .make -f Makefile all",
  place: /([^\s:/[\]]+\.dk)\W+line\W*(\d+)/g,
  commandStart: /^\S/,
  keywords: "private injective def defac defacu thm".split(" "),
  flags: ({ coc }) => (coc ? ["--coc"] : []),
  makefile: () => ".DELETE_ON_ERROR:\n",
};
