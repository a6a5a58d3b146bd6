/**
 * A stand-in for `lambdapi`, which elaborates nothing. Comments within the commands of a source tell it what the real one does:
 * "dk" and the lines of the export, "fails" and the message, or "loops".
 */
import { chmodSync } from "node:fs";
import { delimiter } from "node:path";
import { setVariable } from "./environment.ts";

const SCRIPT = String.raw`#!${process.execPath}
const { readFileSync, writeFileSync } = require("node:fs");
const words = process.argv.slice(2);
if (words[0] === "--version") return console.log("3.0.0");
const file = words.find((word) => word.endsWith(".lp"));
const text = readFileSync(file, "utf8");
const placeOf = ({ index }) => file + ":" + text.slice(0, index).split("\n").length + ":0-1";
const failure = /\/\*fails (.*?)\*\//.exec(text);
const loop = /\/\*loops\*\//.exec(text);
if (failure) {
  console.error("[" + placeOf(failure) + "] " + failure[1]);
  process.exitCode = 1;
} else if (loop) {
  console.log(placeOf(loop));
  setTimeout(() => {}, 60000);
} else if (words[0] === "export") {
  for (const [, marker, lines] of text.matchAll(/constant symbol (\{\|proofmill.*?\|\})|\/\*dk ([^]*?)\*\//g))
    console.log(marker ? marker + " : Type." : lines);
} else if (words.includes("-c")) writeFileSync(file + "o", "compiled");
`;

export function installMockLambdapi(space) {
  space.write(".bin/lambdapi", SCRIPT);
  chmodSync(space.path(".bin/lambdapi"), 0o755);
  setVariable("PATH", space.path(".bin") + delimiter + process.env.PATH);
}
