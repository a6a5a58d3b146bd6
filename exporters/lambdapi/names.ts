/** Lambdapi's identifiers. Release 3.0.0 takes `{|b|}` for `b` and later ones do not, so no two names differ by the quotes alone. */
import { isQuoted, unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { fileName, type NameRules } from "../naming.ts";

const KEYWORDS = new Set(
  `abort admit admitted all_hyps apply as assert assertnot associative assume assumption begin builtin change coerce_rule commutative
  compute constant debug end eval fail first_hyp flag focus generalize have in induction inductive infix injective left let notation
  off on opaque open orelse postfix prefix print private proofterm protected prover prover_timeout quantifier refine reflexivity
  remove repeat require rewrite right rule search sequential set simplify solve symbol symmetry try type TYPE unif_rule verbose why3
  with _ ≔ → ≡ ↪ λ Π ⊢`.split(/\s+/),
);

/** Not a keyword, an integer, a debug flag or a metavariable, and without a character that ends a name. */
function isRegular(text: string): boolean {
  return (
    /^[^\s,;(){}[\]:.`"@$|/?][^\s,;(){}[\]:.`"@$|/]*$/u.test(text) &&
    !KEYWORDS.has(text) &&
    !/^(-?\d+|[+-]\p{Lowercase}+)$/u.test(text)
  );
}

/** What no quotes can hold, or `names.tsv` cannot. */
const UNWRITABLE = /\p{Cc}|\|(?=\})|^$/gu;

export const SYMBOL_NAMES: NameRules = {
  spell(name, suffix) {
    const text = unquoted(name).replace(UNWRITABLE, "_") + suffix;
    return isRegular(text) ? text : `{|${text}|}`;
  },
  isExact: (name) => !isQuoted(name) && name.search(UNWRITABLE) < 0,
};

/** Modules are never quoted: releases disagree on the file that a quoted path means. */
export function moduleName(name: string): string {
  const safe = fileName(name);
  return isRegular(safe) ? safe : `${safe}_`;
}
