/** Lambdapi's own libraries, traced by the real Lambdapi and converted. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS } from "../../scripts/corpus.ts";
import { MAIN } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const textsIn = (folder, extension, isWanted = () => true) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(extension) && isWanted(file))
    .map((file) => readFileSync(join(folder, file), "utf8"));
const count = (texts, pattern) => texts.reduce((sum, text) => sum + (text.match(pattern)?.length ?? 0), 0);

/** Counts by patterns alone, so as to share nothing with the tracer. A constructor has a rule, and a type an induction principle. */
function census(folder, isWanted) {
  const sources = textsIn(folder, ".lp", isWanted).map((text) => text.replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, ""));
  const blocks = sources.flatMap((text) => text.match(/\binductive\s[^;]*;/g) ?? []);
  const rules = count(sources, /↪/g) - count(sources, /\b(coerce|unif)_rule\b/g);
  const inductive = count(blocks, /\b(inductive|with)\s/g) + count(blocks, /(\||≔)\s*[^\s|;]/g);
  return { total: count(sources, /\bsymbol\s/g) + rules + 2 * inductive, theorems: count(sources, /\bopaque\s+symbol\s/g) };
}

suite("hand-written Lambdapi", ["lambdapi", "dk"], () => {
  const scratch = scratchFolder();

  // `TFF/Eq.lp` uses the builtins of a later release, so Lambdapi 3.0.0 refuses it.
  test.each([
    ["stdlib", []],
    ["logics", ["TFF/Eq.lp"]],
  ])("nearly all of %s is converted, with its proofs, and dk and lambdapi accept that", async (set, refused) => {
    const source = join(CORPUS, "lambdapi", set);
    const tracing = await run(scratch, [process.execPath, MAIN, "trace", "lambdapi", source, "--out", set]);
    const failed = [...tracing.stderr.matchAll(/cannot be traced: (.*?\.lp)/g)].map(([, file]) => file.slice(source.length + 1));
    expect(failed).toEqual(refused);

    const { declarations, out } = await proofmill(scratch, scratch, ["convert", set, "--to", "dedukti,lambdapi"]);
    const traced = census(source, (file) => !refused.includes(file));
    const whole = census(source);
    console.log(`${set}: ${declarations.ok} of ${whole.total} declarations are ok, ${traced.theorems} of them opaque theorems`);
    expect(declarations.total).toBe(traced.total);
    expect(declarations.ok / whole.total).toBeGreaterThanOrEqual(0.95);
    expect(count(textsIn(join(out, "dedukti"), ".dk"), /^thm /gm)).toBe(traced.theorems);
    expect(await dkComplaint(join(out, "dedukti"))).toBe("");
    expect(await lambdapiComplaint(join(out, "lambdapi"))).toBe("");
  });

  test("a statement of the standard library says what its source does", async () => {
    await run(scratch, [process.execPath, MAIN, "trace", "lambdapi", join(CORPUS, "lambdapi/stdlib"), "--out", "stdlib"]);
    const { out } = await proofmill(scratch, scratch, ["convert", "stdlib", "--to", "dedukti", "--only", "Nat.addnC"]);
    const text = readFileSync(join(out, "dedukti/Nat.dk"), "utf8").replace(/\{\||\|\}/g, "");
    expect(text).toContain("thm addnC : x : ℕ -> y : ℕ -> Prop.π (Eq.= nat (+ x y) (+ y x))\n");
  });
});
