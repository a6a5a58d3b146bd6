/** The records of theorems and of proof boxes. A proof that is faulty or incomplete leaves its statement. */
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { type Entity, type Records, unreadable } from "./entities.ts";
import { OMITTED } from "./holes.ts";
import { factName } from "./terms.ts";
import type { Proved } from "./theorems.ts";

export async function readProofs(
  records: Records,
  theory: string,
  files: readonly string[],
): Promise<{ boxes: Proved[]; theorems: (Proved & Entity)[] }> {
  const { yxml, reader, names } = records;
  let type = NONE;
  const proved = (serial: Term, uses: readonly string[]): Proved => {
    const proof = reader.proof();
    const { cited, axioms, hole } = reader;
    const record = { serial, type, definiens: NONE, attributes: [], cited, axioms, forwardsTo: NONE };
    if (proof === reader.pure.unrecorded && hole === OMITTED) return { ...record, unrecorded: uses };
    if (hole !== undefined) return { ...record, finding: { severity: "error", ...hole, statementHolds: true, assumed: true } };
    return { ...record, definiens: reader.abstract("fix", proof), forwardsTo: reader.forwardedTo(proof) };
  };
  const faulty = (serial: Term, error: InputError): Proved => {
    const { name: _, finding, ...record } = unreadable({ name: "" }, error);
    return {
      ...record,
      serial,
      type,
      cited: new Set(),
      axioms: new Set(),
      forwardsTo: NONE,
      finding: { ...finding!, statementHolds: type !== NONE, assumes: "unproved" },
    };
  };

  const boxes: Proved[] = [];
  const serials = files
    .flatMap((file) => /^proofs\/(\d+)$/.exec(file)?.[1] ?? [])
    .sort((left, right) => Number(left) - Number(right));
  for (const serial of serials) {
    type = NONE;
    try {
      await records.start(`proofs/${serial}`);
      reader.begin();
      let opened = 0;
      reader.readVariables((read) => {
        yxml.part(read);
        yxml.open();
        opened++;
      });
      type = reader.generalise(yxml.part(() => reader.term()));
      const box = yxml.part(() => proved(names.serial(theory, serial), []));
      for (; opened > 0; opened--) yxml.close();
      if (!yxml.isDone()) throw yxml.fail("the file goes on after its proof");
      boxes.push(box);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      boxes.push(faulty(names.serial(theory, serial), error));
    }
  }

  // Earlier releases give a used theorem as one string.
  const used = (): string => yxml.text() || factName(reader.name(), reader.name());
  const theorems = await records.entities<Proved & Entity & { readonly order: number }>(
    "thms",
    "thm",
    ({ name, serial, attributes }) => {
      type = NONE;
      type = yxml.part(() => reader.statement());
      const uses = yxml.part(() => yxml.list(used));
      return { ...yxml.part(() => proved(names.serial(theory, `${serial}`), uses)), name, attributes, order: serial };
    },
    ({ name, serial, attributes }, error) => ({
      ...faulty(names.serial(theory, `${serial}`), error),
      name,
      attributes,
      order: serial,
    }),
  );
  return { boxes, theorems: theorems.sort((left, right) => left.order - right.order) };
}
