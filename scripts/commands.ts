/** The commands that the scripts run. */
import { fileURLToPath } from "node:url";
import { which } from "zx";

export const PROOFMILL = [process.execPath, fileURLToPath(new URL("../cli/main.js", import.meta.url))];

export function isOnPath(tool: string): boolean {
  return which.sync(tool, { nothrow: true }) !== null;
}
