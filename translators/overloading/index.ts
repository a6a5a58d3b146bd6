/**
 * The `overloading` stage, from Isabelle/HOL to the HOL of OpenTheory. The meta level merges with the object level, definitions and
 * typedefs become real ones, and classes and overloading go by passing dictionaries. What cannot be proved stays an assumption.
 */

import { type Finding, InputError } from "../../graph/problem.ts";
import { headerPosition, scopesOf } from "../../graph/scopes.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERATED, type Theory } from "../../graph/theory.ts";
import { baseTheory } from "../../logics/hol/base.ts";
import { marks } from "../../logics/hol/development.ts";
import type { Theorem } from "../../logics/hol/kernel.ts";
import { requireProves } from "../../logics/hol/replay.ts";
import { HIDDEN, HOL } from "../../logics/hol/syntax.ts";
import { NO_PROOF } from "../../logics/pure/checker.ts";
import { judgeDefinitions } from "../../logics/pure/definitions.ts";
import { DEFINES, entityOf, TYPEDEF, UNRECORDED } from "../../logics/pure/syntax.ts";
import type { Stage, StageContext, Translation } from "../stage.ts";
import { HOL_SYMBOL } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { proveAxiom } from "./axioms.ts";
import { Library } from "./library.ts";
import { manifest } from "./manifest.ts";
import type { Opened } from "./reader.ts";

export const overloading: Stage = {
  ...manifest,
  certificates: { symbol: HOL_SYMBOL },
  prelude: baseTheory,
  translate,
};

function translate(source: Theory, { find, settings }: StageContext): Translation | undefined {
  const root = scopesOf(source).opened.get(headerPosition(source));
  if (root === undefined) return undefined;
  const library = new Library(source, find, settings.budget);
  const out = new TranslationBuilder({ ...source, terms: library.kernel.terms });
  library.development.onDeclared = (symbol, constant) => {
    if (library.kernel.terms.symbolName(symbol).module !== source.uri) return;
    out.add(constant, root.names.get(library.current)!);
    if (library.kernel.hol.kindOf(constant) !== "theorem") out.certify("symbol");
  };
  for (const position of root.members) {
    const declared = source.declarations[position]!;
    if (declared.kind !== "constant") continue;
    const { kind } = entityOf(declared.name);
    library.budget.begin();
    library.current = declared.name;
    out.attempt(position, "constant", declared.name, () => {
      if (kind !== "type" && kind !== "const") return state(library, position, out);
      const image = declared.definiens === NONE && library.constants.outcomeOf(source.terms.symbol(source.uri, declared.name));
      if (image instanceof InputError) throw image;
    });
  }
  return out.finish(HOL);
}

/** What becomes of a statement: its proof, or else what is to be said of its being assumed. */
interface Outcome {
  readonly theorem?: Theorem;
  readonly finding?: Omit<Finding, "declaration">;
}

/** Declares an axiom, a theorem or a box. */
function state(library: Library, position: number, out: TranslationBuilder): void {
  const { development, kernel, home } = library;
  const declared = home.declarations[position] as Constant;
  const { name } = declared;
  const { kind } = entityOf(name);
  const reader = library.readerFor(home);
  const opened = reader.opened(declared.type);
  const statement = kernel.hol.statement(reader.sequentOf(name, opened));
  kernel.checkDeclaration(NONE, { ...declared, type: statement });
  const attempt = attemptProof(library, declared, opened, statement);
  const { theorem, finding } = kind === "axiom" ? ofAxiom(library, position, opened, attempt) : ofTheorem(declared, attempt);
  const attributes = kind === "box" ? marks(HIDDEN, GENERATED) : [];
  development.declare({ module: home.uri, name, attributes }, statement, theorem?.proof ?? NONE);
  if (finding !== undefined) out.blame(finding);
}

/** A theorem that proves `statement`, the fault of a proof that fails, or `undefined` if there is no proof to try. */
function attemptProof(library: Library, declared: Constant, opened: Opened, statement: Term): Theorem | InputError | undefined {
  const { kernel, home, conversion } = library;
  const reader = library.readerFor(home);
  const { kind } = entityOf(declared.name);
  try {
    let proved: Theorem | undefined;
    if (kind === "axiom") proved = proveAxiom(library, home.terms.symbol(home.uri, declared.name), opened);
    else if (declared.definiens !== NONE) proved = reader.proveAsStated(declared.definiens, opened);
    if (proved === undefined) return undefined;
    const open = conversion.convert(proved, opened.conclusion);
    const theorem = kind === "box" ? open : reader.close(open, reader.closure(opened));
    requireProves(kernel, theorem, statement);
    return theorem;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error;
  }
}

function ofTheorem(declared: Constant, attempt: Theorem | InputError | undefined): Outcome {
  if (attempt instanceof InputError)
    return { finding: { severity: "error", message: attempt.message, statementHolds: true, assumes: "unproved" } };
  if (attempt !== undefined) return { theorem: attempt };
  return attributeOf(declared, UNRECORDED) === undefined ? {} : { finding: NO_PROOF };
}

/**
 * An axiom that is not proved stays an assumption, unless it has a dictionary. It speaks of one instance of an overloaded constant, and
 * its image would speak of every value that the constant could have.
 */
function ofAxiom(library: Library, position: number, opened: Opened, attempt: Theorem | InputError | undefined): Outcome {
  const { home, find, kernel } = library;
  if (attempt !== undefined && !(attempt instanceof InputError)) return { theorem: attempt };
  const [dictionary] = opened.dictionaries;
  if (dictionary !== undefined)
    throw new InputError(
      `it speaks of the overloaded constant ${kernel.hol.nameOf(dictionary)} where no instance is defined. ` +
        "HOL could assume it only for every value of that constant, which says more",
    );
  const axiom = home.declarations[position] as Constant;
  if (attributeOf(axiom, DEFINES) === undefined && attributeOf(axiom, TYPEDEF) === undefined)
    return { finding: { severity: "warning", message: "this axiom stays an assumption of the package" } };
  const refusal = judgeDefinitions(home, find).refused.get(position);
  const cause = refusal ?? attempt?.message ?? "its constant is not defined once, or its type depends on a class operation";
  const message = `HOL cannot make it a definition: ${cause}`;
  return { finding: { severity: "error", message, statementHolds: true, assumes: refusal === undefined ? "unproved" : "axiom" } };
}
