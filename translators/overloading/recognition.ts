/**
 * Which symbols of a library are the primitives of Pure and of Isabelle/HOL. One that only has the name of such a primitive is an
 * ordinary symbol: to give it the meaning that it has in HOL would change every statement about it.
 */
import { scopesOf } from "../../graph/scopes.ts";
import { BINDING, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Theory } from "../../graph/theory.ts";
import { DEFINES, entityName, type Pure, TYPEDEF } from "../../logics/pure/syntax.ts";
import { textOf, VOCABULARY, type Word } from "../../logics/pure/vocabulary.ts";
import type { Library } from "./library.ts";

export class Recognition {
  private readonly library: Library;
  private readonly known = new Map<Term, boolean>();

  constructor(library: Library) {
    this.library = library;
  }

  /** The key of a symbol in the vocabulary, if it is declared and defined as that says, and so is all that it is made of. */
  wordOf(symbol: Term): string | undefined {
    const key = this.library.keyOf(symbol);
    const word = VOCABULARY.get(key);
    if (word === undefined) return undefined;
    if (!this.known.has(symbol)) {
      // Its own definition mentions it.
      this.known.set(symbol, true);
      this.known.set(symbol, this.isAsStated(symbol, word));
    }
    return this.known.get(symbol) ? key : undefined;
  }

  private isAsStated(symbol: Term, word: Word): boolean {
    const { library } = this;
    const { source } = library;
    const { unit, constant } = library.declarationOf(symbol);
    if (textOf(source, constant.type) !== word.type) return false;
    // A gap keeps its name, so an axiom that this run is not about still counts.
    const names = scopesOf(unit).modules.get(unit.uri)!.names;
    if (!(word.axioms ?? []).every((axiom) => names.has(entityName("axiom", axiom)))) return false;
    const equations = this.definitionsOf(unit, symbol).map((axiom) => conclusionOf(library.pure, library.copy(axiom.type, unit)));
    if (equations.some((equation) => textOf(source, equation) !== word.definition)) return false;
    const mayBeLeftOut = unit.declarations.some((each) => each.kind === "gap" && each.name.endsWith(entityName("axiom", "")));
    if (word.definition !== undefined && equations.length === 0 && !mayBeLeftOut) return false;
    const parts = library.finder.symbolsOf([constant.type, ...equations]);
    return parts.every((part) => part === library.pure.type || this.wordOf(part) !== undefined);
  }

  /** The axioms of a theory that are listed as a definition or a typedef of a symbol. */
  private definitionsOf(unit: Theory, symbol: Term): Constant[] {
    const { library } = this;
    return unit.declarations.filter((axiom): axiom is Constant => {
      const listed = axiom.kind === "constant" ? (attributeOf(axiom, DEFINES) ?? attributeOf(axiom, TYPEDEF)) : undefined;
      return listed !== undefined && library.finder.symbolsOf([library.copy(listed, unit)]).includes(symbol);
    });
  }
}

/** A statement without its type variables and its variables. */
function conclusionOf(pure: Pure, statement: Term): Term {
  const { terms } = pure;
  let { body } = pure.open(statement);
  while (pure.isBinary(body, pure.all) && terms.shape(terms.argument(body)) === BINDING) body = terms.body(terms.argument(body));
  return body;
}
