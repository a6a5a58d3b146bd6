/** Runs a theorem prover on a TPTP file, and reads its SZS status. */
import { $, which } from "zx";
import { UsageError } from "../options.ts";

export interface Prover {
  readonly name: string;
  /** `%s` stands for the file, and `%d` for the seconds that it has. */
  readonly words: readonly string[];
}

const E = "--auto -s --cpu-limit=%d";
const KNOWN: Readonly<Record<string, string>> = {
  cvc5: "cvc5 --lang=tptp --full-saturate-quant --tlimit=%d000",
  "eprover-ho": `eprover-ho ${E}`,
  eprover: `eprover ${E}`,
  e: `eprover-ho ${E}`,
};

/** A command is split into words as a shell would, and never given to one. */
export function proverFor(given: string): Prover {
  const command = Object.hasOwn(KNOWN, given.toLowerCase()) ? KNOWN[given.toLowerCase()]! : given;
  const whole = which.sync(command, { nothrow: true }) === null ? undefined : [command];
  const words =
    whole ?? (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? []).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  if (words.length === 0 || which.sync(words[0]!, { nothrow: true }) === null)
    throw new UsageError(
      `--prover: there is no command ${words[0] ?? given} on the PATH. Name cvc5 or eprover-ho, or give a command`,
    );
  return { name: words[0]!, words: words.some((word) => word.includes("%s")) ? words : [...words, "%s"] };
}

export const isProved = (status: string): boolean => ["Theorem", "ContradictoryAxioms", "Unsatisfiable"].includes(status);
export const isRefuted = (status: string): boolean => ["CounterSatisfiable", "Satisfiable"].includes(status);

/** cvc5 speaks of the axioms together with the negated conjecture. */
const WITH_CONJECTURE = new Map([
  ["Unsatisfiable", "Theorem"],
  ["Satisfiable", "CounterSatisfiable"],
]);
/** E speaks of a conjecture even where the problem has only a negated one. */
const WITHOUT_CONJECTURE = new Map([
  ["Theorem", "Unsatisfiable"],
  ["ContradictoryAxioms", "Unsatisfiable"],
  ["CounterSatisfiable", "Satisfiable"],
]);

/** A prover counts processor time, if it counts at all. It is killed when it has had this much more on the clock. */
const GRACE = { factor: 2, seconds: 2 };

export async function statusOf({ words }: Prover, file: string, seconds: number, hasConjecture: boolean): Promise<string> {
  const command = words.map((word) => word.replace(/%[sd]/g, (mark) => (mark === "%s" ? file : `${seconds}`)));
  const timeout = (seconds * GRACE.factor + GRACE.seconds) * 1000;
  const { stdout, stderr, signal } = await $({
    nothrow: true,
    quiet: true,
    timeout,
    timeoutSignal: "SIGKILL",
    stdio: ["ignore", "pipe", "pipe"],
  })`${command}`;
  const status = statusIn(stdout) ?? (signal !== null || /timeout|interrupted/.test(stdout + stderr) ? "Timeout" : "Error");
  return (hasConjecture ? WITH_CONJECTURE : WITHOUT_CONJECTURE).get(status) ?? status;
}

/** A portfolio may give a status for each of its attempts. One that settles the problem counts, unless another denies it. */
function statusIn(output: string): string | undefined {
  const statuses = [...output.matchAll(/^[%# \t]*SZS status (\w+)/gm)].map(([, status]) => status!);
  const proof = statuses.find(isProved);
  const model = statuses.find(isRefuted);
  return proof !== undefined && model !== undefined ? "Error" : (proof ?? model ?? statuses[0]);
}
