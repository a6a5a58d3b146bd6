/** Runs `isabelle build`, and follows what it prints. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Progress } from "../../options.ts";
import type { Theory } from "./theories.ts";

const STOPPING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const MOST_ERROR_LINES = 5000;
const MOST_LAST_WORDS = 4;
/** What Isabelle prints at the end of any build. */
const ROUTINE = /^(\s*$|Finished at|Unfinished session|\d+:\d+:\d+ elapsed)/;
/** Even an empty theory takes time: about as much as this many bytes of text do. */
const SIZE_OF_STARTING = 20_000;
/** A proof that is quick otherwise may not end when it is recorded. A theory that takes so long is named, again and again. */
const LONG_MINUTES = 5;
/** The time that a build has to end by itself, once it has been interrupted for taking too long. */
const GRACE_MILLISECONDS = 30_000;

export interface BuildOrders {
  /** The words after `isabelle build`. */
  readonly words: readonly string[];
  /** The theories that Isabelle is expected to load. */
  readonly expected: readonly Theory[];
  /** The build is stopped if it begins no theory for so long. */
  readonly seconds: number;
  readonly onProgress: ((progress: Progress) => void) | undefined;
}

export interface BuildOutcome {
  /** How Isabelle has ended, such as `status 1`, unless it has succeeded. */
  readonly ending: string | undefined;
  /** The lines that it has marked as errors, without their marks; and the last few of the others. */
  readonly errors: readonly string[];
  readonly lastWords: readonly string[];
  /** The name of the theory that it has begun last. */
  readonly lastTheory: string | undefined;
  /** The seconds after which it was stopped for getting no further. */
  readonly stalledFor: number | undefined;
  /** The signal that has told this process to stop, and for which the build was stopped. */
  readonly stoppedBy: NodeJS.Signals | undefined;
}

export async function runBuild({ words, expected, seconds, onProgress }: BuildOrders): Promise<BuildOutcome> {
  const meter = progressMeter(expected, onProgress);
  // Isabelle is a script that starts Java, which starts ML. In a process group of their own, a signal can be sent to just these.
  const child = spawn("isabelle", ["build", "-v", ...words], { detached: true, stdio: ["ignore", "pipe", "pipe"] });
  const send = (signal: NodeJS.Signals): void => {
    try {
      process.kill(-child.pid!, signal);
    } catch {
      // It has just ended by itself.
    }
  };
  const interrupt = (): void => send("SIGINT");
  let stalledFor: number | undefined;
  let killer: NodeJS.Timeout | undefined;
  const watchdog = setTimeout(() => {
    stalledFor = seconds;
    interrupt();
    killer ??= setTimeout(() => send("SIGKILL"), GRACE_MILLISECONDS);
  }, seconds * 1000);

  const errors: string[] = [];
  let lastWords: readonly string[] = [];
  let lastTheory: string | undefined;
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on("line", (line) => {
      const begun = /^\S+: theory (\S+)$/.exec(line)?.[1];
      if (begun !== undefined) {
        meter.begin(begun);
        watchdog.refresh();
      } else if (!line.startsWith("***") && !ROUTINE.test(line)) lastWords = [...lastWords, line].slice(-MOST_LAST_WORDS);
      else if (line.startsWith("***") && errors.length < MOST_ERROR_LINES) errors.push(line.slice("*** ".length));
      lastTheory = begun ?? lastTheory;
    });

  let stoppedBy: NodeJS.Signals | undefined;
  const stop = (signal: NodeJS.Signals): void => {
    stoppedBy = signal;
    interrupt();
  };
  for (const signal of STOPPING_SIGNALS) process.once(signal, stop);
  process.once("exit", interrupt);
  try {
    const [status, signal] = await once(child, "close");
    if (status === 0) meter.finish();
    const ending = status === 0 ? undefined : status === null ? `signal ${signal}` : `status ${status}`;
    return { ending, errors, lastWords, lastTheory, stalledFor, stoppedBy };
  } finally {
    meter.stop();
    clearTimeout(watchdog);
    clearTimeout(killer);
    for (const signal of STOPPING_SIGNALS) process.off(signal, stop);
    process.off("exit", interrupt);
  }
}

/** Isabelle says when it begins a theory, and not when it ends one. So a theory counts as done once another has begun. */
export function progressMeter(expected: readonly Theory[], onProgress: BuildOrders["onProgress"]) {
  const waiting = new Map(expected.map((theory) => [theory.name, theory]));
  const sizeOf = (theories: Iterable<Theory>): number =>
    [...theories].reduce((sum, { size }) => sum + size + SIZE_OF_STARTING, 0);
  const total = expected.length;
  const tell = (subject: string, phase = "build"): void => {
    const fraction = total === 0 ? 0 : 1 - sizeOf(waiting.values()) / sizeOf(expected);
    onProgress?.({ phase, done: total - waiting.size, total, fraction, subject });
  };
  let timer: NodeJS.Timeout | undefined;
  tell("");
  return {
    begin(name: string): void {
      tell(name);
      waiting.delete(name);
      clearInterval(timer);
      let minutes = 0;
      timer = setInterval(() => {
        minutes += LONG_MINUTES;
        tell(name, `build, ${minutes} min in ${name}`);
      }, LONG_MINUTES * 60_000).unref();
    },
    stop: (): void => clearInterval(timer),
    finish(): void {
      waiting.clear();
      tell("");
    },
  };
}
