/** How `opentheory` checks a package: as a whole. A warning counts as a refusal. */
import type { Judge } from "../judge.ts";

export const opentheoryJudge: Judge = {
  name: "opentheory",
  versionArgument: "-v",
  script: "opentheory info --theory ./*.thy 2>.errors >/dev/null; s=$?; cat .errors; test $s = 0 -a ! -s .errors",
  place: /([^\s"/]+\.art)"? around line (\d+)/g,
  commandStart: /^# /,
  keywords: ["#", "theorem", "constant"],
};
