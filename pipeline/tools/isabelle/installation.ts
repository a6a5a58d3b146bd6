/** The Isabelle that is on the PATH: its settings, and the sessions that it knows. */
import { execFile } from "node:child_process";
import { realpathSync } from "node:fs";
import { promisify } from "node:util";
import { statOf } from "../../files/file-system.ts";
import { UsageError } from "../../options.ts";
import { insistOnPlainPath, type Settings } from "./paths.ts";
import { declaresSessions, readSessions, type Session } from "./root-file.ts";

const NEEDED_SETTINGS = ["ISABELLE_HOME", "ISABELLE_HOME_USER", "ISABELLE_HEAPS", "ISABELLE_HEAPS_SYSTEM"] as const;
const PATIENCE_MILLISECONDS = 120_000;

export interface Installation {
  readonly settings: Settings & Readonly<Record<(typeof NEEDED_SETTINGS)[number], string>>;
  /** The user's `-d` folders, as absolute paths. */
  readonly folders: readonly string[];
  /** Those of the distribution, of the user's components and of `folders`, by name. */
  readonly sessions: ReadonlyMap<string, Session>;
}

export async function findInstallation(given: readonly string[]): Promise<Installation> {
  const folders = given.map(sessionFolder);
  const settings = await readSettings();
  const components = (settings.ISABELLE_COMPONENTS ?? settings.ISABELLE_HOME).split(":").filter(declaresSessions);
  const sessions = readSessions([...components.map((folder) => realpathSync(folder)), ...folders], settings);
  return { settings, folders, sessions: new Map(sessions.map((session) => [session.name, session])) };
}

export function isOfDistribution({ settings }: Installation, { root }: Session): boolean {
  return root.startsWith(`${realpathSync(settings.ISABELLE_HOME)}/src/`);
}

function sessionFolder(folder: string): string {
  if (!statOf(folder)?.isDirectory()) throw new UsageError(`-d ${folder}: there is no such folder`);
  if (!declaresSessions(folder)) throw new UsageError(`-d ${folder}: the folder has no ROOT or ROOTS file`);
  insistOnPlainPath(realpathSync(folder));
  return realpathSync(folder);
}

async function readSettings(): Promise<Installation["settings"]> {
  const { stdout } = await promisify(execFile)("isabelle", ["getenv", "-a"], {
    timeout: PATIENCE_MILLISECONDS,
    maxBuffer: 2 ** 26,
  }).catch((error: NodeJS.ErrnoException & { readonly stderr?: string }) => {
    if (error.code === "ENOENT") throw new UsageError("isabelle is not on the PATH; add the folder bin of your Isabelle to it");
    throw new UsageError(`\`isabelle getenv -a\` has failed: ${error.stderr?.trim() || error.message}`);
  });
  const settings: Settings = Object.fromEntries([...stdout.matchAll(/^(\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]));
  const missing = NEEDED_SETTINGS.find((name) => !settings[name]);
  if (missing !== undefined)
    throw new UsageError(`the isabelle on the PATH has no setting ${missing}; Isabelle2021-1 or later is needed`);
  return settings as Installation["settings"];
}
