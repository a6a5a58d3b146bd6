/** What the `trace` commands share: showing progress, and telling how it went. */
import type { Progress, TraceResult } from "../pipeline/api.ts";
import { harmless } from "./outcome.ts";
import { progressDisplay } from "./progress.ts";

/** `summary` is the last line, which says what has been written. */
export async function showTracing(
  quiet: boolean | undefined,
  trace: (onProgress: (progress: Progress) => void) => Promise<TraceResult>,
  summary: (result: TraceResult) => string,
): Promise<void> {
  const display = quiet ? undefined : progressDisplay(process.stderr);
  const result = await trace((progress) => display?.update(progress)).finally(() => display?.close());
  for (const warning of quiet ? [] : (result.warnings ?? [])) process.stderr.write(harmless(`proofmill: warning: ${warning}\n`));
  for (const { library, message, stale } of result.failures)
    process.stderr.write(harmless(`proofmill: error: ${library} ${stale ? "is out of date" : "cannot be traced"}: ${message}\n`));
  if (!quiet) process.stdout.write(harmless(`${summary(result)}\n`));
  process.exitCode = result.failures.length > 0 ? 1 : 0;
}
