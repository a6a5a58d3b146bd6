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

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  return seconds < 90 ? `${seconds} s` : `${Math.round(seconds / 60)} min`;
}

/** A phase may start with the name of a package and a colon, and several packages may be under way. */
export function progressDisplay(screen: Screen, now: () => number = Date.now): Display {
  const live = screen.isTTY === true && process.env.TERM !== "dumb";
  const phases = new Map<string, { progress: Progress; readonly started: number }>();
  let latest = "";
  let shown = 0;
  let isUntold = false;

  const draw = (key = latest): void => {
    if (!phases.has(key)) return;
    const { progress, started } = phases.get(key)!;
    const { phase, done, total, fraction, subject } = progress;
    const elapsed = now() - started;
    const estimate =
      fraction > 0 && fraction < 1 && elapsed > 500 ? `, about ${duration((elapsed * (1 - fraction)) / fraction)} left` : "";
    shown = now();
    isUntold = false;
    if (!live) {
      screen.write(`${phase}: ${done} of ${total} units${estimate}\n`);
      return;
    }
    const bar = "#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
    const line = `${phase} [${bar}] ${done}/${total}${estimate}  ${subject.replace(/[^ -~]/gu, "?")}`;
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
      phases.set(latest, { progress, started: fresh ? now() : phases.get(latest)!.started });
      isUntold = true;
      if (live ? fresh : now() - shown > PLAIN_MILLISECONDS) draw();
    },
    finish(name) {
      if (!live) draw(`${name}:`);
      interrupt();
      phases.delete(`${name}:`);
    },
    close() {
      clearInterval(timer);
      for (const key of live ? [] : phases.keys()) draw(key);
      interrupt();
      phases.clear();
    },
  };
}
