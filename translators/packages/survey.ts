/** What linking needs to know of an article or a package. */
import { createHash } from "node:crypto";
import { headerPosition } from "../../graph/scopes.ts";
import { APPLICATION, BINDING, LITERAL, NONE, type Term, VARIABLE } from "../../graph/terms.ts";
import { attributeOf, type Constant, PART, type Theory } from "../../graph/theory.ts";
import type { ModuleUri } from "../../graph/uri.ts";
import {
  type Block,
  contentKey,
  interpretationKey,
  interpretationsOf,
  packageFactOf,
  symbolKey,
} from "../../logics/hol/packages.ts";
import { ABSTRACTS, factOf, HIDDEN, HOL, Hol, PACKAGE, REPRESENTS, WITNESS } from "../../logics/hol/syntax.ts";

/** A sequent as a hash that does not depend on its symbols, and their positions in `symbols`, in the order of their occurrence. */
export interface Statement {
  readonly name: string;
  readonly shape: string;
  readonly symbols: readonly number[];
}

export interface ArticleSurvey {
  readonly symbols: readonly { readonly name: string; readonly key: string; readonly isExternal: boolean }[];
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
    const [content, interpretation] = [module(contentKey(block.name)), module(interpretationKey(block.name))];
    return { ...block, ...(content && { content }), ...(interpretation && { interpretation }) };
  });
  return { name: facts?.name, requires: facts?.requires ?? [], blocks, views: interpretationsOf(theory) };
}

function surveyArticle({ terms, declarations, uri }: Theory): ArticleSurvey {
  const hol = new Hol(terms);
  const constants = declarations.filter((each) => each.kind === "constant");
  const symbols = constants.filter((each) => hol.kindOf(each) !== "theorem");
  const positions = new Map(symbols.map(({ name }, position) => [terms.symbol(uri, name), position]));
  const outline = (roots: readonly Term[]): { shape: string; symbols: number[] } => {
    const [numbers, found, hash] = [new Map<Term, number>(), [] as number[], createHash("sha256")];
    const describe = (term: Term): string => {
      const shape = terms.shape(term);
      if (shape === APPLICATION) return `${visit(terms.operator(term))} ${visit(terms.argument(term))}`;
      if (shape === BINDING) return `${visit(terms.domain(term))}.${visit(terms.body(term))}`;
      if (shape === VARIABLE) return `#${terms.variableIndex(term)}`;
      if (shape === LITERAL) return `${visit(terms.literalType(term))}${JSON.stringify(terms.literalValue(term))}`;
      if (terms.symbolName(term).module === HOL) return terms.symbolName(term).name;
      found.push(positions.get(term)!);
      return "?";
    };
    const visit = (term: Term): number => {
      if (!numbers.has(term)) {
        hash.update(`${describe(term)}\n`);
        numbers.set(term, numbers.size);
      }
      return numbers.get(term)!;
    };
    return { shape: hash.update(roots.map(visit).join()).digest("base64"), symbols: found };
  };
  const statementOf = ({ name, type }: Constant): Statement => {
    const { hypotheses, conclusion } = hol.sequentOf(type);
    const keyed = hypotheses.map((term) => ({ term, key: outline([conclusion, term]).shape }));
    return {
      name,
      ...outline([
        conclusion,
        ...keyed.sort((left, right) => (left.key < right.key ? -1 : Number(left.key > right.key))).map(({ term }) => term),
      ]),
    };
  };
  const isDefined = (each: Constant): boolean =>
    each.definiens !== NONE || [WITNESS, ABSTRACTS, REPRESENTS].some((key) => attributeOf(each, key) !== undefined);
  const sequents = constants.filter((each) => hol.kindOf(each) === "theorem");
  return {
    symbols: symbols.map((each) => ({
      name: each.name,
      key: symbolKey(hol.kindOf(each) as "type" | "constant", factOf(terms, each, "spelling")!),
      isExternal: !isDefined(each),
    })),
    assumptions: sequents
      .filter((each) => attributeOf(each, HIDDEN) !== undefined && !each.opaque && attributeOf(each, PART) === undefined)
      .map(statementOf),
    theorems: sequents.filter((each) => attributeOf(each, HIDDEN) === undefined).map(statementOf),
  };
}
