/** Installs the dependencies if they are missing or out of date, and compiles. It runs before anything is installed, so it is plain. */
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const compiler = "node_modules/typescript/bin/tsc";

// Our stdout may be read, as that of `npm pack --json` is.
const run = (command, args, options) => execFileSync(command, args, { stdio: ["ignore", 2, 2], ...options });

try {
  const outdated =
    process.env.npm_lifecycle_event !== "prepare" && modified("package-lock.json") > modified("node_modules/.package-lock.json");
  if (modified(compiler) === 0 || outdated) {
    // When npm is packing or installing this folder somewhere else, its settings for that must not reach this installation.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^npm_config_(global|location|prefix|dry_run|json)$/i.test(name)),
    );
    run("npm", ["ci", "--include=dev", "--ignore-scripts"], { env, shell: process.platform === "win32" });
  }
  rmSync("dist", { recursive: true, force: true });
  run(process.execPath, [compiler]);
  chmodSync("dist/cli/main.js", 0o755);
} catch (error) {
  process.stderr.write(`the build failed: ${error.message}\n`);
  process.exitCode = 1;
}
