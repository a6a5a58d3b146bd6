/** Classical natural deduction under names of its own, and seeded proofs in it. */
import fc from "fast-check";

export const CONSTRUCTIVE = `Sort : Type. Form : Type. def Tm : Sort -> Type. def Pf : Form -> Type.
  bool : Sort. [] Tm bool --> Form.
  fn : Sort -> Sort -> Sort. [a, b] Tm (fn a b) --> Tm a -> Tm b.
  to : Form -> Form -> Form. vel : Form -> Form -> Form. et : Form -> Form -> Form. non : Form -> Form. absurd : Form.
  every : a : Sort -> (Tm a -> Form) -> Form.
  toI : p : Form -> q : Form -> (Pf p -> Pf q) -> Pf (to p q).
  toE : p : Form -> q : Form -> Pf (to p q) -> Pf p -> Pf q.
  nonI : p : Form -> (Pf p -> Pf absurd) -> Pf (non p).
  nonE : p : Form -> Pf (non p) -> Pf p -> Pf absurd.
  efq : Pf absurd -> p : Form -> Pf p.
  etI : p : Form -> Pf p -> q : Form -> Pf q -> Pf (et p q).
  etL : p : Form -> q : Form -> Pf (et p q) -> Pf p.
  etR : p : Form -> q : Form -> Pf (et p q) -> Pf q.
  velL : p : Form -> Pf p -> q : Form -> Pf (vel p q).
  velR : p : Form -> q : Form -> Pf q -> Pf (vel p q).
  velE : p : Form -> q : Form -> Pf (vel p q) -> r : Form -> (Pf p -> Pf r) -> (Pf q -> Pf r) -> Pf r.
  everyI : a : Sort -> p : (Tm a -> Form) -> (x : Tm a -> Pf (p x)) -> Pf (every a p).
  everyE : a : Sort -> p : (Tm a -> Form) -> Pf (every a p) -> x : Tm a -> Pf (p x).
`;
export const CLASSICAL = `${CONSTRUCTIVE}  tertium : p : Form -> Pf (vel p (non p)).\n`;

export const THEOREMS = `
  thm stable (p : Form) (h : Pf (non (non p))) : Pf p := velE p (non p) (tertium p) p (x => x) (n => efq (nonE (non p) h n) p).
  thm self (p : Form) : Pf (to p p) := toI p p (x => x).
  thm decided : Pf (every bool (p => vel p (non p))) := everyI bool (p => vel p (non p)) tertium.
  point : Sort. here : Tm point. near : Tm point -> Form. anywhere : Pf (every point near).
  thm close : Pf (near here) := everyE point near anywhere here.
  same : Tm point -> Tm point -> Form.
  [x, y] Pf (same x y) --> P : (Tm point -> Form) -> Pf (P x) -> Pf (P y).
  thm refl (x : Tm point) : Pf (same x x) := P => h => h.
  thm flip (x : Tm point) (y : Tm point) (e : Pf (same x y)) : Pf (same y x) := e (z => same z x) (refl x).
`;

/** Formulas with their proofs, over `THEOREMS`. */
export const proofs = fc.letrec((tie) => {
  const one = (make) => tie("proof").map(([p, x]) => make(`(${p})`, `(${x})`));
  const two = (make) => fc.tuple(tie("proof"), tie("proof")).map((parts) => make(...parts.flat().map((part) => `(${part})`)));
  return {
    proof: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(["near here", "close"], ["every point near", "anywhere"], ["same here here", "refl here"]),
      one((p) => [`vel ${p} (non ${p})`, `tertium ${p}`]),
      one((p, x) => [p, `stable ${p} (nonI (non ${p}) (n => nonE ${p} n ${x}))`]),
      one((p, x) => [`every bool (q => to q ${p})`, `everyI bool (q => to q ${p}) (q => toI q ${p} (h => ${x}))`]),
      one((p, x) => [p, `flip here here (refl here) (z => ${p}) ${x}`]),
      two((p, x, q, y) => [`et ${p} ${q}`, `etI ${p} ${x} ${q} ${y}`]),
      two((p, x, q, y) => [q, `toE ${p} ${q} (toI ${p} ${q} (h => ${y})) ${x}`]),
    ),
  };
}).proof;

export const sampled = (count) =>
  fc
    .sample(proofs, { seed: 15, numRuns: count })
    .map(([formula, proof], at) => `thm random${at} : Pf (${formula}) := ${proof}.\n`)
    .join("");
