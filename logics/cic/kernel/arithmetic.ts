/**
 * The operations on machine integers, floats and strings, as the axioms of Coq's `Uint63`, `Sint63`, `FloatAxioms` and
 * `PrimStringAxioms` specify them. Where those leave a result open, it is the one that Coq computes. So is that of `a_sr` past
 * the width, which `asr_spec` gets wrong.
 */

/** A machine integer, a float, or a string, of which each character is one byte. */
export type Scalar = bigint | number | string;
export type ScalarKind = "int" | "float" | "string";

export const kindOf = (value: Scalar): ScalarKind =>
  typeof value === "bigint" ? "int" : typeof value === "number" ? "float" : "string";

/** A scalar, or a constructor by its position, followed by its fields. */
export type Datum = Scalar | readonly Datum[];

/** A primitive type; or an inductive type without indices, by the fields of each constructor. */
export type Kind = ScalarKind | readonly (readonly Kind[])[];

export interface Operation {
  readonly takes: readonly ScalarKind[];
  readonly gives: Kind;
  compute(...operands: Scalar[]): Datum;
}

const enumeration = (count: number): Kind => Array.from({ length: count }, () => []);
const BOOL = enumeration(2);
const CARRY: Kind = [["int"], ["int"]];
const TWO_INTS: Kind = [["int", "int"]];

const WIDTH = 63n;
const wrap = (value: bigint): bigint => BigInt.asUintN(63, value);
const signed = (value: bigint): bigint => BigInt.asIntN(63, value);
const bool = (holds: boolean): Datum => [holds ? 0 : 1];
const carry = (exact: bigint): Datum => [exact === wrap(exact) ? 0 : 1, wrap(exact)];
/** `Eq`, `Lt` or `Gt`, and for floats `FNotComparable`. */
const comparison = <Value>(x: Value, y: Value): Datum => [x === y ? 0 : x < y ? 1 : x > y ? 2 : 3];
const shiftLeft = (x: bigint, count: bigint): bigint => (count < WIDTH ? wrap(x << count) : 0n);
const shiftRight = (x: bigint, count: bigint): bigint => x >> (count < WIDTH ? count : WIDTH);
const bitLength = (x: bigint): bigint => (x === 0n ? 0n : BigInt(x.toString(2).length));

const onInts = (arity: number, gives: Kind, compute: (x: bigint, y: bigint, z: bigint) => Datum): Operation => ({
  takes: Array.from({ length: arity }, () => "int"),
  gives,
  compute,
});
const onFloats = (arity: number, gives: Kind, compute: (x: number, y: number) => Datum): Operation => ({
  takes: Array.from({ length: arity }, () => "float"),
  gives,
  compute,
});

const onStrings = (takes: readonly ScalarKind[], gives: Kind, compute: (...operands: never[]) => Datum): Operation => ({
  takes,
  gives,
  compute: compute as Operation["compute"],
});

export const MAXIMUM_STRING_LENGTH = 16_777_211;
const asLength = (count: bigint): number => Math.min(Number(count), MAXIMUM_STRING_LENGTH);

/** What `frshiftexp` adds to an exponent, to make it a machine integer. */
export const EXPONENT_SHIFT = 2101;
const SMALLEST_NORMAL = 2 ** -1022;
const bits = new DataView(new ArrayBuffer(8));

/** A finite float other than zero is `fraction * 2 ** exponent`, where the fraction's magnitude lies in [0.5, 1). */
function decompose(x: number): { fraction: number; exponent: number } {
  const scale = Math.abs(x) < SMALLEST_NORMAL ? 64 : 0;
  bits.setFloat64(0, x * powerOfTwo(scale));
  const high = bits.getUint16(0);
  bits.setUint16(0, (high & 0x800f) | (1022 << 4));
  return { fraction: bits.getFloat64(0), exponent: ((high >> 4) & 0x7ff) - 1022 - scale };
}

/** Exactly, for an exponent from -1022 to 1023. */
function powerOfTwo(exponent: number): number {
  const power = new DataView(new ArrayBuffer(8));
  power.setUint16(0, (exponent + 1023) << 4);
  return power.getFloat64(0);
}

/** `x * 2 ** exponent`, rounded once. */
export function scaled(x: number, exponent: number): number {
  if (x === 0 || !Number.isFinite(x)) return x;
  const { fraction, exponent: own } = decompose(x);
  const total = Math.max(-1200, Math.min(1200, own + exponent));
  const half = Math.trunc(total / 2);
  return fraction * powerOfTwo(half) * powerOfTwo(total - half);
}

