/** Equations from "Impredicativity, Cumulativity and Product Covariance in the Logical Framework Dedukti", over data/preludes/lifts.dk. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./workspace.ts";

const n = (level) => (level === 0 ? "s0" : `(next ${n(level - 1)})`);
const joint = (domain, codomain) => (codomain === 0 ? 0 : Math.max(domain, codomain));
const up = (from, to, type) => (from === to ? type : `(up ${n(to - 1)} empty ${up(from, to - 1, type)})`);
const pi = (a, b, domain, codomain) => `(pi s0 ${n(a)} ${n(b)} ${domain} (x : El ${n(a)} ${domain} => ${codomain}))`;

const LEVELS = [0, 1, 2, 3];
const reflection = LEVELS.flatMap((a) =>
  LEVELS.flatMap((b) => {
    const [A, B] = [`A${a}`, `(B${a}${b} x)`];
    const plain = pi(a, b, A, B);
    return [
      `B${a}${b} : El ${n(a)} ${A} -> U ${n(b)}.`,
      `#ASSERT ${pi(a + 1, b, up(a, a + 1, A), B)} == ${up(joint(a, b), joint(a + 1, b), plain)}.`,
      `#ASSERT ${pi(a, b + 1, A, up(b, b + 1, B))} == ${up(joint(a, b), joint(a, b + 1), plain)}.`,
    ];
  }),
);

const over = (level, domain) => `(extend ${n(level)} ${domain} (x : El ${n(level)} ${domain} => empty))`;
const [plain, lifted] = [over(1, "A1"), over(2, up(1, 2, "A1"))];

export const LIFT_EQUATIONS = `${readFileSync(join(ROOT, "data/preludes/lifts.dk"), "utf8")}
${LEVELS.map((level) => `A${level} : U ${n(level)}.`).join("\n")}
(; Proposition 3. ;)
${reflection.join("\n")}

(; Section 3: a variable of nat -> Prop, used at nat -> Type. ;)
def covariant (f : El ${n(1)} A1 -> U s0) : El ${n(1)} A1 -> U ${n(1)} := up s0 ${plain} f.
v : El ${n(1)} A1.
#ASSERT El ${n(1)} (covariant B10 v) == El s0 (B10 v).

(; Figure 3: each critical pair, by its two reducts. ;)
#ASSERT (x : El ${n(1)} A1 => up s0 empty (B10 x)) v == up s0 empty ((x : El ${n(1)} A1 => B10 x) v).
#ASSERT (x : El ${n(2)} ${up(1, 2, "A1")} => up s0 empty (B10 x)) == up s0 ${plain} (x : El ${n(1)} A1 => B10 x).
#ASSERT up s0 empty (B10 v) == up s0 ${plain} B10 v.
#ASSERT (El ${n(2)} ${up(1, 2, "A1")} -> Family empty s0) == Family ${plain} s0.
(; And by its peak. ;)
#ASSERT up s0 ${plain} (x : El ${n(1)} A1 => B10 x) v == up s0 empty (B10 v).
#ASSERT up s0 ${lifted} (x : El ${n(1)} A1 => B10 x) == (x : El ${n(1)} A1 => up s0 empty (B10 x)).
#ASSERT up s0 ${lifted} B10 v == up s0 empty (B10 v).
#ASSERT Family ${lifted} s0 == (El ${n(1)} A1 -> U s0).

(; Section 7.1. ;)
#ASSERT El ${n(3)} ((x : U ${n(2)} => up ${n(2)} empty x) (univ s0)) == U s0.

(; Section 9: there is no η. ;)
#ASSERTNOT up s0 ${plain} B10 == (x : El ${n(1)} A1 => up s0 empty (B10 x)).
`;
