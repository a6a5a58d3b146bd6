/** Isabelle's notation for paths, in which `~~`, `~` and `$NAME` stand for settings, and some characters cannot be written. */
import { homedir } from "node:os";
import { resolve } from "node:path";
import { UsageError } from "../../options.ts";

/** The environment in which Isabelle's tools run. */
export type Settings = Readonly<Record<string, string | undefined>>;

/** The absolute path that `path` means in `folder`. `refuse` makes the error for a setting that has no value. */
export function expandPath(folder: string, path: string, settings: Settings, refuse: (message: string) => Error): string {
  const steps = path.split("/").map((step) => {
    if (step === "~") return settings.USER_HOME ?? homedir();
    const variable = step === "~~" ? "ISABELLE_HOME" : /^\$(.+)/.exec(step)?.[1];
    if (variable === undefined) return step;
    const value = settings[variable];
    if (!value) throw refuse(`the path ${path} needs the setting ${variable}, which has no value`);
    return value;
  });
  return resolve(folder, steps.join("/"));
}

/** Refuses an absolute path that Isabelle would reject, or would take for another one. It follows links, so no link helps. */
export function insistOnPlainPath(path: string): void {
  const [fault] = /[\\$:"'<>|?*]|[^ -\u{10ffff}]|(?<=\/)~~?(?=\/|$)/u.exec(path) ?? [];
  if (fault !== undefined)
    throw new UsageError(`${path}: Isabelle takes no path with ${JSON.stringify(fault)} in it; rename or move the folder`);
}
