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

function translate(source: Theory, context: StageContext): Translation {
  const encoder = new ModuleEncoder(source, context);
  for (const [position, declaration] of source.declarations.entries())
    if (declaration.kind === "constant") encoder.encode(declaration, position);
  return encoder.out.finish(metaOf(context.settings));
}

/** Encodes the constants of one module, in their order. */
class ModuleEncoder {
  readonly out: TranslationBuilder;
  private readonly source: Theory;
  private readonly context: StageContext;
  private readonly isCodes: boolean;
  private readonly vouched: Attribute;
  private readonly target: Target;
  /** One for each set of typing flags that a constant has had. */
  private readonly encodings = new Map<string, Encoding>();
  private readonly includedPreludes = new Set<string>();
  /** The constant that is being encoded: where it stands, and the attributes that its translations take over. */
  private current: { readonly position: number; readonly attributes: readonly Attribute[] } = { position: 0, attributes: [] };

  constructor(source: Theory, context: StageContext) {
    const name = encodingOf(context.settings);
    this.out = new TranslationBuilder(source);
    this.source = source;
    this.context = context;
    this.isCodes = name === "codes";
    this.vouched = vouchedFor(source.terms, LACKING[name]);
    this.target = {
      uri: source.uri,
      terms: source.terms,
      prelude: preludeUri(name),
      made: new Map(),
      fixpoints: new CertifiedFixpoints(source.terms),
      emit: (declaration, certificate) => {
        const { position, attributes } = this.current;
        const isOwn = declaration.kind === "constant" && attributeOf(declaration, GENERATED) === undefined;
        this.out.add(isOwn ? { ...declaration, attributes: [...declaration.attributes, ...attributes] } : declaration, position);
        if (certificate !== undefined) this.out.certify(certificate);
      },
    };
  }

  encode(constant: Constant, position: number): void {
    const inherited = constant.attributes.filter(({ key }) => key === ORIGIN || key === GENERATED);
    this.current = { position, attributes: [...inherited, this.vouched] };
    this.target.fixpoints.begin(constant.name);
    const encoding = this.encodingFor(this.includeFlagsOf(constant));
    encoding.environment.budget.begin();
    this.out.attempt(position, "constant", constant.name, () => this.declare(encoding, constant));
  }

  /** Includes the prelude of each typing flag that the constant was checked with, and gives those flags. */
  private includeFlagsOf(constant: Constant): string[] {
    const own = this.isCodes ? factOf(this.source.terms, constant, "flags") : undefined;
    const flags = Object.entries(FLAG_PRELUDES).filter(([flag]) => own?.includes(flag));
    for (const [, prelude] of flags) {
      if (this.includedPreludes.has(prelude)) continue;
      this.includedPreludes.add(prelude);
      this.out.add({ kind: "include", theory: preludeUri(prelude), opened: false }, this.current.position);
    }
    return flags.map(([flag]) => flag);
  }

  private encodingFor(flags: string[]): Encoding {
    const known = this.encodings.get(flags.join());
    if (known !== undefined && known.environment.terms.size <= RENEWAL_SIZE) return known;
    const { find, settings } = this.context;
    const environment = new Environment(this.source, find, settings.budget, this.isCodes);
    const encoding = this.isCodes ? new Codes(environment, this.target, flags) : new Lifts(environment, this.target);
    this.encodings.set(flags.join(), encoding);
    return encoding;
  }

  private declare(encoding: Encoding, constant: Constant): void {
    const { environment, target } = encoding;
    const { position, attributes } = this.current;
    const entry = environment.entry(environment.terms.symbol(target.uri, constant.name));
    encoding.inProof = false;
    if (encoding.declare(entry)) return;
    const axiom: Constant = {
      ...constant,
      type: encoding.type(entry.type, EMPTY_CONTEXT),
      definiens: NONE,
      opaque: false,
      attributes: [
        ...attributes,
        ...(entry.primitive === undefined ? [] : [lacks(target.terms, "computation with this primitive")]),
      ],
    };
    try {
      if (entry.primitive !== undefined) throw new InputError("it is primitive, and does not compute");
      encoding.inProof = constant.opaque;
      const definiens =
        constant.definiens === NONE ? NONE : encoding.check(environment.copy(constant.definiens), entry.type, EMPTY_CONTEXT);
      this.out.add({ ...axiom, definiens, opaque: constant.opaque && definiens !== NONE }, position);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.out.add(axiom, position, { severity: "error", message: error.message, statementHolds: true });
    }
  }
}
