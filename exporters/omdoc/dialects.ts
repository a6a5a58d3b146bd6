/** What the OMDoc exporter does differently for each logic. */

import type { ByteWriter } from "../../graph/bytes.ts";
import type { Terms } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { type ModuleUri, URTHEORIES } from "../../graph/uri.ts";
import { withAssignments } from "../../logics/cic/conformation.ts";
import { COQ, IMPREDICATIVE_COQ, INCONSISTENT_COQ } from "../../logics/cic/declarations.ts";
import { CIC, CLOSED_CIC, FLAT_CIC, NUMBERED_CIC } from "../../logics/cic/manifest.ts";
import { withCicSharing } from "../../logics/cic/sharing.ts";
import { CIC_SYMBOLS, Cic, COQ_SYNTAX } from "../../logics/cic/syntax.ts";
import { dholManifest } from "../../logics/dhol/manifest.ts";
import { dialectUri, THF, TPTP, TPTP_SYMBOLS } from "../../logics/dhol/syntax.ts";
import { withHolSharing } from "../../logics/hol/index.ts";
import { ARTICLE, HOL, HOL_SYMBOLS, PACKAGE } from "../../logics/hol/syntax.ts";
import { withSharing } from "../../logics/lambda-pi/sharing.ts";
import { LAMBDA_PI, LAMBDA_PI_ETA } from "../../logics/lambda-pi/syntax.ts";
import { FLAT_MMT, MMT, NARRATION } from "../../logics/mmt/manifest.ts";
import { withPureSharing } from "../../logics/pure/index.ts";
import { withoutSerials } from "../../logics/pure/signature.ts";
import { PURE, PURE_SYMBOLS } from "../../logics/pure/syntax.ts";
import { withImpliedAssignments } from "../../logics/pure/views.ts";
import { CurriedObjectWriter } from "./curried-objects.ts";
import { LfObjectWriter } from "./lf-objects.ts";
import { ObjectWriter } from "./objects.ts";

export interface Dialect {
  readonly logics: readonly ModuleUri[];
  /** The theory that the keys of attributes are symbols of. */
  readonly vocabulary: ModuleUri;
  /** What the archive must hold for the logic: each theory with its own meta-theory and its symbols. */
  readonly metaTheories: readonly (readonly [uri: ModuleUri, meta: ModuleUri, symbols: readonly string[]])[];
  /** Between those, by name. They share a vocabulary, so none has an assignment. */
  readonly views?: readonly (readonly [name: string, from: ModuleUri, to: ModuleUri])[];
  objects(terms: Terms, out: ByteWriter): ObjectWriter;
  /** Spells out what the stored theory only implies. */
  complete?(theory: Theory, find: Finder): Theory;
  share?(theory: Theory): Theory;
}

const TPTP_LOGICS = [...dholManifest.metaTheories, THF];
const LF = `${URTHEORIES}?LF`;

const lambdaPi: Dialect = {
  logics: [LAMBDA_PI],
  vocabulary: LAMBDA_PI,
  // What λΠ modulo adds to LF: the binder and the relation of rules, guards, and the marks on constants.
  metaTheories: [
    [LAMBDA_PI, LF, "rule rewrites guard joined opaque definable injective private ac neutral auxiliary".split(" ")],
  ],
  objects: (terms, out) => new LfObjectWriter(terms, out),
  share: withSharing,
};

export const DIALECTS: readonly Dialect[] = [
  lambdaPi,
  { ...lambdaPi, logics: [LAMBDA_PI_ETA], metaTheories: [...lambdaPi.metaTheories, [LAMBDA_PI_ETA, LAMBDA_PI, []]] },
  {
    logics: [MMT, FLAT_MMT, NARRATION],
    vocabulary: LAMBDA_PI,
    metaTheories: [],
    objects: (terms, out) => new ObjectWriter(terms, out),
  },
  {
    logics: [CIC, CLOSED_CIC, FLAT_CIC, NUMBERED_CIC],
    vocabulary: COQ_SYNTAX,
    metaTheories: [
      [COQ_SYNTAX, LF, CIC_SYMBOLS],
      ...[COQ, IMPREDICATIVE_COQ, INCONSISTENT_COQ].map((uri) => [uri, COQ_SYNTAX, []] as const),
    ],
    objects(terms, out) {
      const cic = new Cic(terms);
      return new CurriedObjectWriter(terms, out, (head) => cic.arity(head));
    },
    complete: (theory, find) => withAssignments(theory, find).theory,
    share: withCicSharing,
  },
  {
    logics: [PURE],
    vocabulary: PURE,
    metaTheories: [[PURE, LF, PURE_SYMBOLS]],
    objects: (terms, out) => new CurriedObjectWriter(terms, out),
    complete: (theory, find) => withoutSerials(withImpliedAssignments(theory, find).theory, find),
    share: withPureSharing,
  },
  {
    logics: [HOL, ARTICLE, PACKAGE],
    vocabulary: HOL,
    metaTheories: [
      [HOL, LF, HOL_SYMBOLS],
      [ARTICLE, HOL, []],
    ],
    objects: (terms, out) => new CurriedObjectWriter(terms, out),
    share: withHolSharing,
  },
  {
    logics: TPTP_LOGICS,
    vocabulary: TPTP,
    metaTheories: [[TPTP, LF, TPTP_SYMBOLS], ...TPTP_LOGICS.map((uri) => [uri, TPTP, []] as const)],
    // Section 4 of "Representing Logics of Theorem Provers", with CNF below and DHF above.
    views: (
      [
        ["c2f", "CNF", "FOF"],
        ["f2t", "FOF", "TF0"],
        ["t2p", "TF0", "TF1"],
        ["t2h", "TF0", "TH0"],
        ["p2ph", "TF1", "TH1"],
        ["h2ph", "TH0", "TH1"],
        ["ph2d", "TH1", "DHF"],
      ] as const
    ).map(([name, from, to]) => [name, dialectUri(from), dialectUri(to)]),
    objects: (terms, out) => new CurriedObjectWriter(terms, out),
  },
];

/** A meta-theory that is no logic of ours is that of a theory without terms. */
export function dialectOf(meta: ModuleUri): Dialect {
  return DIALECTS.find(({ logics }) => logics.includes(meta)) ?? lambdaPi;
}
