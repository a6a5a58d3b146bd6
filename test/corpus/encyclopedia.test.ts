import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { importLibrary, query, traceCoq } from "../../dist/pipeline/api.js";
import { differencesFromCoq, visibleConstants } from "../support/print-assumptions.ts";
import { run, scratchFolder, suite } from "./judges.ts";

/** Coq can be asked only about the instances of a functor, and these two libraries are functors throughout. */
const INSTANCES = `Require Coq.Reals.Rtrigo1 Coq.FSets.FMapAVL Coq.MSets.MSetRBT Coq.Structures.OrderedTypeEx Coq.Arith.PeanoNat.
Module Key := OrderedTypeEx.Nat_as_OT.
Module Map := FMapAVL.Make Key.
Module OrderedMap := FMapAVL.Make_ord Key Key.
Module Sets := MSetRBT.Make PeanoNat.Nat.
`;

suite("query axioms", ["coqc"], () => {
  const folder = scratchFolder();
  const store = join(folder, "store");
  const flags = ["-Q", "project", "Mine"];

  beforeAll(async () => {
    mkdirSync(join(folder, "project"));
    writeFileSync(join(folder, "project/Instances.v"), INSTANCES);
    expect(await run(folder, ["coqc", ...flags, "project/Instances.v"])).toMatchObject({ status: 0 });
    const out = join(folder, "traces");
    await traceCoq({ libraries: ["Mine"], bindings: [{ folder: join(folder, "project"), name: "Mine" }], out });
    await importLibrary({ inputs: [out], store });
  });

  test.for(["Coq.Reals.Rtrigo1", "Coq.MSets.MSetRBT", "Mine.Instances"])(
    "equals Print Assumptions on every constant of %s",
    async (library) => {
      const uris = await visibleConstants(library, store);
      const { differences, assuming } = await differencesFromCoq({ folder, store, library, uris, flags });
      console.log(`${library}: ${uris.length} constants, of which ${assuming} rest on assumptions`);
      expect(uris).not.toEqual([]);
      expect(differences).toEqual({});
    },
  );

  test.for(["Coq.FSets.FMapAVL", "Coq.MSets.MSetRBT"])("finds nothing assumed in the functors of %s", async (name) => {
    expect(await query({ ask: "axioms", name }, { store })).toMatchObject({ results: [], known: true });
  });
});
