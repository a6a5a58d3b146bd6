/**
 * Theorems and proof boxes. Most boxes only pass their variables on to another, so that one proof stands behind several serials. Each
 * proof becomes one constant, named after its theorem or else after its statement, with the serials as its aliases.
 */
import { fingerprinter } from "../../graph/fingerprint.ts";
import { components } from "../../graph/order.ts";
import type { Finding } from "../../graph/problem.ts";
import { NONE, type Term, Terms } from "../../graph/terms.ts";
import { type Attribute, PART } from "../../graph/theory.ts";
import { copier } from "../../graph/traversal.ts";
import { encodeStep } from "../../graph/uri.ts";
import { entityName, entityOf, fact, PURE, UNRECORDED } from "../../logics/pure/syntax.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import { type Entity, TOP } from "./entities.ts";

export interface Proved extends Omit<Entity, "name"> {
  /** The symbol of its serial. */
  readonly serial: Term;
  /** The theorems and boxes that its proof cites. */
  readonly cited: ReadonlySet<Term>;
  /** The axioms that its proof cites. */
  readonly axioms: ReadonlySet<Term>;
  /** What its proof only forwards to, or `NONE`. */
  readonly forwardsTo: Term;
  /** Isabelle's names of the theorems that it uses, if it has no recorded proof. */
  readonly unrecorded?: readonly string[];
}

/** What becomes one constant: a record, and those that only forward to it. */
interface Proof {
  readonly record: Proved;
  readonly serials: Term[];
  name?: string;
  attributes: readonly Attribute[];
}

/** The proofs of a theory, and the one that each serial and each theorem's name stands for. */
interface Proofs {
  readonly all: readonly Proof[];
  readonly bySymbol: ReadonlyMap<Term, Proof>;
}

type Fault = Omit<Finding, "declaration">;

const UNPROVED = { severity: "error", statementHolds: true, assumes: "unproved" } as const;

/** The boxes are in the order of their serials. */
export function addTheorems(builder: TheoryBuilder, boxes: readonly Proved[], theorems: readonly (Proved & Entity)[]): void {
  const { terms, uri } = builder;
  const { all, bySymbol } = collapse(builder, boxes, theorems);
  const present = new Set([...boxes.map(({ serial }) => serial), ...theorems.map(({ name }) => terms.symbol(uri, name))]);
  const faultOf = ({ finding, cited }: Proved, isCircular: boolean): Fault | undefined => {
    if (finding !== undefined) return finding;
    const lost = [...cited].find((symbol) => terms.symbolName(symbol).module === uri && !present.has(symbol));
    if (lost !== undefined) return missing(terms.symbolName(lost).name);
    return isCircular ? { ...UNPROVED, message: "its proof depends on itself, which makes a cycle" } : undefined;
  };
  const citedBy = ({ record }: Proof): Proof[] => [...record.cited].flatMap((symbol) => bySymbol.get(symbol) ?? []);
  const nameOfBox = boxNamer(terms);
  for (const component of components(all, citedBy)) {
    for (const proof of component) {
      const fault = faultOf(proof.record, component.length > 1 || citedBy(proof).includes(proof));
      addProof(builder, proof, proof.name ?? nameOfBox(proof.record), fault);
    }
  }
}

/** Merges each record that only forwards to another of the same statement with that one. */
function collapse({ terms, uri }: TheoryBuilder, boxes: readonly Proved[], theorems: readonly (Proved & Entity)[]): Proofs {
  const anonymous = copier(terms, new Terms("ignore"));
  const all: Proof[] = [];
  const bySymbol = new Map<Term, Proof>();
  const start = (record: Proved): Proof => {
    const proof: Proof = { record, serials: [], attributes: [] };
    all.push(proof);
    return proof;
  };
  const alike = (left: Proved, right: Proved | undefined): boolean =>
    left.type !== NONE && right !== undefined && anonymous(left.type) === anonymous(right.type);
  const behind = (record: Proved): Proof | undefined => {
    const proof = bySymbol.get(record.forwardsTo);
    return alike(record, proof?.record) ? proof : undefined;
  };

  // A theorem that restates an earlier one has a proof of its own, which cites that.
  const named = new Set(theorems.map(({ serial }) => serial));
  const claimed = new Set<Proof>();
  for (const box of boxes) {
    const target = behind(box);
    const proof = target === undefined || (named.has(box.serial) && claimed.has(target)) ? start(box) : target;
    if (named.has(box.serial)) claimed.add(proof);
    bySymbol.set(box.serial, proof);
  }
  for (const theorem of theorems) {
    const target = behind(theorem);
    const boxed = bySymbol.get(theorem.serial);
    const isFree = target !== undefined && target.name === undefined && (target === boxed || !claimed.has(target));
    const proof = isFree ? target : start(theorem);
    proof.name = theorem.name;
    proof.attributes = theorem.attributes;
    bySymbol.set(terms.symbol(uri, theorem.name), proof);
    // A standard proof has its boxes inlined. Others cite the theorem by its serial all the same.
    const isStandard = [...theorem.cited].every((symbol) => entityOf(terms.symbolName(symbol).name).kind !== "box");
    if (boxed === undefined || (isStandard && boxed.name === undefined && alike(theorem, boxed.record)))
      bySymbol.set(theorem.serial, proof);
  }
  for (const [symbol, proof] of bySymbol) if (terms.symbolName(symbol).name !== proof.name) proof.serials.push(symbol);
  return { all, bySymbol };
}

/** Names each box after its statement. Further boxes of one statement are numbered. */
function boxNamer(terms: Terms): (box: Proved) => string {
  const fingerprint = fingerprinter(terms);
  const counts = new Map<string, number>();
  return ({ type }) => {
    const stem = (fingerprint(type) >>> 0).toString(36);
    const count = (counts.get(stem) ?? 0) + 1;
    counts.set(stem, count);
    return entityName("box", count === 1 ? stem : `${stem}_${count}`);
  };
}

/** A proof with a fault is dropped. What it cites is kept by name, since the theorem still rests on that. */
function addProof(builder: TheoryBuilder, proof: Proof, name: string, fault: Fault | undefined): void {
  const { terms } = builder;
  const { record, serials } = proof;
  const aliases = serials.map((symbol) => encodeStep(terms.symbolName(symbol).name)).join(" ");
  const citations = fault === undefined ? [] : [...record.cited, ...record.axioms].map((symbol) => terms.symbolName(symbol));
  const attributes = [
    ...(proof.name === undefined ? [{ key: PART, value: NONE }] : proof.attributes),
    ...(aliases === "" ? [] : [{ key: "alias", value: terms.literal(terms.symbol(PURE, "text"), aliases) }]),
    ...(record.unrecorded === undefined ? [] : [{ key: UNRECORDED, value: NONE }, ...fact(terms, "uses", record.unrecorded)]),
    ...(citations.length === 0 ? [] : fact(terms, "citations", citations)),
  ];
  if (fault !== undefined) builder.note(fault);
  const definiens = fault === undefined ? record.definiens : NONE;
  builder.add({ kind: "constant", name, type: record.type, definiens, opaque: definiens !== NONE, attributes }, TOP);
}

function missing(name: string): Fault {
  const serial = /^serial(\d+)\|box$/.exec(name)?.[1];
  const message =
    serial === undefined
      ? `its proof cites ${name}, which is not exported`
      : `proofs/${serial} is missing; export "*:proofs/**" too, from this session and those above it`;
  return { ...UNPROVED, message };
}
