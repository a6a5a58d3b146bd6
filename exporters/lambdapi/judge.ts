/** How `lambdapi` checks a package: file by file, so that Make leaves alone what has passed before and has not changed. */
import type { Judge } from "../judge.ts";

const REQUIRE = /^require (?:open )?[^.\s]+\.(?:\{\|)?([^\s;|]+)/gm;

export const lambdapiJudge: Judge = {
  name: "lambdapi",
  versionArgument: "version",
  script: 'make -k -s -j "$1" -f .make',
  pending: "make -n -f .make",
  place: /\[([^\]\n]+\.lp):(\d+)/g,
  commandStart: /^\S/,
  keywords: "symbol constant opaque private protected injective sequential associative commutative rule with".split(" "),
  makefile(files, read) {
    const sources = files.filter((file) => file.endsWith(".lp"));
    const rules = sources.map((file) => {
      const required = [...read(file).matchAll(REQUIRE)].map(([, name]) => `${name}.lpo`);
      return `${file}o: ${file} ${required.join(" ")}\n\trm -f $@; lambdapi check -c -w -v0 --no-colors $<\n`;
    });
    return `all: ${sources.map((file) => `${file}o`).join(" ")}\n${rules.join("")}`;
  },
};
