/** Choice and description as one constant and one axiom for each type, since the provers at hand do not read the binders. */
import type { Term } from "../../graph/terms.ts";
import type { Constant } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import type { Dhol } from "../../logics/dhol/syntax.ts";
import { MADE } from "./declarations.ts";
import type { Names } from "./names.ts";

export class ChoiceConstants {
  private readonly dhol: Dhol;
  private readonly uri: ModuleUri;
  private readonly names: Names;
  private readonly made = new Map<Term, readonly [symbol: Constant, axiom: Constant]>();
  private used: Constant[] = [];

  constructor(dhol: Dhol, uri: ModuleUri, names: Names) {
    this.dhol = dhol;
    this.uri = uri;
    this.names = names;
  }

  applied(binder: string, type: Term, predicate: Term): Term {
    const { dhol } = this;
    const { terms } = dhol;
    const key = dhol.form(binder, type);
    if (!this.made.has(key)) {
      const name = this.names.fresh(binder === "@+" ? "choice" : "description", "operator", `${this.made.size + 1}`);
      const symbol = terms.symbol(this.uri, name);
      const x = terms.variable(0);
      const p = terms.variable(1);
      const predicates = dhol.arrow(type, dhol.bool);
      const law =
        binder === "@+"
          ? dhol.bind(
              "!",
              "P",
              predicates,
              dhol.bind(
                "!",
                "X",
                type,
                dhol.implies(terms.application(p, x), terms.application(p, terms.application(symbol, p))),
              ),
            )
          : dhol.bind(
              "!",
              "X",
              type,
              dhol.form("@=", type, terms.application(symbol, dhol.bind("^", "Y", type, dhol.form("@=", type, x, p))), x),
            );
      this.made.set(key, [
        dhol.symbolDeclaration(name, dhol.arrow(predicates, type), MADE),
        dhol.formulaDeclaration(this.names.fresh(name, "law"), "axiom", law, MADE),
      ]);
    }
    this.used.push(...this.made.get(key)!);
    return terms.application(terms.symbol(this.uri, this.made.get(key)![0].name), predicate);
  }

  /** The declarations that have been needed since the last call. */
  take(): Constant[] {
    return this.used.splice(0);
  }
}
