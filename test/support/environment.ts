/** The variables of the environment, for one test. */
import { onTestFinished, vi } from "vitest";

/** Until the test ends, the variable has this value in every command that the test runs. */
export function setVariable(name, value) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}
