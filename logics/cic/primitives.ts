/**
 * How Coq's primitives compute in `Reduction`, for the types that depend on them. The arithmetic is the kernel's. An array that
 * `make`, `set` or `copy` gives stays as that application, which `get`, `length` and `default` see through: it may be huge.
 */
import { NONE, type Term } from "../../graph/terms.ts";
import type { Entry, Environment } from "./environment.ts";
import { type Datum, kindOf, OPERATIONS, type Scalar, type ScalarKind } from "./kernel/arithmetic.ts";
import { PRIMITIVE_TYPES } from "./kernel/primitive-types.ts";
import { BYTES_IN_A_STEP, MAXIMUM_ARRAY_LENGTH } from "./kernel/primitives.ts";
import { LITERAL_PARSERS } from "./kernel/reading.ts";
import { spellString } from "./strings.ts";

/** An array whose length is known. */
interface KnownArray {
  readonly length: number;
  readonly fallback: Term;
  /** The item at an index below the length. */
  itemAt(index: number): Term;
}

export class PrimitiveReduction {
  private readonly environment: Environment;
  private readonly normal: (term: Term) => Term;

  /** `normal` gives weak head normal forms. */
  constructor(environment: Environment, normal: (term: Term) => Term) {
    this.environment = environment;
    this.normal = normal;
  }

  /** What a primitive gives for its operands, or `NONE` if it is stuck. */
  step(entry: Entry, operands: readonly Term[]): Term {
    const operation = OPERATIONS.get(entry.primitive ?? "");
    if (operation === undefined) return this.stepOnArray(entry, operands);
    if (operands.length !== operation.takes.length) return NONE;
    const scalars: Scalar[] = [];
    for (const [position, kind] of operation.takes.entries()) {
      const scalar = this.scalar(operands[position]!, kind);
      if (scalar === undefined) return NONE;
      scalars.push(scalar);
    }
    return this.embedded(operation.compute(...scalars), this.applied(entry.type, operands));
  }

  private stepOnArray({ primitive, type }: Entry, operands: readonly Term[]): Term {
    const { terms } = this.environment;
    const isObserver = primitive === "arrayget" || primitive === "arraydefault" || primitive === "arraylength";
    const array = isObserver && operands.length >= 2 ? this.array(operands[1]!) : undefined;
    if (array === undefined) return NONE;
    if (primitive === "arraylength") return this.embedded(BigInt(array.length), this.applied(type, operands));
    if (primitive === "arraydefault") return terms.apply(array.fallback, operands.slice(2));
    const index = this.index(operands[2]);
    if (index === undefined) return NONE;
    return terms.apply(index < array.length ? array.itemAt(index) : array.fallback, operands.slice(3));
  }

  private array(term: Term): KnownArray | undefined {
    const { environment } = this;
    environment.budget.spend();
    const normal = this.normal(term);
    const view = environment.cic.view(normal);
    if (view.kind === "array")
      return { length: view.elements.length, fallback: view.default, itemAt: (index) => view.elements[index]! };
    const [, first, second, third] = environment.terms.arguments(normal);
    switch (environment.atHead(normal)?.primitive) {
      case "arraymake": {
        const length = this.index(first);
        if (length === undefined || second === undefined) return undefined;
        return { length: Math.min(length, MAXIMUM_ARRAY_LENGTH), fallback: second, itemAt: () => second };
      }
      case "arrayset": {
        const changed = this.index(second);
        const before = changed === undefined ? undefined : this.array(first!);
        if (before === undefined || third === undefined) return undefined;
        return { ...before, itemAt: (index) => (index === changed ? third : before.itemAt(index)) };
      }
      case "arraycopy":
        return first === undefined ? undefined : this.array(first);
      default:
        return undefined;
    }
  }

  private index(term: Term | undefined): number | undefined {
    const scalar = term === undefined ? undefined : this.scalar(term, "int");
    return scalar === undefined ? undefined : Number(scalar);
  }

