import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CORPUS, unpack } from "../../scripts/corpus.ts";
import { ROOT } from "../support/workspace.ts";
import { dkComplaint, lambdapiComplaint, proofmill, run, scratchFolder, suite } from "./judges.ts";

const scratch = scratchFolder();
const encoding = (...path) => join(CORPUS, "encodings", ...path);
const read = (...path) => readFileSync(join(...path), "utf8");

/** Converts to both syntaxes of λΠ, all of which both tools must accept. */
async function accepted(cwd, words) {
  const result = await proofmill(scratch, cwd, ["convert", ...words, "--to", "dedukti,lambdapi"]);
  expect([result.status, result.declarations.total - result.declarations.ok], result.stderr).toEqual([0, 0]);
  expect(await Promise.all([dkComplaint(join(result.out, "dedukti")), lambdapiComplaint(join(result.out, "lambdapi"))])).toEqual([
    "",
    "",
  ]);
  return result;
}

suite("translations between logics", ["dk", "lambdapi", "make"], () => {
  test("Kuroda's gives the published statements, with no excluded middle", async () => {
    const { out } = await accepted(encoding("kuroda"), ["classical.dk", "--via", "kuroda", "--no-sharing"]);
    const ours = read(out, "dedukti/classical.dk");
    expect(ours).not.toMatch(/\bpem\b/);
    const names = new Set(read(encoding("kuroda/classical.dk")).match(/(?<=^thm )\S+/gm));
    const published = [...read(encoding("kuroda/intuitionistic.dk")).matchAll(/^thm (\S+?)(?:_Ku)?\s*:(.*?):=/gms)];
    const claims = published.flatMap(([, name, type]) => (names.has(name) ? `#ASSERT ${name} : ${type}.\n` : []));
    expect(claims).toHaveLength(101);
    writeFileSync(join(out, "agreement.dk"), ours + claims.join(""));
    expect(await run(out, ["dk", "check", "-q", "agreement.dk"])).toMatchObject({ status: 0 });
  });

  test("the naturals are interpreted in the integers", async () => {
    const [folder, own] = [encoding("proofs-for-free"), mkdtempSync(join(scratch, "parameters-"))];
    const parameters = join(own, "nat_sp.dk");
    const words = ["nat.dk", "-I", ".", "--via", "interpret", "--parameters", parameters];
    writeFileSync(parameters, read(folder, "nat_sp.dk"));
    expect(read((await accepted(folder, words)).out, "dedukti/nat.dk")).toMatch(/^thm thm2_s/m);
    writeFileSync(parameters, read(folder, "nat_sp.dk").replace(":= int.0_i.", ":= int.pred_i int.0_i."));
    await expect(accepted(folder, words)).rejects.toThrow(/no interpretation.*0_n_p/s);
  });

  test("the Kuroda corpus and Fermat embed in Ecumenical STT", async () => {
    const { fragments, out } = await accepted(encoding("kuroda"), ["classical.dk", "--via", "ecumenical"]);
    expect(Object.values(fragments).filter((fragment) => fragment.startsWith("classical"))).toHaveLength(16);
    expect(read(out, "dedukti/classical.dk")).not.toMatch(/^(pem|imp_i) /m);
    await accepted(unpack("sttfa-fermat", scratch), [".", "--via", "ecumenical"]);
  });

  test("the published PVS-Cert has irrelevant proofs and no forged pair", async () => {
    const folder = unpack("predicate-subtyping", scratch, "encodings");
    writeFileSync(join(folder, "lambdapi.pkg"), "package_name = PVS\nroot_path = PVS\n");
    for (const [file, status] of [
      ["pvs_bounded.lp", 0],
      ["pvs_forged.lp", 1],
    ]) {
      expect((await proofmill(scratch, folder, ["check", file])).status).toBe(status);
      expect((await run(folder, ["lambdapi", "check", file])).status).toBe(status);
    }
  });

  test("so has our PVS-Cert, as Lambdapi reads it", async () => {
    const folder = mkdtempSync(join(scratch, "pvs-"));
    writeFileSync(
      join(folder, "user.dk"),
      `n : pvs.Set. z : pvs.El n. small : pvs.El n -> pvs.Prop. one : pvs.Prf (small z). other : pvs.Prf (small z).
       #ASSERT pvs.pair n small z one == pvs.pair n small z other. #ASSERTNOT one == other.`,
    );
    const { out } = await accepted(folder, ["user.dk", join(ROOT, "data/preludes/pvs.dk")]);
    writeFileSync(join(out, "lambdapi/forged.lp"), `${read(out, "lambdapi/user.lp")}symbol forged ≔ pvs.unproved n small z;\n`);
    expect(await lambdapiComplaint(join(out, "lambdapi"))).toMatch(/rotected/);
  });

  test("Agda's coinduction converts whole", async () => {
    const { out } = await accepted(encoding("agda-coinduction/dk"), ["."]);
    expect(readdirSync(join(out, "lambdapi")).filter((file) => file.endsWith(".lp"))).toHaveLength(14);
  });
});
