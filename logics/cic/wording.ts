/** The kernel's refusals as sentences, with their terms in Coq's syntax. */
import { NONE, type Term as Stored } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { Display, unmarked } from "../display.ts";
import { cicPrinter } from "./display.ts";
import { isQuality } from "./instances.ts";
import type { Context } from "./kernel/context.ts";
import type { Refusal, Rule } from "./kernel/refusal.ts";
import { bodiesOf, type Term, typesOf } from "./kernel/terms.ts";
import { spellString } from "./strings.ts";
import { Cic, type CicTerm } from "./syntax.ts";

/** How many subterms of one term a message shows. */
const SHOWN_SUBTERMS = 60;

const unlessUniverses = (unmet: string | undefined): string => (unmet ? `; the universe constraint ${unmet} does not hold` : "");

/** A quality such as `@Prop`, as Coq writes it. */
const plainly = (quality: string | undefined): string | undefined => quality?.replace(/^@/, "");

const SENTENCES: Readonly<Record<Rule, (...subjects: string[]) => string>> = {
  unreadable: (cause) => `it cannot be checked: ${cause}`,
  "out-of-scope": (name) => `it mentions ${name}, which is not in scope there`,
  mismatch: (term, found, expected, unmet) =>
    `the term ${term} has type ${found}, while it is expected to have type ${expected}${unlessUniverses(unmet)}`,
  "not-a-type": (term, type) => `the term ${term} stands where a type is needed, and its own type ${type} is no sort`,
  "not-a-function": (term, type, operand) =>
    `the term ${term} of type ${type} is no function, and cannot be applied to ${operand}`,
  "not-inductive": (term, type, family) => `the term ${term} is taken apart as a value of ${family}, but has type ${type}`,
  "branch-count": (term, found, needed) => `the match on ${term} has ${found} branches, and its type has ${needed} constructors`,
  motive: (motive, type, family) => `the return clause ${motive} has type ${type}, which does not fit a match on ${family}`,
  elimination: (term, type, sort, largest) =>
    `incorrect elimination of ${term}: the inductive type ${type} may be eliminated into ${plainly(largest)} at most, ` +
    `and the match returns a value in ${sort}`,
  inversion: (term, family) => `the match on ${term} reduces without looking at it, which the type ${family} does not allow`,
  projection: (term, record, field) => `field ${field} of ${term} is projected, but ${record} has no such primitive projection`,
  literal: (term, type) =>
    `the primitive value ${term} is given the type ${type}, which is not the primitive type of such values`,
  "instance-length": (name, given, levels, qualities) =>
    qualities === "0"
      ? `${name} is given ${given} universe levels, and takes ${levels}`
      : `the instance of ${name} does not consist of ${levels} universe levels and ${qualities} qualities`,
  "unbound-level": (level) => `the ${isQuality(level!) ? "quality" : "universe level"} ${level} is not bound`,
  constraint: (name, constraint) => `this instance of ${name} needs the universe constraint ${constraint}, which does not hold`,
  "universe-cycle": (level) => `universe inconsistency: the constraints put ${level} strictly above itself`,
  "quality-cycle": (from, to) => `the constraints on qualities let ${from} be eliminated into ${to}`,
  "template-bound": (operand, name, constraint) =>
    `the argument ${operand} of the template ${name} needs the universe constraint ${constraint}, which does not hold`,
  "private-levels": (constraint) => `the private universes of its proof need ${constraint}, which its statement does not ask for`,
  block: (name) => `the declaration of ${name} does not agree with the rest of its inductive block`,
  arity: (name, type) => `the type ${type} of the inductive type ${name} does not end in a sort`,
  parameters: (name, count) => `the type of ${name} does not start with the ${count} parameters of its block`,
  conclusion: (name, conclusion, type) =>
    `the constructor ${name} ends in ${conclusion}, and not in ${type} applied to its parameters`,
  negative: (name, type) =>
    `non strictly positive occurrence: the constructor ${name} has its own type left of an arrow, in ${type}`,
  "not-strictly-positive": (name, type) =>
    `non strictly positive occurrence: the constructor ${name} has its own type in ${type}, which is no inductive type`,
  "nested-argument": (name, type) =>
    `non strictly positive occurrence: the constructor ${name} has its own type in an index or a non-uniform parameter of ${type}`,
  "nested-mutual": (name, type) =>
    `non strictly positive occurrence: the constructor ${name} nests its own type in ${type}, which is mutually inductive`,
  "recursive-instance": (name, type) => `the constructor ${name} has its own type at other universe levels, in ${type}`,
  "recursive-variant": (name) => `${name} is declared not to be recursive, and it is`,
  "field-sort": (name, type, found, sort) =>
    `the constructor ${name} has a field of type ${type}, whose sort ${found} is too large for an inductive type in ${sort}`,
  "claimed-elimination": (name, claimed, largest) =>
    `${name} is said to be eliminated into ${claimed}, and may be eliminated into ${plainly(largest)} at most`,
  "claimed-uniform": (name, claimed, found) => `${name} is said to have ${claimed} uniform parameters, and has ${found}`,
  template: (name, cause) => `${name} is said to be template polymorphic, which ${cause} does not allow`,
  variance: (name, type) => `the variance of the cumulative type does not allow its universes to occur in ${type}, in ${name}`,
  record: (name) => `${name} has primitive projections, but is no record whose fields may all be projected`,
  "decreasing-argument": (name, position, type) =>
    `the fixpoint ${name} of type ${type} recurses on its argument ${position}, which is not of an inductive type`,
  "strict-recursion": (name, type) =>
    `the fixpoint ${name} of type ${type} recurses on what may be a strict proof, and is none itself`,
  "not-smaller": (name, argument, position) =>
    `the recursive call of ${name} is not guarded: its argument ${position}, ${argument}, is not structurally smaller`,
  "partial-call": (name, position) =>
    `the fixpoint ${name} is used without its decreasing argument ${position}, so it is not guarded`,
  "not-coinductive": (name, type) => `the cofixpoint ${name} has type ${type}, which does not end in a coinductive type`,
  "unguarded-corecursion": (call) => `the corecursive call ${call} is not guarded: no constructor stands above it`,
  "misplaced-corecursion": (part, whole) =>
    `a corecursive call is not guarded: it lies in ${part}${part === whole ? "" : ` of ${whole}`}, ` +
    "which is no recursive field of a constructor",
  primitive: (name, type) => `${name} is no primitive of type ${type}`,
  alias: (name) => `it is said to be another name for ${name}, which is not in scope there`,
  "missing-field": (module, label, type) => `the module ${module} lacks the field ${label}, which ${type} asks for`,
  "extra-field": (module, label, source) => `the module ${module} has a field ${label}, which ${source} does not give it`,
  "field-kind": (found, wanted) => `${found} is not the same kind of declaration as ${wanted}, for which it stands`,
  "field-type": (name, found, expected, unmet) =>
    `the field ${name} has type ${found}, while it is expected to have type ${expected}${unlessUniverses(unmet)}`,
  "field-body": (name, body) => `the field ${name} is expected to be equal to ${body}`,
  "field-universes": (found, wanted) =>
    `the universe levels or constraints of ${found} do not fit ${wanted}, for which it stands`,
  "field-block": (found, wanted) => `the inductive definition of ${found} differs from that of ${wanted}, for which it stands`,
  "functor-arity": (found, wanted) => `the module ${found} does not take the parameters that ${wanted} takes`,
  budget: (steps) => `checking it takes more than the budget of ${steps} steps`,
};