  private scalar(term: Term, kind: ScalarKind): Scalar | undefined {
    const view = this.environment.cic.view(this.normal(term));
    const scalar = view.kind === kind ? LITERAL_PARSERS[kind](view.value) : undefined;
    if (scalar !== undefined) this.spendOn(scalar);
    return scalar;
  }

  /** A string that is read or made counts by its length, so that the budget bounds the time and the memory that it takes. */
  private spendOn(scalar: Scalar): void {
    if (typeof scalar !== "string") return;
    for (let counted = 0; counted < scalar.length; counted += BYTES_IN_A_STEP) this.environment.budget.spend();
  }

  /** A datum as a value of the given type, or `NONE` if it is none. */
  private embedded(datum: Datum, type: Term): Term {
    if (type === NONE) return NONE;
    const { environment } = this;
    const { terms, cic } = environment;
    const family = this.normal(type);
    if (typeof datum !== "object") {
      this.spendOn(datum);
      const kind = kindOf(datum);
      return isPrimitiveType(environment, family, kind) ? cic.build({ kind, value: spellScalar(datum), type: family }) : NONE;
    }
    const [index, ...fields] = datum;
    const entry = environment.atHead(family);
    const label = entry?.inductive?.constructors[index as number];
    if (entry === undefined || label === undefined) return NONE;
    const chosen = environment.sibling(entry, label);
    const operands = [...terms.arguments(family)];
    for (const field of fields) {
      const product = this.product(this.applied(chosen.type, operands));
      const value = product === NONE ? NONE : this.embedded(field, terms.domain(product));
      if (value === NONE) return NONE;
      operands.push(value);
    }
    return terms.apply(chosen.symbol, operands);
  }

  /** The type of an application, given that of its head; or `NONE`. */
  private applied(type: Term, operands: readonly Term[]): Term {
    const { terms, substitution } = this.environment;
    return operands.reduce((rest, operand) => {
      const product = this.product(rest);
      return product === NONE ? NONE : substitution.instantiate(terms.body(product), [operand]);
    }, type);
  }

  private product(type: Term): Term {
    return type !== NONE && this.environment.cic.view(this.normal(type)).kind === "product" ? this.normal(type) : NONE;
  }
}

/** Whether a term in weak head normal form is the given primitive type. */
export function isPrimitiveType(environment: Environment, type: Term, kind: ScalarKind): boolean {
  const entry = environment.atHead(type);
  return entry?.symbol === type && entry.primitive === PRIMITIVE_TYPES[kind];
}

/** The sign of a float, and the magnitude of a finite one as `mantissa * 2 ** exponent`, with a mantissa that is odd or 0. */
export function binaryParts(value: number): { isNegative: boolean; mantissa: bigint; exponent: number } {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setFloat64(0, value);
  const pattern = bytes.getBigUint64(0);
  const field = Number(BigInt.asUintN(11, pattern >> 52n));
  let mantissa = BigInt.asUintN(52, pattern) + (field === 0 ? 0n : 1n << 52n);
  let exponent = Math.max(field, 1) - 1075;
  for (; mantissa !== 0n && mantissa % 2n === 0n; mantissa /= 2n) exponent++;
  return { isNegative: pattern >> 63n === 1n, mantissa, exponent };
}

/** A text that `LITERAL_PARSERS` reads as the scalar. */
function spellScalar(scalar: Scalar): string {
  if (typeof scalar === "bigint") return `${scalar}`;
  if (typeof scalar === "string") return spellString(scalar);
  if (Number.isNaN(scalar)) return "nan";
  if (!Number.isFinite(scalar)) return scalar > 0 ? "infinity" : "neg_infinity";
  const { isNegative, mantissa, exponent } = binaryParts(scalar);
  const digits = mantissa.toString(16).padStart(14, "0");
  return `${isNegative ? "-" : ""}0x${digits[0]}.${digits.slice(1)}p${exponent + 52}`;
}
