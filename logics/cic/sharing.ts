/** Auxiliary definitions for Coq's terms. */
import { share } from "../../graph/sharing.ts";
import { APPLICATION, BINDING } from "../../graph/terms.ts";
import { attributeOf, type Theory } from "../../graph/theory.ts";
import { Cic } from "./syntax.ts";

export function withCicSharing(theory: Theory): Theory {
  const { terms } = theory;
  const cic = new Cic(terms);
  return share(theory, {
    abstraction: (name, domain, body) => cic.build({ kind: "abstraction", name, domain, body }),
    // A list, a binding inside a construct, and a construct that lacks parts are no terms.
    isDefinable(term) {
      if (terms.shape(term) !== APPLICATION) return terms.shape(term) !== BINDING || !cic.bindsValue(term);
      const arity = cic.arity(terms.head(term));
      return arity === 0 || terms.arguments(term).length >= arity;
    },
    bindsValue: (binding) => cic.bindsValue(binding),
    // An auxiliary definition would need the bound levels too.
    mayShare: (constant) => attributeOf(constant, "polymorphic") === undefined,
    spelling: (name) => name,
  });
}
