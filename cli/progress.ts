/** Shows progress on stderr: a terminal gets one live line with an estimate, and a pipe a few plain lines. */
import type { Progress } from "../pipeline/api.ts";

export interface Display {
  update(progress: Progress): void;
  /** Makes way for other output. */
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

export function progressDisplay(screen: Screen, now: () => number = Date.now): Display {
  const live = screen.isTTY === true && process.env.TERM !== "dumb";
  let latest: Progress | undefined;
  let [started, shown] = [0, 0];

  const draw = (): void => {
    if (latest === undefined) return;
    const { phase, done, total, fraction, subject } = latest;
    const elapsed = now() - started;
    const estimate =
      fraction > 0 && fraction < 1 && elapsed > 500 ? `, about ${duration((elapsed * (1 - fraction)) / fraction)} left` : "";
    shown = now();
    if (!live) {
      screen.write(`${phase}: ${done} of ${total} units${estimate}\n`);
      return;
    }
    const bar = "#".repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, ".");
    const line = `${phase} [${bar}] ${done}/${total}${estimate}  ${subject.replace(/[^ -~]/gu, "?")}`;
    screen.write(`\r${line.slice(0, (screen.columns || 80) - 1)}\x1b[K`);
  };
  const endPhase = (): void => {
    if (!live) draw();
    else if (latest !== undefined) screen.write("\r\x1b[K");
    latest = undefined;
  };
  const timer = live ? setInterval(draw, REDRAW_MILLISECONDS).unref() : undefined;

  return {
    update(progress) {
      const fresh = progress.phase !== latest?.phase;
      if (fresh) {
        endPhase();
        started = shown = now();
      }
      latest = progress;
      if (live ? fresh : now() - shown > PLAIN_MILLISECONDS) draw();
    },
    close() {
      clearInterval(timer);
      endPhase();
    },
  };
}
