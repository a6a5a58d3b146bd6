/** The `cumulativity` stage: Coq's terms, with numerals for universes, become λΠ terms in which every use of subtyping is explicit. */

import { InputError } from "../../graph/problem.ts";
import { NONE } from "../../graph/terms.ts";
import { type Attribute, attributeOf, type Constant, GENERATED, ORIGIN, type Theory } from "../../graph/theory.ts";
import { factOf } from "../../logics/cic/declarations.ts";
import { Environment } from "../../logics/cic/environment.ts";
import { EMPTY_CONTEXT } from "../../logics/cic/inference.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA, lacks, vouchedFor } from "../../logics/lambda-pi/syntax.ts";
import type { StageSettings } from "../stage.ts";
import { preludeUri, type Stage, type StageContext, type Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { CertifiedFixpoints } from "./certified-fixpoints.ts";
import { Codes, FLAG_PRELUDES } from "./codes.ts";
import type { Encoding, Target } from "./encoding.ts";
import { CERTIFICATES } from "./encoding.ts";
import { Lifts } from "./lifts.ts";
import { manifest } from "./manifest.ts";
import { PRIMITIVE_PRELUDES } from "./primitives.ts";

export const cumulativity: Stage = {
  ...manifest,
  prelude: (settings) => ({ name: encodingOf(settings), meta: metaOf(settings) }),
  extensions: [...Object.values(FLAG_PRELUDES), ...PRIMITIVE_PRELUDES],
  certificates: CERTIFICATES,
  trust: (settings) => [
    "No target checks the termination of fixpoints or the positivity of inductive types. The output postulates what proofmill's kernel for Coq has checked of them.",
    encodingOf(settings) === "codes"
      ? "The prelude of the encoding codes is not proved consistent, and a postulate of a declaration that is unchecked may be false."
      : "The encoding lifts takes inductive types as axioms.",
  ],
  translate,
};

/** The working arena is replaced between two declarations once it has this many terms. */
const RENEWAL_SIZE = 1 << 21;

const ONE_UNIVERSE = "two universes to be one, as they are without the check of universes";

/** For the message, if a proof that Coq's kernel accepts does not check in λΠ. */
const LACKING = {
  codes: {
    bySymbol: {
      proof: "the irrelevance of a strict proof that only η makes an argument",
      up: ONE_UNIVERSE,
      next: ONE_UNIVERSE,
    },
  },
  lifts: { general: "ι, η, or another rule of Coq's beyond the calculus of constructions" },
};

const encodingOf = (settings: StageSettings) => manifest.options.valuesIn(settings).encoding;
const metaOf = (settings: StageSettings) => (encodingOf(settings) === "codes" ? LAMBDA_PI_ETA : LAMBDA_PI);

function translate(source: Theory, { find, settings }: StageContext): Translation {
  const out = new TranslationBuilder(source);
  const isCodes = encodingOf(settings) === "codes";
  const vouched = vouchedFor(source.terms, LACKING[encodingOf(settings)]);
  let origin = 0;
  let current: Constant | undefined;
  const target: Target = {
    uri: source.uri,
    terms: source.terms,
    prelude: preludeUri(encodingOf(settings)),
    made: new Map(),
    fixpoints: new CertifiedFixpoints(source.terms),
    emit(declaration, certificate) {
      const isOwn = declaration.kind === "constant" && attributeOf(declaration, GENERATED) === undefined;
      out.add(
        isOwn ? { ...declaration, attributes: [...declaration.attributes, ...namedAs(current!), vouched] } : declaration,
        origin,
      );
      if (certificate !== undefined) out.certify(certificate);
    },
  };
  const encodings = new Map<string, Encoding>();
  const required = new Set<string>();
  for (const [position, constant] of source.declarations.entries()) {
    if (constant.kind !== "constant") continue;
    origin = position;
    current = constant;
    target.fixpoints.begin(constant.name);
    const flags = isCodes
      ? Object.entries(FLAG_PRELUDES).filter(([flag]) => factOf(source.terms, constant, "flags")?.includes(flag))
      : [];
    for (const [, name] of flags.filter(([, each]) => !required.has(each))) {
      required.add(name);
      out.add({ kind: "include", theory: preludeUri(name), opened: false }, position);
    }
    let encoding = encodings.get(`${flags}`);
    if (encoding === undefined || encoding.environment.terms.size > RENEWAL_SIZE) {
      const environment = new Environment(source, find, settings.budget, isCodes);
      encoding = isCodes
        ? new Codes(
            environment,
            target,
            flags.map(([flag]) => flag),
          )
        : new Lifts(environment, target);
      encodings.set(`${flags}`, encoding);
    }
    encoding.environment.budget.begin();
    out.attempt(position, "constant", constant.name, () => declare(encoding, constant, out, position, vouched));
  }
  return out.finish(metaOf(settings));
}

const namedAs = ({ attributes }: Constant): Constant["attributes"] =>
  attributes.filter(({ key }) => key === ORIGIN || key === GENERATED);

function declare(encoding: Encoding, constant: Constant, out: TranslationBuilder, position: number, vouched: Attribute): void {
  const { environment, target } = encoding;
  const entry = environment.entry(environment.terms.symbol(target.uri, constant.name));
  encoding.inProof = false;
  if (encoding.declare(entry)) return;
  const axiom: Constant = {
    ...constant,
    type: encoding.type(entry.type, EMPTY_CONTEXT),
    definiens: NONE,
    opaque: false,
    attributes: [
      ...namedAs(constant),
      vouched,
      ...(entry.primitive === undefined ? [] : [lacks(target.terms, "computation with this primitive")]),
    ],
  };
  try {
    if (entry.primitive !== undefined) throw new InputError("it is primitive, and does not compute");
    encoding.inProof = constant.opaque;
    const definiens =
      constant.definiens === NONE ? NONE : encoding.check(environment.copy(constant.definiens), entry.type, EMPTY_CONTEXT);
    out.add({ ...axiom, definiens, opaque: constant.opaque && definiens !== NONE }, position);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    out.add(axiom, position, { severity: "error", message: error.message, statementHolds: true });
  }
}
