/** Seeded operands for Coq's primitive operations, and what BigInt and doubles give for them, as assertions over the preludes. */
import fc from "fast-check";
import { OPERATIONS } from "../../logics/cic/kernel/arithmetic.ts";

const EDGE_INTS = [0n, 1n, 2n, 62n, 63n, 64n, (1n << 62n) - 1n, 1n << 62n, (1n << 63n) - 2n, (1n << 63n) - 1n];
const EDGE_MAGNITUDES = [0, Number.MIN_VALUE, 2 ** -1022 - Number.MIN_VALUE, 2 ** -1022, 0.5, 1, 3, Number.MAX_VALUE, Infinity];
const EDGE_FLOATS = [Number.NaN, ...EDGE_MAGNITUDES, ...EDGE_MAGNITUDES.map((magnitude) => -magnitude)];
const EDGES = { int: EDGE_INTS, float: EDGE_FLOATS, string: ["", "a", "ab", "b", "\x00", "\xffa"] };

/** Numbers of every length, and long runs of one bit, which make carries and ties. */
const ofWidth = (width) =>
  fc.oneof(
    fc.tuple(fc.bigInt(0n, (1n << width) - 1n), fc.bigInt(0n, width - 1n)).map(([number, shift]) => number >> shift),
    fc.bigInt(0n, (1n << width) - 1n),
    fc
      .array(fc.bigInt(0n, width), { maxLength: 4 })
      .map((places) => places.reduce((number, place) => number ^ ((1n << place) - 1n), 0n)),
  );

function floatOfFields([sign, exponent, fraction]) {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigUint64(0, (sign << 63n) | (exponent << 52n) | fraction);
  return bytes.getFloat64(0);
}

/** Exponents gather where sums round, and where products and quotients leave the normal range. */
const exponentField = fc.oneof(...[0n, 485n, 993n, 1505n, 1986n].map((least) => fc.bigInt(least, least + 60n)));
const RANDOM = {
  int: fc.oneof({ arbitrary: ofWidth(63n), weight: 4 }, fc.bigInt(0n, 9n), fc.bigInt(0n, 70n), fc.bigInt(1000n, 3200n)),
  float: fc.tuple(fc.bigInt(0n, 1n), exponentField, ofWidth(52n)).map(floatOfFields),
  string: fc.string({ unit: fc.constantFrom("a", "b", "\x00", "\xff"), maxLength: 12 }),
};

/** All the tuples of edge values if they are no more than `edges`, and otherwise a sample of them; and then random tuples. */
export function operandsOf(name, { edges, random }) {
  const { takes } = OPERATIONS.get(name);
  const sample = (arbitraries, numRuns) => fc.sample(fc.noBias(fc.tuple(...arbitraries)), { numRuns, seed: 63 });
  const all = takes.reduce((tuples, kind) => tuples.flatMap((tuple) => EDGES[kind].map((edge) => [...tuple, edge])), [[]]);
  const tuples = [
    ...(all.length <= edges ? all : sample([fc.constantFrom(...all)], edges).flat()),
    ...sample(
      takes.map((kind) => RANDOM[kind]),
      random,
    ),
  ];
  // A long string would have to be written out as the expected result.
  return name === "string_make" ? tuples.map(([count, byte]) => [count % 20n, byte]) : tuples;
}

const bits = (number) => (number === 0n ? "bits.end" : `(bits.b${number % 2n} ${bits(number / 2n)})`);

export const word = (number) => `(words.literal ${bits(BigInt(number))})`;

function float(number) {
  if (Number.isNaN(number)) return "doubles.nan";
  const sign = number < 0 || Object.is(number, -0) ? "bits.yes" : "bits.no";
  if (!Number.isFinite(number)) return `(doubles.infinity ${sign})`;
  let mantissa = Math.abs(number);
  let exponent = 2101n;
  for (; !Number.isInteger(mantissa); mantissa *= 2) exponent--;
  for (; mantissa >= 2 ** 53; mantissa /= 2) exponent++;
  return `(doubles.literal ${sign} ${bits(BigInt(mantissa))} ${bits(exponent)})`;
}

function tree(code, [first, ...others]) {
  if (first === undefined) return `(arrays.leaf ${code})`;
  const half = (parity) => others.filter((_, index) => index % 2 === parity);
  return `(arrays.node ${code} ${first} ${tree(code, half(0))} ${tree(code, half(1))})`;
}

export const array = (code, items, fallback) =>
  `(arrays.literal ${code} ${bits(BigInt(items.length))} ${tree(code, items)} ${fallback})`;

