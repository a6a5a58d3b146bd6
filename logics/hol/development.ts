/** A theory that is being made through the kernel. It knows the declarations of other theories as far as it is told them. */
import { InputError } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Attribute, Constant } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import { Kernel, type Theorem } from "./kernel.ts";
import { ABSTRACTS, fact, REPRESENTS, type Sequent, WITNESS } from "./syntax.ts";

export interface Named {
  readonly module: ModuleUri;
  readonly name: string;
  /** That of a type operator or a constant in OpenTheory. */
  readonly spelling?: string;
  readonly attributes?: readonly Attribute[];
}

export const marks = (...keys: string[]): Attribute[] => keys.map((key) => ({ key, value: NONE }));

export class Development {
  readonly kernel: Kernel;
  /** It is told each declaration, of any theory, after all that this needs. */
  onDeclared: (symbol: Term, constant: Constant) => void = () => {};
  private readonly declared = new Map<Term, Constant>();

  /** `load` gives the declarations that have not been made here. */
  constructor(load?: (symbol: Term, kernel: Kernel) => Constant | undefined) {
    this.kernel = new Kernel((symbol) => {
      const constant = this.declared.get(symbol) ?? load?.(symbol, this.kernel);
      if (constant === undefined) throw new InputError(`${this.kernel.terms.symbolName(symbol).name} is not declared`);
      this.declared.set(symbol, constant);
      return constant;
    });
  }

  /** An undefined constant may have `NONE` as its type, and then occurs at any. */
  declare({ module, name, spelling, attributes = [] }: Named, type: Term, definiens = NONE): Term {
    const { terms, hol } = this.kernel;
    const symbol = terms.symbol(module, name);
    const opaque = definiens !== NONE && hol.kindOf({ type }) === "theorem";
    const constant: Constant = {
      kind: "constant",
      name,
      type,
      definiens,
      opaque,
      attributes: [...fact(terms, "spelling", spelling), ...attributes],
    };
    if (type !== NONE) this.kernel.checkDeclaration(symbol, constant);
    this.declared.set(symbol, constant);
    this.onDeclared(symbol, constant);
    return symbol;
  }

  declareType(named: Named, parameters: readonly Term[]): Term {
    return this.declare(named, this.kernel.terms.apply(this.kernel.hol.type, parameters));
  }

  define(named: Named, definiens: Term): Term {
    return this.declare(named, this.kernel.typing.typeOf(definiens), definiens);
  }

  /** A theorem; or without a proof, an assumption. It gives the citation. */
  state(named: Named, sequent: Sequent | Theorem): Theorem {
    return this.kernel.cite(this.declare(named, this.kernel.hol.statement(sequent), "proof" in sequent ? sequent.proof : NONE));
  }

  /** A theorem that some theory has declared, or will, with this statement. */
  cite({ module, name }: Named, sequent: Sequent): Theorem {
    const { terms, hol } = this.kernel;
    const symbol = terms.symbol(module, name);
    if (!this.declared.has(symbol))
      this.declared.set(symbol, {
        kind: "constant",
        name,
        type: hol.statement(sequent),
        definiens: NONE,
        opaque: false,
        attributes: [],
      });
    return this.kernel.cite(symbol);
  }

  /** The type of those `x` with `P x`, given `witness`, the citation of `⊢ P t`. */
  defineType(
    named: Named,
    parameters: readonly Term[],
    witness: Theorem,
    abs: Named,
    rep: Named,
  ): { type: Term; abs: Term; rep: Term } {
    const { terms, hol, typing } = this.kernel;
    const having = (own: Named, ...more: Attribute[]): Named => ({ ...own, attributes: [...(own.attributes ?? []), ...more] });
    const morphisms = fact(terms, "morphisms", [abs.spelling!, rep.spelling!]);
    const type = this.declareType(having(named, { key: WITNESS, value: witness.proof }, ...morphisms), parameters);
    const [old, defined] = [typing.typeOf(terms.argument(witness.conclusion)), terms.apply(type, parameters)];
    return {
      type,
      abs: this.declare(having(abs, { key: ABSTRACTS, value: type }), hol.fun(old, defined)),
      rep: this.declare(having(rep, { key: REPRESENTS, value: type }), hol.fun(defined, old)),
    };
  }
}
