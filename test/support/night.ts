/** A small library with a configuration, and processes that can be killed. */
import { spawn } from "node:child_process";
import { onTestFinished } from "vitest";
import { MAIN, workspace } from "./workspace.ts";

export const LOGIC =
  "Prop : Type.\nPrf : Prop -> Type.\np : Prop.\nq : Prop.\nfirst : Prf p.\nsecond : Prf p.\nstep : Prf p -> Prf q.\n";
export const LEMMAS = "thm one : logic.Prf logic.p := logic.first.\nthm two : logic.Prf logic.q := logic.step one.\n";
export const USES = "thm three : logic.Prf logic.q := lemmas.two.\n";
export const CONFIG = `targets: [lambdapi, dedukti]
options: { check: true }
packages:
  base: { path: base }
  uses:
    path: uses/*.dk
    needs: base
`;

export const night = (files = {}) =>
  workspace({ "base/logic.dk": LOGIC, "base/lemmas.dk": LEMMAS, "uses/uses.dk": USES, "proofmill.yaml": CONFIG, ...files });

/** Modules in a chain, with proofs long enough to take some time. */
export function chain(count) {
  const proofs = (index) =>
    Array.from(
      { length: 40 },
      (_, at) =>
        `thm t${at} : logic.Prf logic.p := ${"(x : logic.Prf logic.p => x) (".repeat(at * 5)}${index === 0 ? "logic.first" : `m${index - 1}.t${at}`}${")".repeat(at * 5)}.\n`,
    );
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`base/m${index}.dk`, proofs(index).join("")]));
}

export function started(cwd, words, command = [process.execPath, MAIN]) {
  const child = spawn(command[0], [...command.slice(1), ...words], { cwd });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, output })));
  onTestFinished(() => void child.kill("SIGKILL"));
  const said = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output) && resolve(undefined);
      for (const stream of [child.stdout, child.stderr]) stream.on("data", look);
      ended.then(() => reject(new Error(`it has ended without saying ${pattern}: ${output}`)));
      look();
    });
  return { child, ended, said };
}
