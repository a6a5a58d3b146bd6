/**
 * The `overloading` stage, from Isabelle/HOL to the HOL of OpenTheory. The meta level merges with the object level, definitions and
 * typedefs become real ones, and classes and overloading go by passing dictionaries. What cannot be proved stays an assumption.
 */
import { InputError } from "../../graph/problem.ts";
import { headerPosition, scopesOf } from "../../graph/scopes.ts";
import { NONE } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERATED, GENERIC, type Theory } from "../../graph/theory.ts";
import { baseTheory } from "../../logics/hol/base.ts";
import { marks } from "../../logics/hol/development.ts";
import { requireProves } from "../../logics/hol/replay.ts";
import { HIDDEN, HOL } from "../../logics/hol/syntax.ts";
import { NO_PROOF } from "../../logics/pure/checker.ts";
import { DEFINES, entityOf, PURE, TYPEDEF, UNRECORDED } from "../../logics/pure/syntax.ts";
import type { Stage, StageContext, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { proveAxiom } from "./axioms.ts";
import { Library } from "./library.ts";

export const overloading: Stage = {
  name: "overloading",
  description: "takes Isabelle/HOL to higher-order logic, without classes and overloading",
  logics: { [PURE]: HOL },
  drops: GENERIC,
  optional: false,
  needsCheck: false,
  prelude: baseTheory,
  translate,
};

function translate(source: Theory, { find, settings }: StageContext): Translation | undefined {
  const root = scopesOf(source).opened.get(headerPosition(source));
  if (root === undefined) return undefined;
  const library = new Library(source, find, settings.budget);
  const out = new TranslationBuilder({ ...source, terms: library.kernel.terms });
  library.development.onDeclared = (symbol, constant) => {
    if (library.kernel.terms.symbolName(symbol).module === source.uri) out.add(constant, root.names.get(library.current)!);
  };
  for (const position of root.members) {
    const declared = source.declarations[position]!;
    if (declared.kind !== "constant") continue;
    const { kind } = entityOf(declared.name);
    library.budget.begin();
    library.current = declared.name;
    out.attempt(position, "constant", declared.name, () => {
      if (kind !== "type" && kind !== "const") return state(library, declared, out);
      const image = declared.definiens === NONE && library.constants.outcomeOf(source.terms.symbol(source.uri, declared.name));
      if (image instanceof InputError) throw image;
    });
  }
  return out.finish(HOL);
}

function state(library: Library, declared: Constant, out: TranslationBuilder): void {
  const { development, kernel, home, conversion } = library;
  const { name, type, definiens } = declared;
  const [reader, { kind }] = [library.readerFor(home), entityOf(name)];
  const opened = reader.opened(type);
  const statement = kernel.hol.statement(reader.sequentOf(name, opened));
  const named = { module: home.uri, name, attributes: kind === "box" ? marks(HIDDEN, GENERATED) : [] };
  kernel.checkDeclaration(NONE, { ...declared, type: statement });
  try {
    const proved =
      kind === "axiom"
        ? proveAxiom(library, home.terms.symbol(home.uri, name), opened)
        : definiens === NONE
          ? undefined
          : reader.proveAsStated(definiens, opened);
    const open = proved && conversion.convert(proved, opened.conclusion);
    const theorem = open && (kind === "box" ? open : reader.close(open, reader.closure(opened)));
    if (theorem !== undefined) requireProves(kernel, theorem, statement);
    else if (attributeOf(declared, DEFINES) !== undefined || attributeOf(declared, TYPEDEF) !== undefined)
      throw new InputError(
        "HOL cannot make it a definition: its constant is not defined once, or its type depends on a class operation",
      );
    development.declare(named, statement, theorem?.proof ?? NONE);
    if (attributeOf(declared, UNRECORDED) !== undefined) out.blame(NO_PROOF);
    else if (theorem === undefined && kind === "axiom")
      out.blame({ severity: "warning", message: "this axiom stays an assumption of the package" });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    development.declare(named, statement);
    out.blame({ severity: "error", message: error.message, statementHolds: true });
  }
}