function nextUp(x: number): number {
  if (Number.isNaN(x) || x === Number.POSITIVE_INFINITY) return x;
  if (x === 0) return Number.MIN_VALUE;
  bits.setFloat64(0, x);
  bits.setBigUint64(0, bits.getBigUint64(0) + (x > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

/** Normal, subnormal, zero and infinite, each positive and then negative; and last, not a number. */
function classify(x: number): Datum {
  if (Number.isNaN(x)) return [8];
  const magnitude = Math.abs(x);
  const pair = magnitude === Number.POSITIVE_INFINITY ? 6 : magnitude === 0 ? 4 : magnitude < SMALLEST_NORMAL ? 2 : 0;
  return [pair + Number(x < 0 || Object.is(x, -0))];
}

function shiftedExponent(x: number): Datum {
  if (x === 0 || !Number.isFinite(x)) return [0, x, 0n];
  const { fraction, exponent } = decompose(x);
  return [0, fraction, BigInt(exponent + EXPONENT_SHIFT)];
}

function divideWide(high: bigint, low: bigint, divisor: bigint): Datum {
  const dividend = (high << WIDTH) + low;
  return high < divisor ? [0, dividend / divisor, dividend % divisor] : [0, 0n, 0n];
}

/** By the names that a trace gives them. */
export const OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  Object.entries({
    add: onInts(2, "int", (x, y) => wrap(x + y)),
    sub: onInts(2, "int", (x, y) => wrap(x - y)),
    mul: onInts(2, "int", (x, y) => wrap(x * y)),
    div: onInts(2, "int", (x, y) => (y === 0n ? 0n : x / y)),
    rem: onInts(2, "int", (x, y) => (y === 0n ? x : x % y)),
    divs: onInts(2, "int", (x, y) => (y === 0n ? 0n : wrap(signed(x) / signed(y)))),
    rems: onInts(2, "int", (x, y) => (y === 0n ? x : wrap(signed(x) % signed(y)))),
    l_sl: onInts(2, "int", shiftLeft),
    l_sr: onInts(2, "int", shiftRight),
    a_sr: onInts(2, "int", (x, count) => (count < WIDTH ? wrap(signed(x) >> count) : 0n)),
    l_and: onInts(2, "int", (x, y) => x & y),
    l_or: onInts(2, "int", (x, y) => x | y),
    l_xor: onInts(2, "int", (x, y) => x ^ y),
    eq: onInts(2, BOOL, (x, y) => bool(x === y)),
    lt: onInts(2, BOOL, (x, y) => bool(x < y)),
    le: onInts(2, BOOL, (x, y) => bool(x <= y)),
    lts: onInts(2, BOOL, (x, y) => bool(signed(x) < signed(y))),
    les: onInts(2, BOOL, (x, y) => bool(signed(x) <= signed(y))),
    compare: onInts(2, enumeration(3), comparison),
    compares: onInts(2, enumeration(3), (x, y) => comparison(signed(x), signed(y))),
    addc: onInts(2, CARRY, (x, y) => carry(x + y)),
    subc: onInts(2, CARRY, (x, y) => carry(x - y)),
    addCarryC: onInts(2, CARRY, (x, y) => carry(x + y + 1n)),
    subCarryC: onInts(2, CARRY, (x, y) => carry(x - y - 1n)),
    mulc: onInts(2, TWO_INTS, (x, y) => [0, (x * y) >> WIDTH, wrap(x * y)]),
    diveucl: onInts(2, TWO_INTS, (x, y) => (y === 0n ? [0, 0n, x] : [0, x / y, x % y])),
    div21: onInts(3, TWO_INTS, divideWide),
    addMulDiv: onInts(3, "int", (count, x, y) => shiftLeft(x, count) | shiftRight(y, wrap(WIDTH - count))),
    head0: onInts(1, "int", (x) => WIDTH - bitLength(x)),
    tail0: onInts(1, "int", (x) => (x === 0n ? WIDTH : bitLength(x & -x) - 1n)),
    float_of_int: onInts(1, "float", (x) => Number(x)),

    fopp: onFloats(1, "float", (x) => -x),
    fabs: onFloats(1, "float", (x) => Math.abs(x)),
    fsqrt: onFloats(1, "float", (x) => Math.sqrt(x)),
    next_up: onFloats(1, "float", nextUp),
    next_down: onFloats(1, "float", (x) => -nextUp(-x)),
    fadd: onFloats(2, "float", (x, y) => x + y),
    fsub: onFloats(2, "float", (x, y) => x - y),
    fmul: onFloats(2, "float", (x, y) => x * y),
    fdiv: onFloats(2, "float", (x, y) => x / y),
    feq: onFloats(2, BOOL, (x, y) => bool(x === y)),
    flt: onFloats(2, BOOL, (x, y) => bool(x < y)),
    fle: onFloats(2, BOOL, (x, y) => bool(x <= y)),
    fequal: onFloats(2, BOOL, (x, y) => bool(Object.is(x, y))),
    fcompare: onFloats(2, enumeration(4), comparison),
    fclassify: onFloats(1, enumeration(9), classify),
    normfr_mantissa: onFloats(1, "int", (x) => (Math.abs(x) >= 0.5 && Math.abs(x) < 1 ? BigInt(scaled(Math.abs(x), 53)) : 0n)),
    frshiftexp: onFloats(1, [["float", "int"]], shiftedExponent),
    ldshiftexp: {
      takes: ["float", "int"],
      gives: "float",
      compute: (x, exponent) => scaled(x as number, Number(exponent) - EXPONENT_SHIFT),
    },

    string_make: onStrings(["int", "int"], "string", (count: bigint, byte: bigint) =>
      String.fromCharCode(Number(byte & 255n)).repeat(asLength(count)),
    ),
    string_length: onStrings(["string"], "int", (bytes: string) => BigInt(bytes.length)),
    string_get: onStrings(["string", "int"], "int", (bytes: string, at: bigint) => BigInt(bytes.charCodeAt(asLength(at)) || 0)),
    string_sub: onStrings(["string", "int", "int"], "string", (bytes: string, from: bigint, count: bigint) =>
      bytes.slice(asLength(from), asLength(from) + asLength(count)),
    ),
    string_cat: onStrings(["string", "string"], "string", (left: string, right: string) =>
      (left + right).slice(0, MAXIMUM_STRING_LENGTH),
    ),
    string_compare: onStrings(["string", "string"], enumeration(3), comparison),
  } satisfies Record<string, Operation>),
);
