/** `npm start`: converts the example library, and shows the result. Given arguments, it passes them to proofmill instead. */
import { readFileSync } from "node:fs";
import { $ } from "zx";
import { PROOFMILL } from "./commands.ts";

const given = process.argv.slice(2);
const example = [
  "convert",
  "data/examples/arithmetic",
  "--check",
  "--to",
  "lambdapi,omdoc,dedukti,html",
  "--out",
  "out",
  "--package",
  "arithmetic",
];
const words = given.length > 0 ? given : example;

console.log(`$ proofmill ${words.join(" ")}`);
const { exitCode } = await $({ stdio: "inherit", nothrow: true })`${PROOFMILL} ${words}`;
process.exitCode = exitCode ?? 3;

if (given.length === 0 && exitCode === 0) {
  const excerpt = readFileSync("out/lambdapi/nat.lp", "utf8").split("\n").slice(0, 10).join("\n");
  console.log(`
The start of out/lambdapi/nat.lp:

${excerpt}

The results are in ${process.cwd()}/out:
  out/lambdapi   a Lambdapi package   lambdapi check out/lambdapi/*.lp
  out/dedukti    Dedukti modules      make -C out/dedukti
  out/omdoc      an MMT archive
  out/html       a site               open out/html/index.html

For a library of your own: npm start -- convert <folder> --to lambdapi --out out`);
}
