/**
 * The `hol` stage: higher-order logic as a shallow encoding in λΠ. A definition becomes a constant and an axiom, so that neither target
 * ever unfolds one: HOL's proofs cite that equation where they need it.
 */

import { symbolUri } from "../../graph/names.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, GENERATED, ORIGIN, type Theory } from "../../graph/theory.ts";
import { Replay, requireProves } from "../../logics/hol/replay.ts";
import { ABSTRACTS, HOL, REPRESENTS, type Sequent } from "../../logics/hol/syntax.ts";
import { LAMBDA_PI, trait } from "../../logics/lambda-pi/syntax.ts";
import type { Stage, StageContext, Translation } from "../stage.ts";
import { HOL_SYMBOL } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";
import { readableNames } from "./names.ts";
import { type Lemma, Prover } from "./proofs.ts";
import { Encoder } from "./terms.ts";

export const hol: Stage = {
  ...manifest,
  prelude: () => ({ name: "hol", meta: LAMBDA_PI }),
  certificates: {
    symbol: HOL_SYMBOL,
    definition: "The equation of a definition, or the two of a type definition, which our kernel for HOL has found conservative.",
  },
  trust: () => ["HOL's definitions are axioms in λΠ. Our kernel for HOL has checked that they are conservative."],
  translate,
};

function translate(source: Theory, { find }: StageContext): Translation {
  const replay = new Replay(source, find);
  const { kernel } = replay;
  const { hol: syntax, terms } = kernel;
  const symbolFor = (symbol: Term, suffix = ""): Term => {
    const { module, name } = terms.symbolName(symbol);
    return encoder.terms.symbol(module, readableNames(module === source.uri ? source : find(module)!).get(name)! + suffix);
  };
  const encoder: Encoder = new Encoder(replay, symbolFor);
  const out = new TranslationBuilder({ ...source, terms: encoder.terms });
  let origin = 0;
  let count = 0;
  const add = (symbol: Term, type: Term, definiens: Term, attributes: Constant["attributes"]): void =>
    out.add(
      {
        kind: "constant",
        name: encoder.terms.symbolName(symbol).name,
        type,
        definiens,
        opaque: type !== NONE && definiens !== NONE,
        attributes,
      },
      origin,
    );
  const generated = [{ key: GENERATED, value: NONE }];

  const citations = new Map<Term, Lemma>();
  const cited = (proof: Term): Lemma => {
    if (!citations.has(proof)) {
      const rule = syntax.ruleOf(proof);
      const sequent = rule === undefined ? syntax.sequentOf(replay.declarationOf(proof).type) : replay.theoremOf(proof);
      const symbol =
        rule === undefined ? symbolFor(proof) : symbolFor(terms.argument(proof), `!${rule === "definition" ? "def" : rule}`);
      citations.set(proof, { symbol, closure: encoder.closureOf(sequent) });
    }
    return citations.get(proof)!;
  };
  const statementOf = (proof: Term, { conclusion }: Sequent = replay.theoremOf(proof)): Term =>
    encoder.close("product", cited(proof).closure, (frame, depth) =>
      encoder.prelude("Prf", encoder.term(conclusion, frame, depth)),
    );
  const prover = new Prover(replay, encoder, {
    cited,
    declare(definiens) {
      const symbol = encoder.terms.symbol(source.uri, `!${++count}`);
      add(symbol, NONE, definiens, [...generated, trait("auxiliary")]);
      return symbol;
    },
  });

  const abstractions = new Map<Term, Term>();
  const declare = (constant: Constant): void => {
    const symbol = terms.symbol(source.uri, constant.name);
    const declared = replay.declarationOf(symbol);
    // A definition becomes an axiom, which the target takes on trust. Binding in a package may also have made a statement ill typed.
    kernel.checkDeclaration(symbol, declared);
    const given = attributeOf(declared, ORIGIN);
    const uri = given === undefined ? symbolUri(source.uri, constant.name) : terms.literalValue(given);
    const attributes =
      attributeOf(declared, GENERATED) === undefined
        ? [{ key: ORIGIN, value: encoder.terms.literal(encoder.terms.symbol(HOL, "text"), uri) }]
        : generated;
    const kind = syntax.kindOf(declared);
    if (kind === "theorem") {
      const proof = replay.copy(constant.definiens);
      if (constant.opaque) requireProves(kernel, replay.theoremOf(proof), declared.type);
      add(symbolFor(symbol), statementOf(symbol), constant.opaque ? prover.theorem(proof, cited(symbol)) : NONE, attributes);
      return;
    }
    const closure = { types: kernel.variables.of(declared.type).types, variables: [], hypotheses: [] };
    const type = encoder.close("product", closure, (frame, depth) =>
      kind === "type" ? encoder.prelude("Set") : encoder.prelude("El", encoder.type(declared.type, frame, depth)),
    );
    add(symbolFor(symbol), type, NONE, attributes);
    out.certify("symbol");
    const abstracts = attributeOf(declared, ABSTRACTS);
    const represents = attributeOf(declared, REPRESENTS);
    if (abstracts !== undefined) abstractions.set(abstracts, symbol);
    const abs = abstractions.get(represents ?? NONE);
    const equations =
      abs !== undefined ? kernel.typeDefinition(abs, symbol) : declared.definiens === NONE ? [] : [kernel.definition(symbol)];
    for (const { proof } of equations) {
      add(cited(proof).symbol, statementOf(proof), NONE, generated);
      out.certify("definition");
    }
  };

  for (const constant of source.declarations)
    if (constant.kind === "constant" && constant.opaque) prover.count(replay.copy(constant.definiens));
  for (const [position, constant] of source.declarations.entries()) {
    origin = position;
    if (constant.kind === "constant")
      out.attempt(position, "constant", readableNames(source).get(constant.name)!, () => declare(constant));
  }
  return out.finish(LAMBDA_PI);
}
