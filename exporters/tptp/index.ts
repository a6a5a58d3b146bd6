/** The TPTP exporter: a file of THF for each problem, and one for each of its typing obligations. */

import { joinSteps } from "../../graph/names.ts";
import type { Finding } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, findConstant, type Theory } from "../../graph/theory.ts";
import { treeSizes } from "../../graph/traversal.ts";
import { Printer } from "../../logics/dhol/printer.ts";
import { ASIDE, CONJECTURE, Dhol, factOf, LATER, OBLIGATION, PARTIAL, PREMISES } from "../../logics/dhol/syntax.ts";
import type { ExportContext, Exporter } from "../exporter.ts";
import { assignNames, type NameRules, writeNames } from "../naming.ts";
import { manifest } from "./manifest.ts";

export const tptp: Exporter = {
  ...manifest,
  postulates: { files: /\.p$/, declarations: /^[a-z]{3}\(/gm },
  moduleName: (name) => [...name.replace(/\.(ax|tptp)$/, "").replace(/[^\p{L}\p{N}_.^+=-]|^[.-]/gu, "_")].slice(0, 120).join(""),
  write,
  finish() {},
};

/** THF has no sharing. */
const LARGEST_FORMULA = 10_000_000;

/** A name that `isExact` stays, in quotes if it must. Any other becomes a plain word. */
function nameRules(isExact: (name: string) => boolean): NameRules {
  return {
    isExact,
    spell(name, suffix) {
      if (isExact(name)) return PLAIN_WORD.test(name) ? name + suffix : `'${(name + suffix).replace(/['\\]/g, "\\$&")}'`;
      const word = name.replace(/\W/gu, "_");
      return (/^[a-z]/i.test(word) ? word[0]!.toLowerCase() + word.slice(1) : `s${word}`) + suffix;
    },
  };
}

const PLAIN_WORD = /^[a-z]\w*$/;
/** The names of the source stay, if TPTP can quote them. E takes `'$true'` for `$true`, so no name starts with a dollar. */
const NAMES = nameRules((name) => /^(?!\$)[ -~]+$/.test(name));
/** For `--prover`. Provers differ on what a quoted name means, and may repeat it in the output that has their status. */
const PLAIN_NAMES = nameRules((name) => PLAIN_WORD.test(name));

/** Provers refuse or pass over some of the other roles that an assumed formula may have, so `--prover` calls those axioms. */
const ROLES_FOR_PROVERS = ["type", "definition", "hypothesis", CONJECTURE, "negated_conjecture"];

/**
 * A problem is solved when all its conjectures are, but provers take several for their disjunction. So the last one becomes the
 * conjunction of all, and the others go.
 */
function withOneConjecture(dhol: Dhol, problem: readonly Constant[]): readonly Constant[] {
  const conjectures = problem.filter((each) => dhol.roleOf(each) === CONJECTURE);
  const last = conjectures.at(-1);
  if (last === undefined || conjectures.length === 1) return problem;
  const conjunction = dhol.and(...conjectures.map((each) => dhol.formulaOf(each)));
  return problem.flatMap((each) => {
    if (each === last) return { ...last, type: dhol.form("$istrue", conjunction) };
    return dhol.roleOf(each) === CONJECTURE ? [] : each;
  });
}

function oversized({ terms, declarations }: Theory): Finding[] {
  const sizes = treeSizes(terms);
  return declarations.flatMap((each, declaration): Finding[] =>
    each.kind === "constant" && sizes[each.type]! > LARGEST_FORMULA
      ? [{ declaration, severity: "error", message: `written out, it is larger than the limit of ${LARGEST_FORMULA} names` }]
      : [],
  );
}

/** What the files call the constants of a theory, by their names. */
interface Spelling {
  /** Of the symbols. */
  readonly identifiers: ReadonlyMap<string, string>;
  /** Of the annotated formulas, which declare a symbol or state a formula. */
  readonly labels: ReadonlyMap<string, string>;
}

function spellingOf(dhol: Dhol, constants: readonly Constant[], rules: NameRules): Spelling {
  const symbols = constants.filter((each) => dhol.formulaOf(each) === NONE).map(({ name }) => name);
  const identifiers = new Map(assignNames(symbols, rules).map((identifier, index) => [symbols[index]!, identifier]));
  const wanted = constants.map(
    (each) => factOf(dhol.terms, each, "label") ?? (identifiers.has(each.name) ? joinSteps([each.name, "type"]) : each.name),
  );
  const labels = assignNames(wanted, {
    ...rules,
    spell: (name, suffix) => (/^\d+$/.test(name + suffix) ? name : rules.spell(name, suffix)),
  });
  return { identifiers, labels: new Map(constants.map(({ name }, index) => [name, labels[index]!])) };
}

function write(theory: Theory, context: ExportContext): Finding[] {
  const findings = oversized(theory);
  if (findings.length > 0) return findings;
  const { terms, declarations } = theory;
  const dhol = new Dhol(terms);
  const forProver = context.forProver === true;
  const constants = declarations.filter((each) => each.kind === "constant");
  const { identifiers, labels } = spellingOf(dhol, constants, forProver ? PLAIN_NAMES : NAMES);

  const isPartial = declarations.some((each) => each.kind === "gap" || (each.kind === "directive" && each.verb === PARTIAL));
  const file = (path: string, listed: readonly Constant[]): void => {
    const out = context.file(path);
    const printer = new Printer(
      dhol,
      ({ name }) => identifiers.get(name)!,
      (text) => out.text(text),
    );
    if (isPartial) out.text("% These axioms may say less than the source does, so a model of them shows nothing about it.\n");
    for (const constant of listed) {
      const formula = dhol.formulaOf(constant);
      const role = forProver && !ROLES_FOR_PROVERS.includes(dhol.roleOf(constant)) ? "axiom" : dhol.roleOf(constant);
      out.text(`thf(${labels.get(constant.name)}, ${role}, ${formula === NONE ? `${identifiers.get(constant.name)}: ` : "("}`);
      printer.bare(formula === NONE ? constant.type : formula);
      out.text(formula === NONE ? ").\n" : ")).\n");
    }
  };
  const { name } = context.module(theory.uri);
  const listOf = (list: Term): Constant[] =>
    terms.arguments(list).map((symbol) => findConstant(theory, terms.symbolName(symbol).name)!);
  const problem = constants.filter((each) => attributeOf(each, ASIDE) === undefined);
  if (constants.length > 0) file(`${name}.p`, withOneConjecture(dhol, problem));
  for (const [index, goal] of constants.filter((each) => attributeOf(each, OBLIGATION) !== undefined).entries()) {
    const inOrder = attributeOf(goal, PREMISES)!;
    const withLater = attributeOf(goal, LATER)!;
    file(`${name}.obligations/${index + 1}.p`, [...listOf(inOrder), goal]);
    if (forProver && withLater !== inOrder) file(`${name}.obligations/${index + 1}.later.p`, [...listOf(withLater), goal]);
  }
  const conjectures = new Set(problem.filter((each) => dhol.roleOf(each) === CONJECTURE).map((each) => each.name));
  const joined = [...conjectures].at(-1);
  writeNames(theory, context, (each) => identifiers.get(each) ?? labels.get(conjectures.has(each) ? joined! : each)!);
  return [];
}
