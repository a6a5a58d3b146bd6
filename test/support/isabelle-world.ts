/** A scratch folder with a mock Isabelle on the PATH. Its library is the session `Logic`, of the theories `Early`, `Late` and `Main`. */
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { traceIsabelle } from "../../pipeline/tools/isabelle/trace-isabelle.ts";
import { heap, PURE_FILES, writeDatabase } from "./isabelle.ts";
import { ROOT, workspace } from "./workspace.ts";

export const theory = (name, imports, ...lines) => [`theory ${name} imports ${imports} begin`, ...lines, "end"].join("\n");

const SCRIPT = `#!/bin/sh
if [ "$1" = build ]; then exec "$MOCK_NODE" "$MOCK_BUILD" "$@"; fi
echo "ISABELLE_HOME=$MOCK_WORLD/isabelle"
echo "ISABELLE_COMPONENTS=$MOCK_WORLD/isabelle:$MOCK_WORLD/user"
echo "ISABELLE_HEAPS_SYSTEM=$MOCK_WORLD/isabelle/heaps"
echo "ISABELLE_HOME_USER=$MOCK_WORLD/user"
echo "ISABELLE_HEAPS=$MOCK_WORLD/user/heaps"
`;

const DISTRIBUTION = {
  "isabelle/bin/isabelle": SCRIPT,
  "isabelle/ROOTS": "src/Pure\nsrc/Logic\n",
  "isabelle/src/Pure/ROOT": "session Pure = theories Pure (global)",
  "isabelle/src/Pure/ROOT.ML": "",
  "isabelle/src/Logic/ROOT": "session Logic = Pure + options [strict_facts] theories Main (global)",
  "isabelle/src/Logic/Early.thy": theory("Early", "Pure"),
  "isabelle/src/Logic/Late.thy": theory("Late", "Early"),
  "isabelle/src/Logic/Main.thy": theory("Main", "Late"),
};

export async function isabelleWorld(files) {
  const space = workspace({ ...DISTRIBUTION, ...files });
  const folder = realpathSync(space.folder);
  chmodSync(space.path("isabelle/bin/isabelle"), 0o755);
  const sources = `${createHash("sha1").digest("hex")} ~~/src/Pure/ROOT.ML\n`;
  await writeDatabase(space.path("isabelle/heaps/polyml/log/Pure.db"), PURE_FILES, { name: "Pure", heap: "pure", sources });
  await writeDatabase(
    space.path("isabelle/heaps/polyml/log/Logic.db"),
    {},
    { name: "Logic", heap: "logic", on: { Pure: "pure" } },
  );
  vi.stubEnv("PATH", join(folder, "isabelle/bin") + delimiter + process.env.PATH);
  vi.stubEnv("MOCK_WORLD", folder);
  vi.stubEnv("MOCK_NODE", process.execPath);
  vi.stubEnv("MOCK_BUILD", join(ROOT, "test/support/mock-isabelle.js"));
  vi.stubEnv("MOCK_PURE_HEAP", `${heap("pure")} Pure\n`);
  onTestFinished(() => vi.unstubAllEnvs());
  const drain = (log) => {
    const lines = existsSync(space.path(log)) ? space.read(log).trimEnd().split("\n") : [];
    rmSync(space.path(log), { force: true });
    return lines;
  };
  return {
    ...space,
    folder,
    /** The result also has the theories that Isabelle has loaded, and the words of each call of it. */
    async trace(session, folders = [], more = {}) {
      const subject = session.endsWith(".thy") ? space.path(session) : session;
      const result = await traceIsabelle({ session: subject, folders: folders.map(space.path), out: space.path("out"), ...more });
      return { ...result, loaded: drain("loaded.log"), calls: drain("calls.log").map((line) => JSON.parse(line)) };
    },
    databases: () => readdirSync(space.path("out")).filter((name) => !name.startsWith(".")),
    /** The ROOT that was written for a session's first layer. */
    wrapper(session) {
      const layer = readdirSync(space.path("user/proofmill")).find((name) => name.startsWith(`Proofmill-${session}-`));
      return space.read(`user/proofmill/${layer}/ROOT`);
    },
    /** Each file and folder below one, with what would tell that it has been written to. */
    stamps: (name) =>
      [".", ...readdirSync(space.path(name), { recursive: true })].map((path) => {
        const { ino, size, mtimeMs, ctimeMs } = statSync(join(space.path(name), path));
        return [path, ino, size, mtimeMs, ctimeMs];
      }),
  };
}
