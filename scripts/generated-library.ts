/** A Dedukti library for benchmarks without a corpus. Like exported proofs, its own repeat large terms at every step. */
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const [MODULES, THEOREMS, STEPS] = [24, 60, 40];

/** Writes the library, and returns its files in dependency order. A larger one has more modules, no two alike. */
export function generateLibrary(folder: string, scale = 1): string[] {
  const files = ["logic.dk", "nat.dk"];
  for (const file of files) copyFileSync(new URL(`../../data/examples/arithmetic/${file}`, import.meta.url), join(folder, file));
  const successors = (count: number, term: string): string => `${"(nat.succ ".repeat(count)}${term}${")".repeat(count)}`;
  for (let module = 0; module < MODULES * scale; module++) {
    const theorems = Array.from({ length: THEOREMS }, (_, theorem) => {
      const [m, n] = [successors(module % MODULES, "m"), successors(theorem % 20, "n")];
      let [left, right, proof] = [`(nat.plus ${m} ${n})`, `(nat.plus ${n} ${m})`, `(nat.plus_commutes ${n} ${m})`];
      for (let step = 0; step < STEPS - (theorem % 7); step++) {
        proof = `(logic.congruence nat.nat nat.succ ${left} ${right}\n  ${proof})`;
        [left, right] = [successors(1, left), successors(1, right)];
      }
      return `thm t${module}_${theorem} (m : nat.Nat) (n : nat.Nat) : logic.Proof (nat.eq ${left} ${right}) :=\n  ${proof}.\n`;
    });
    files.push(`part${module}.dk`);
    writeFileSync(join(folder, files.at(-1)!), theorems.join(""));
  }
  return files;
}