export function wordRefusal({ rule, context, subjects }: Refusal, theory: Theory, find: Finder): string {
  const store = storer(theory);
  const entries: Context[] = [];
  for (let entry = context; entry !== undefined && entry.depth > 0; entry = entry.parent) entries.push(entry);
  const words = (isExplicit: boolean): string[] => {
    const display = new Display();
    const show = cicPrinter(theory, find, display, isExplicit);
    const under = (left: number, term: Term): string =>
      left === 0 ? show(store(term)).text : display.under(entries[left - 1]!.name || "x", () => under(left - 1, term));
    const quoted = (term: Term): string => `"${unmarked(display.within(SHOWN_SUBTERMS, () => under(entries.length, term)))}"`;
    return subjects.map((subject) => (typeof subject === "object" ? quoted(subject) : `${subject}`));
  };
  const usual = words(false);
  // Terms that differ must not read alike.
  const isAmbiguous = usual.some((text, at) => text.startsWith('"') && subjects[usual.indexOf(text)] !== subjects[at]);
  return SENTENCES[rule](...(isAmbiguous ? words(true) : usual));
}

/** A function that puts a term of the kernel into the arena of a theory. */
function storer(theory: Theory): (term: Term) => Stored {
  const cic = new Cic(theory.terms);
  const known = new Map<Term, Stored>();
  const store = (term: Term): Stored => {
    if (!known.has(term)) known.set(term, cic.build(viewOf(term)));
    return known.get(term)!;
  };
  const viewOf = (term: Term): CicTerm => {
    switch (term.kind) {
      case "variable":
        return term;
      case "sort":
        return { kind: "sort", sort: term.sort.text };
      case "reference":
        return { kind: "reference", symbol: theory.terms.symbol(term.global.module, term.global.name), levels: term.levels };
      case "literal":
        return typeof term.value === "string"
          ? { kind: "string", value: spellString(term.value), type: store(term.global.type()) }
          : { kind: "int", value: `${term.value}`, type: store(term.global.type()) };
      case "product":
      case "lambda": {
        const kind = term.kind === "product" ? "product" : "abstraction";
        return { kind, name: term.name, domain: store(term.domain), body: store(term.body) };
      }
      case "let":
        return { kind: "let", name: term.name, value: store(term.value), type: NONE, body: store(term.body) };
      case "application":
        return { kind: "application", head: store(term.head), operands: term.operands.map(store) };
      case "cast":
      case "computation":
        return { kind: "cast", term: store(term.head), type: store(term.operands[0]) };
      case "match":
      case "invert": {
        const [family, motive, ...branches] = term.operands.map(store);
        return { kind: "match", family: family!, motive: motive!, subject: store(term.head), branches };
      }
      case "projection":
        return { kind: "project", record: store(term.operands[0]), field: term.index, subject: store(term.head) };
      case "fix":
      case "cofix": {
        const { names, decreasing } = term.head;
        return {
          kind: term.kind,
          names,
          decreasing,
          chosen: term.index,
          types: typesOf(term).map(store),
          bodies: bodiesOf(term).map(store),
        };
      }
      case "array": {
        const [type, fallback, ...elements] = term.operands.map(store);
        return { kind: "array", family: store(term.head), type: type!, default: fallback!, elements };
      }
      case "group":
        throw new Error("a group is no term");
    }
  };
  return store;
}