export function string(bytes) {
  const items = Array.from(bytes, (byte) => `(strings.byte ${bits(BigInt(byte.charCodeAt(0)))})`);
  return `(strings.literal ${bits(BigInt(bytes.length))} ${tree("strings.Byte", items)})`;
}

/** What the assertions mention. The results of inductive types are built with the constructors of one code, `Result`. */
export const HEADER = `#REQUIRE codes. #REQUIRE bits. #REQUIRE words. #REQUIRE doubles. #REQUIRE arrays. #REQUIRE strings.
Result : codes.Code.
${Array.from({ length: 9 }, (_, index) => `case${index} : codes.T Result.`).join(" ")}
carry0 : words.Word -> codes.T Result. carry1 : words.Word -> codes.T Result.
pair : words.Word -> words.Word -> codes.T Result. split : doubles.Float -> words.Word -> codes.T Result.
`;

/** The term that shows the result of a call, and the term that a datum is expected as. */
function sidesOf(call, gives, datum) {
  if (typeof gives === "string") return [call, scalar(datum)];
  const [index, ...fields] = datum;
  const matched = (match, branches) => [
    `(${match} Result ${call} ${branches.join(" ")})`,
    `(${[branches[index % branches.length], ...fields.map(scalar)].join(" ")})`,
  ];
  if (fields.length === 1) return matched("words.onCarry", ["carry0", "carry1"]);
  if (fields.length === 2)
    return gives[0][0] === "int" ? matched("words.onPair", ["pair"]) : matched("doubles.onSplit", ["split"]);
  const match = { 2: "words.onTruth", 3: "words.onOrder", 4: "doubles.onRelation", 9: "doubles.onClass" }[gives.length];
  return matched(
    match,
    gives.map((_, position) => `case${position}`),
  );
}

const scalar = (value) => ({ bigint: word, number: float, string })[typeof value](value);

/** A wrong result that is as near to the right one as can be. */
function nearMiss(datum) {
  if (typeof datum === "bigint") return datum ^ 1n;
  if (typeof datum === "string") return `${datum}\x00`;
  if (typeof datum === "number")
    return Number.isNaN(datum) ? 0 : OPERATIONS.get(datum > 0 ? "next_down" : "next_up").compute(datum);
  return datum.length === 1 ? [datum[0] + 1] : [...datum.slice(0, -1), nearMiss(datum.at(-1))];
}

/** For each tuple of operands, that the operation gives what it should, and that it does not give a near miss. */
export function assertionsOf(name, counts) {
  const { takes, gives, compute } = OPERATIONS.get(name);
  const kinds = [...takes, gives];
  const prelude = kinds.includes("string") ? "strings" : kinds.includes("float") ? "doubles" : "words";
  return operandsOf(name, counts).flatMap((operands) => {
    const call = `(${prelude}.${name} ${operands.map(scalar).join(" ")})`;
    const result = compute(...operands);
    return [
      `#ASSERT ${sidesOf(call, gives, result).join(" == ")}.`,
      `#ASSERTNOT ${sidesOf(call, gives, nearMiss(result)).join(" == ")}.`,
    ];
  });
}

/** Runs of `set` on an array that `make` has given, held against a plain array. */
export function arrayAssertions(numRuns) {
  const item = fc.integer({ min: 0, max: 8 }).map((index) => `case${index}`);
  const runs = fc.tuple(fc.nat(20), item, fc.array(fc.tuple(fc.nat(22), item), { maxLength: 12 }));
  return fc.sample(fc.noBias(runs), { numRuns, seed: 63 }).flatMap(([length, fallback, changes]) => {
    const items = Array(length).fill(fallback);
    let term = `(arrays.arraymake Result ${word(length)} ${fallback})`;
    for (const [index, value] of changes) {
      term = `(arrays.arrayset Result ${term} ${word(index)} ${value})`;
      if (index < length) items[index] = value;
    }
    return [
      `#ASSERT (arrays.arraycopy Result ${term}) == ${array("Result", items, fallback)}.`,
      `#ASSERTNOT ${term} == ${array("Result", [...items, fallback], fallback)}.`,
      `#ASSERT (arrays.arraylength Result ${term} Result carry0) == (carry0 ${word(length)}).`,
      `#ASSERT (arrays.arraydefault Result ${term}) == ${fallback}.`,
      ...[0, length, ...changes.map(([index]) => index)].map(
        (index) => `#ASSERT (arrays.arrayget Result ${term} ${word(index)}) == ${items[index] ?? fallback}.`,
      ),
    ];
  });
}
