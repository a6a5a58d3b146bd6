/** Traces share their layers, so those of one user take turns. Each that wants its turn puts a claim, an empty file, into one folder. */
import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { statOf } from "../../files/file-system.ts";

const BEAT_MILLISECONDS = 5000;
/** A claim that has not been renewed for so long is of a trace that was killed, on whichever machine. */
const LIFE_MILLISECONDS = 300_000;

const host = (): string => encodeURIComponent(hostname());

/** Does `work` once no other trace is at work in `folder`. `onWait` is called as long as one is. */
export async function inTurn<Result>(folder: string, onWait: () => void, work: () => Promise<Result>): Promise<Result> {
  mkdirSync(folder, { recursive: true });
  const own = `${process.pid}@${host()}@${randomUUID()}`;
  const claim = join(folder, own);
  for (;;) {
    writeFileSync(claim, "");
    if (readdirSync(folder).every((name) => name === own || removeIfAbandoned(folder, name))) break;
    // Two that have seen each other both step back, and for different times.
    rmSync(claim);
    onWait();
    await setTimeout(200 + 600 * Math.random());
  }
  const beat = setInterval(() => statOf(claim) && utimesSync(claim, new Date(), new Date()), BEAT_MILLISECONDS);
  try {
    return await work();
  } finally {
    clearInterval(beat);
    rmSync(claim, { force: true });
  }
}

function removeIfAbandoned(folder: string, name: string): boolean {
  const [pid, machine] = name.split("@");
  const age = Date.now() - (statOf(join(folder, name))?.mtimeMs ?? Date.now());
  if (age < LIFE_MILLISECONDS && (machine !== host() || isRunning(Number(pid)))) return false;
  rmSync(join(folder, name), { force: true });
  return true;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
