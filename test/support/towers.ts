/** Dedukti texts with conversions that are short for our kernel, and endless or out of reach for one that unfolds every head. */

/** `f9 x` unfolds to a tree with 2⁵¹² leaves. */
export function tower(type, pair) {
  const floors = Array.from({ length: 9 }, (_, at) => `def f${at + 1} := x : ${type} => f${at} (f${at} x).`);
  return `def f0 := x : ${type} => ${pair} x x. ${floors.join(" ")}`;
}

export const TOWER = `N : Type. two : N -> N -> N. P : N -> Type. def same := x : N => x. ${tower("N", "two")}`;

/** `structure x` cannot be a variable in a cast, as the type of `zero` needs its carrier. */
export const PACKAGES = `
  Code : Type. T : Code -> Type. number : Code. zero : T number. class : Code -> Code. of : N -> T (class number).
  structures : Code. pack : A : Code -> T (class A) -> T structures.
  def carrier : T structures -> Code. [A] carrier (pack A _) --> A.
  def structure := x : N => pack number (of (f9 x)).
  Q : S : T structures -> T (carrier S) -> Type.
  thm t : x : N -> Q (structure x) zero -> Q (structure (same x)) zero := x : N => h : Q (structure x) zero => h.`;

/** A recursion that goes through a private symbol, as in the prelude `codes`. */
export const FIXPOINT = `
  N : Type. next : N -> N. two : N -> N -> N.
  private locked : ((N -> N) -> N -> N) -> N -> N.
  [F, n] locked F (next n) --> F (locked F) (next n).
  def fix : ((N -> N) -> N -> N) -> N -> N. [F] fix F --> locked F.
  def step : (N -> N) -> N -> N. [f, n] step f (next n) --> next (f n).
  def copy := fix step.`;

export const RECORDS = `
  N : Type. R : Type. def pair : (N -> N) -> (N -> N) -> R. def left : R -> N -> N. def right : R -> N -> N.
  [f] left (pair f _) --> f. [g] right (pair _ g) --> g. [r] pair (left r) (right r) --> r.
  P : R -> Type.
  thm t : r : R -> P r -> P (pair (x : N => left r x) (x : N => right r x)) := r : R => h : P r => h.`;
