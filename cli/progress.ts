/** Shows progress on stderr: a terminal gets one live line with an estimate, and a pipe a few plain lines. */
import type { Progress } from "../pipeline/api.ts";

export interface Display {
  update(progress: Progress): void;
  /** Makes way for other output about a package, whose phases have ended. */
  finish(name: string): void;
  close(): void;
}

export interface Screen {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const REDRAW_MILLISECONDS = 100;
const PLAIN_MILLISECONDS = 10_000;
const BAR_WIDTH = 20;
/** A phase that ends sooner has found its results in the store, and says nothing of how fast the others will be. */
const CACHED_MILLISECONDS = 300;
/** The time that must have passed before there is an estimate: for a phase alone, and for a whole run. */
const WARM_UP = { phase: 500, run: 2000 };

/** What is shown of one package, or of the only one. */
interface Line {
  readonly progress: Progress;
  /** When its phase has started. */
  readonly started: number;
  /** The moment from which its speed is measured, and the share of the work that was done by then. */
  readonly base: { readonly time: number; readonly fraction: number };
}

const fractionOf = ({ run, fraction }: Progress): number => run?.fraction ?? fraction;

/** The speed of a whole run is measured from its first phase that has had real work. */
function lineAfter(earlier: Line | undefined, progress: Progress, time: number): Line {
  if (earlier?.progress.phase === progress.phase) return { ...earlier, progress };
  const goesOn = earlier?.progress.run !== undefined && (progress.run?.phase ?? 0) > earlier.progress.run.phase;
  const hasWorked = goesOn && (earlier.base.time < earlier.started || time - earlier.started > CACHED_MILLISECONDS);
  return { progress, started: time, base: hasWorked ? earlier.base : { time, fraction: progress.run?.fraction ?? 0 } };
}

function estimateOf({ progress, base }: Line, time: number): string {
  const fraction = fractionOf(progress);
  const elapsed = time - base.time;
  if (fraction <= base.fraction || fraction >= 1 || elapsed <= (progress.run ? WARM_UP.run : WARM_UP.phase)) return "";
  return `, about ${duration((elapsed * (1 - fraction)) / (fraction - base.fraction))} left`;
}

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  return seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

/** A phase may start with the name of a package and a colon, and several packages may be under way. */
export function progressDisplay(screen: Screen, now: () => number = Date.now): Display {
  const live = screen.isTTY === true && process.env.TERM !== "dumb";
  const phases = new Map<string, Line>();
  let latest = "";
  let shown = 0;
  let isUntold = false;

  const draw = (key = latest): void => {
    if (!phases.has(key)) return;
    const { progress } = phases.get(key)!;
    const { phase, done, total, subject, run } = progress;
    const outlook = (run === undefined ? "" : ` (phase ${run.phase} of ${run.phases})`) + estimateOf(phases.get(key)!, now());
    shown = now();
    isUntold = false;
    if (!live) {
      screen.write(`${phase}: ${done} of ${total} units${outlook}\n`);
      return;
    }
    const bar = "#".repeat(Math.round(fractionOf(progress) * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
    // The bar of a whole run stays in its place while the phases change.
    const start = run === undefined ? `${phase} [${bar}]` : `[${bar}] ${phase}`;
    const line = `${start} ${done}/${total}${outlook}  ${subject.replace(/[^ -~]/gu, "?")}`;
    screen.write(`\r${line.slice(0, (screen.columns || 80) - 1)}\x1b[K`);
  };
  const interrupt = (): void => void (live && phases.size > 0 && screen.write("\r\x1b[K"));
  /** A pipe is told of a step that is long and silent, such as a checker's, but only once. */
  const tick = (): void => void ((live || (isUntold && now() - shown > PLAIN_MILLISECONDS)) && draw());
  const timer = setInterval(tick, REDRAW_MILLISECONDS).unref();

  return {
    update(progress) {
      latest = progress.phase.slice(0, progress.phase.indexOf(":") + 1);
      const fresh = progress.phase !== phases.get(latest)?.progress.phase;
      if (fresh && !live) draw();
      if (fresh) shown = now();
      phases.set(latest, lineAfter(phases.get(latest), progress, now()));
      isUntold = true;
      if (live ? fresh : now() - shown > PLAIN_MILLISECONDS) draw();
    },
    finish(name) {
      // A linked run is called by its first package, and the number of the others.
      const keys = [...phases.keys()].filter((key) => key === `${name}:` || key.startsWith(`${name} `));
      for (const key of live ? [] : keys) draw(key);
      interrupt();
      for (const key of keys) phases.delete(key);
    },
    close() {
      clearInterval(timer);
      for (const key of live ? [] : phases.keys()) draw(key);
      interrupt();
      phases.clear();
    },
  };
}
