/**
 * Theorems and proof boxes. Most boxes only pass their variables on to another, so that one proof stands behind several serials. Each
 * proof becomes one constant, named after its theorem or else after its statement, with the serials as its aliases.
 */
import { fingerprinter } from "../../graph/fingerprint.ts";
import type { Finding } from "../../graph/problem.ts";
import { NONE, type Term, Terms } from "../../graph/terms.ts";
import { type Attribute, PART } from "../../graph/theory.ts";
import { copier } from "../../graph/traversal.ts";
import { encodeStep } from "../../graph/uri.ts";
import { entityName, fact, PURE, UNRECORDED } from "../../logics/pure/syntax.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import { type Entity, TOP } from "./entities.ts";

export interface Proved extends Omit<Entity, "name"> {
  /** The symbol of its serial. */
  readonly serial: Term;
  readonly cited: ReadonlySet<Term>;
  /** What its proof only forwards to, or `NONE`. */
  readonly forwardsTo: Term;
  /** Isabelle's names of the theorems that it uses, if it has no recorded proof. */
  readonly unrecorded?: readonly string[];
}

interface Proof {
  readonly record: Proved;
  readonly serials: Term[];
  name?: string;
  attributes: readonly Attribute[];
}

/** The boxes are in the order of their serials. */
export function addTheorems(builder: TheoryBuilder, boxes: readonly Proved[], theorems: readonly (Proved & Entity)[]): void {
  const { terms, uri } = builder;
  const anonymous = copier(terms, new Terms("ignore"));
  const [proofs, bySymbol] = [[] as Proof[], new Map<Term, Proof>()];
  const start = (record: Proved): Proof => proofs[proofs.push({ record, serials: [], attributes: [] }) - 1]!;
  const alike = (left: Proved, right: Proved | undefined): boolean =>
    left.type !== NONE && right !== undefined && anonymous(left.type) === anonymous(right.type);
  const behind = (record: Proved): Proof | undefined => {
    const proof = bySymbol.get(record.forwardsTo);
    return alike(record, proof?.record) ? proof : undefined;
  };

  // A theorem that restates an earlier one has a proof of its own, which cites that.
  const [named, claimed] = [new Set(theorems.map(({ serial }) => serial)), new Set<Proof>()];
  for (const box of boxes) {
    const target = behind(box);
    const proof = target === undefined || (named.has(box.serial) && claimed.has(target)) ? start(box) : target;
    if (named.has(box.serial)) claimed.add(proof);
    bySymbol.set(box.serial, proof);
  }
  for (const theorem of theorems) {
    const [target, boxed] = [behind(theorem), bySymbol.get(theorem.serial)];
    const proof =
      target !== undefined && target.name === undefined && (target === boxed || !claimed.has(target)) ? target : start(theorem);
    [proof.name, proof.attributes] = [theorem.name, theorem.attributes];
    bySymbol.set(terms.symbol(uri, theorem.name), proof);
    // A standard proof has its boxes inlined. Others cite the theorem by its serial all the same.
    const isStandard = [...theorem.cited].every((symbol) => !terms.symbolName(symbol).name.endsWith("|box"));
    if (boxed === undefined || (isStandard && boxed.name === undefined && alike(theorem, boxed.record)))
      bySymbol.set(theorem.serial, proof);
  }
  for (const [symbol, proof] of bySymbol) if (terms.symbolName(symbol).name !== proof.name) proof.serials.push(symbol);

  const [fingerprint, homonyms, written] = [fingerprinter(terms), new Map<string, number>(), new Set<Proof>()];
  const nameFor = ({ type }: Proved): string => {
    const stem = (fingerprint(type) >>> 0).toString(36);
    homonyms.set(stem, (homonyms.get(stem) ?? 0) + 1);
    return entityName("box", homonyms.get(stem) === 1 ? stem : `${stem}_${homonyms.get(stem)}`);
  };
  const present = new Set([...boxes.map(({ serial }) => serial), ...theorems.map(({ name }) => terms.symbol(uri, name))]);
  const write = (proof: Proof | undefined): void => {
    if (proof === undefined || written.has(proof)) return;
    written.add(proof);
    const { record, serials } = proof;
    for (const symbol of record.cited) write(bySymbol.get(symbol));
    const lost = [...record.cited].find((symbol) => terms.symbolName(symbol).module === uri && !present.has(symbol));
    const finding = record.finding ?? (lost === undefined ? undefined : missing(terms.symbolName(lost).name));
    const aliases = serials.map((symbol) => encodeStep(terms.symbolName(symbol).name)).join(" ");
    const attributes = [
      ...(proof.name === undefined ? [{ key: PART, value: NONE }] : proof.attributes),
      ...(aliases === "" ? [] : [{ key: "alias", value: terms.literal(terms.symbol(PURE, "text"), aliases) }]),
      ...(record.unrecorded === undefined ? [] : [{ key: UNRECORDED, value: NONE }, ...fact(terms, "uses", record.unrecorded)]),
    ];
    if (finding !== undefined) builder.note(finding);
    const definiens = finding === undefined ? record.definiens : NONE;
    builder.add(
      {
        kind: "constant",
        name: proof.name ?? nameFor(record),
        type: record.type,
        definiens,
        opaque: definiens !== NONE,
        attributes,
      },
      TOP,
    );
  };
  for (const proof of proofs) write(proof);
}

function missing(name: string): Omit<Finding, "declaration"> {
  const serial = /^serial(\d+)\|box$/.exec(name)?.[1];
  const message =
    serial === undefined
      ? `its proof cites ${name}, which is not exported`
      : `proofs/${serial} is missing; export "*:proofs/**" too, from this session and those above it`;
  return { severity: "error", message, statementHolds: true };
}
