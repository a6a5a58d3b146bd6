/** What linking needs to know of an article or a package. */
import { headerPosition } from "../../graph/scopes.ts";
import type { Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Theory } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import {
  type Block,
  contentKey,
  interpretationKey,
  interpretationsOf,
  packageFactOf,
  symbolKey,
} from "../../logics/hol/packages.ts";
import { isAssumedByArticle } from "../../logics/hol/standings.ts";
import { factOf, HIDDEN, HOL, Hol, isDefined, PACKAGE } from "../../logics/hol/syntax.ts";
import { PRIMITIVES, shapeOf } from "./shapes.ts";

/** A sequent as a hash that does not depend on its symbols, and their positions in `symbols`, in the order of their occurrence. */
export interface Statement {
  readonly name: string;
  readonly shape: string;
  readonly symbols: readonly number[];
}

/** A type operator or a constant that an article may use. */
export interface SurveyedSymbol {
  readonly name: string;
  readonly key: string;
  readonly origin: "defined" | "external" | "primitive";
}

export interface ArticleSurvey {
  readonly symbols: readonly SurveyedSymbol[];
  readonly assumptions: readonly Statement[];
  readonly theorems: readonly Statement[];
}

export interface PackageSurvey {
  /** An interpretation file has none. */
  readonly name: string | undefined;
  readonly requires: readonly string[];
  readonly blocks: readonly (Block & { readonly content?: ModuleUri; readonly interpretation?: ModuleUri })[];
  readonly views: ReturnType<typeof interpretationsOf>;
}

export function survey(theory: Theory): ArticleSurvey | PackageSurvey {
  return theory.meta === PACKAGE ? surveyPackage(theory) : surveyArticle(theory);
}

function surveyPackage(theory: Theory): PackageSurvey {
  const header = theory.declarations[headerPosition(theory)];
  const facts = header?.kind === "theory" ? packageFactOf(theory.terms, header, "package") : undefined;
  const module = (key: string): ModuleUri | undefined => {
    const symbol = header?.kind === "theory" ? attributeOf(header, key) : undefined;
    return symbol === undefined ? undefined : theory.terms.symbolName(symbol).module;
  };
  const blocks = (facts?.blocks ?? []).map((block) => {
    const content = module(contentKey(block.name));
    const interpretation = module(interpretationKey(block.name));
    return { ...block, ...(content && { content }), ...(interpretation && { interpretation }) };
  });
  return { name: facts?.name, requires: facts?.requires ?? [], blocks, views: interpretationsOf(theory) };
}

function surveyArticle({ terms, declarations, uri }: Theory): ArticleSurvey {
  const hol = new Hol(terms);
  const constants = declarations.filter((each) => each.kind === "constant");
  const own = constants.filter((each) => hol.kindOf(each) !== "theorem");
  const sequents = constants.filter((each) => hol.kindOf(each) === "theorem");
  const symbols: SurveyedSymbol[] = [
    ...own.map((each) => ({
      name: each.name,
      key: symbolKey(hol.kindOf(each) as "type" | "constant", factOf(terms, each, "spelling")!),
      origin: isDefined(each) ? ("defined" as const) : ("external" as const),
    })),
    ...[...PRIMITIVES].map(([key, { name }]) => ({ name, key, origin: "primitive" as const })),
  ];
  const positions = new Map(symbols.map(({ name, origin }, at) => [terms.symbol(origin === "primitive" ? HOL : uri, name), at]));
  const keyOf = (symbol: Term): string => symbols[positions.get(symbol)!]!.key;
  const statementOf = ({ name, type }: Constant): Statement => {
    const { shape, symbols: found } = shapeOf(terms, hol.sequentOf(type), keyOf);
    return { name, shape, symbols: found.map((symbol) => positions.get(symbol)!) };
  };
  return {
    symbols,
    assumptions: sequents.filter(isAssumedByArticle).map(statementOf),
    theorems: sequents.filter((each) => attributeOf(each, HIDDEN) === undefined).map(statementOf),
  };
}
