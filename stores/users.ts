/**
 * Who has a store open. Any number of processes may, but collecting replaces the file, and so needs it alone. Each process has a folder in
 * `users/`, where it also prepares files. What a killed one has left there is removed by the next.
 */
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { StoreError } from "./format.ts";

const HOST = hostname().replace(/[^\w.]/g, "_");
/** There is no asking after a process of another host. */
const FOREIGN_MILLISECONDS = 24 * 3600 * 1000;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function others(own: string): string[] {
  const folder = join(own, "..");
  return readdirSync(folder).filter((name) => {
    const [, host, pid] = name.split("-");
    const since = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0;
    const isAlive = host === HOST ? isRunning(Number(pid)) : Date.now() - since < FOREIGN_MILLISECONDS;
    if (!isAlive) rmSync(join(folder, name), { recursive: true, force: true });
    return isAlive && name !== basename(own);
  });
}

/** Gives the process's own folder, which it must remove. Each announces itself before it looks for others, so no two miss each other. */
export async function enter(directory: string, mode: "shared" | "alone"): Promise<string> {
  mkdirSync(join(directory, "users"), { recursive: true });
  for (;;) {
    const own = mkdtempSync(join(directory, "users", `${mode}-${HOST}-${process.pid}-`));
    const rival = others(own).find((name) => mode === "alone" || name.startsWith("alone"));
    if (rival === undefined) return own;
    rmSync(own, { recursive: true });
    const [, host, pid] = rival.split("-");
    if (mode === "alone" || host !== HOST)
      throw new StoreError(`the store ${directory} is in use by process ${pid} on ${host}; try again when that has ended`);
    await setTimeout(200);
  }
}
