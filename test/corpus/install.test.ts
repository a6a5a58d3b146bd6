import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS } from "../../scripts/corpus.ts";
import { ROOT } from "../support/workspace.ts";
import { run, scratchFolder, suite } from "./judges.ts";

const scratch = scratchFolder();

async function succeed(cwd, words) {
  const result = await run(cwd, words);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

/** Packing rebuilds `dist`, so it is done in a clone of what is committed. */
async function packed() {
  await succeed(scratch, ["git", "clone", "-q", ROOT, "clone"]);
  await succeed(join(scratch, "clone"), ["npm", "pack", "--pack-destination", scratch]);
  return join(
    scratch,
    readdirSync(scratch).find((file) => file.endsWith(".tgz")),
  );
}

suite("installed elsewhere, it converts a library", ["git", "npm"], () => {
  test.each([
    ["tarball", packed],
    ["git-url", async () => `git+file://${ROOT}`],
  ])("from a %s", async (name, source) => {
    const folder = join(scratch, name);
    mkdirSync(folder);
    writeFileSync(join(folder, "package.json"), "{}");
    await succeed(folder, ["npm", "install", await source()]);
    const command = [
      "node_modules/.bin/proofmill",
      "convert",
      join(CORPUS, "dedukti/sttfa-fermat"),
      "--to",
      "lambdapi,omdoc,dedukti",
      "--out",
      "out",
    ];
    expect((await succeed(folder, command)).stdout).toContain("487 declarations: 487 ok");
    const script = 'import { storeInfo } from "proofmill"; console.log((await storeInfo()).modules);';
    expect((await succeed(folder, [process.execPath, "--input-type=module", "-e", script])).stdout).toBe("17\n");
  });
});
