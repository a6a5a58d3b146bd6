/**
 * The TPTP importer, after appendix A of "Representing Logics of Theorem Provers". A file is a theory, whose meta-theory is the least
 * dialect that has all of it. A symbol that it does not declare gets an implicit declaration, before its first use.
 */

import { joinSteps } from "../../graph/names.ts";
import { InputError, type Place } from "../../graph/problem.ts";
import { BINDING, NONE, type Term } from "../../graph/terms.ts";
import { type Constant, type Declaration, type Gap, PART } from "../../graph/theory.ts";
import { type ModuleUri, moduleUri } from "../../graph/uri.ts";
import {
  CONNECTIVES,
  Dhol,
  type Dialect,
  dialectUri,
  fact,
  IMPLICIT,
  nameAtArity,
  REFUSES,
  SELECTS,
} from "../../logics/dhol/syntax.ts";
import type { Importer } from "../importer.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { FormulaParser, refusal } from "./formula-parser.ts";
import { Lexer, type Token } from "./lexer.ts";
import { manifest } from "./manifest.ts";

export const tptp: Importer = {
  ...manifest,
  read(source, name, options) {
    const reader = new Reader(new TheoryBuilder(moduleUri("", name), options));
    for (const lexer = new Lexer(source); reader.statement(lexer); );
    return [reader.builder.finish(reader.finish())];
  },
};

const ROLES = "axiom hypothesis definition assumption lemma theorem corollary conjecture negated_conjecture plain unknown".split(
  " ",
);
const LANGUAGES = ["cnf", "fof", "tff", "thf"];

class Reader {
  readonly builder: TheoryBuilder;
  private readonly dhol: Dhol;
  private readonly parser: FormulaParser;
  private readonly items: { declaration: Declaration; place: Place; fault?: InputError }[] = [];
  private readonly declared = new Map<string, Term>();
  /** Without types, one name may stand for symbols of several arities. The first keeps it. */
  private readonly arities = new Map<string, number>();
  private undeclared = new Map<Term, { readonly arity: number; readonly place: Place }>();
  private readonly languages = new Set<string>();
  private language = "";
  private label = "";
  /** The symbol that the statement at hand declares, as soon as that is known. */
  private declaring: string | undefined;
  /** The symbols whose declarations could not be read. TPTP's default types are not theirs. */
  private readonly refused = new Set<string>();
  private hasForeignLogic = false;

  constructor(builder: TheoryBuilder) {
    this.builder = builder;
    this.dhol = new Dhol(builder.terms);
    this.parser = new FormulaParser(this.dhol, (token, arity) => this.symbol(token, arity));
  }

  /** Reads one statement, unless the file is at its end. */
  statement(lexer: Lexer): boolean {
    const { tokens, fault } = lexer.statement();
    const place = { line: tokens[0]!.line, column: tokens[0]!.column };
    if (tokens.length === 1 && fault === undefined) return false;
    this.parser.start(tokens);
    this.undeclared = new Map();
    this.label = "";
    this.declaring = undefined;
    try {
      this.read(place, fault);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.items.push({ declaration: this.gap(), place, fault: fault ?? error });
      this.refuseDeclared(place);
    }
    return true;
  }

  private gap(): Gap {
    return { kind: "gap", standsFor: this.language === "include" ? "include" : "constant", name: this.label, subject: NONE };
  }

  /** If the faulty statement at hand is the first to declare its symbol, neither this file nor another of the problem may use that. */
  private refuseDeclared(place: Place): void {
    const name = this.declaring;
    if (name === undefined || this.declared.has(name)) return;
    this.refused.add(name);
    this.items.push({ declaration: { kind: "directive", verb: REFUSES, options: [name], operands: [] }, place });
  }

  /** Formulas have a name space of their own in TPTP, and may share a name. Here one that would clash gets a further step. */
  finish(): ModuleUri {
    const { dhol, builder } = this;
    const [taken, counts] = [new Set(this.declared.keys()), new Map<string, number>()];
    for (const { declaration, place, fault } of this.items) {
      if (fault !== undefined) builder.note({ severity: "error", message: fault.message, place: fault.place ?? place });
      if (declaration.kind !== "gap" && !(declaration.kind === "constant" && dhol.formulaOf(declaration) !== NONE)) {
        builder.add(declaration, place);
        continue;
      }
      const { name } = declaration;
      if (name === "" || !taken.has(name)) builder.add(declaration, place);
      else {
        counts.set(name, (counts.get(name) ?? 1) + 1);
        const labelled = declaration.kind === "constant" && {
          attributes: [...declaration.attributes, ...fact(dhol.terms, "label", name)],
        };
        builder.add({ ...declaration, ...labelled, name: joinSteps([name, `${counts.get(name)}`]) }, place);
      }
      taken.add(name);
    }
    return dialectUri(this.dialect());
  }

  private dialect(): Dialect {
    const { languages, dhol } = this;
    const types = [...this.declared.values()].filter((type) => type !== NONE);
    if (this.parser.seen.dependency || types.some((type) => dhol.isIndexed(type))) return "DHF";
    const polymorphic = this.parser.seen.polymorphism || types.some((type) => dhol.typeParameters(type) > 0);
    if (languages.has("thf")) return polymorphic ? "TH1" : "TH0";
    return languages.has("tff") ? (polymorphic ? "TF1" : "TF0") : languages.has("fof") ? "FOF" : "CNF";
  }

  private symbol({ text, line, column }: Token, arity: number): Term {
    const isUntyped = this.language === "cnf" || this.language === "fof";
    if (isUntyped && !this.arities.has(text)) this.arities.set(text, arity);
    const name = isUntyped && this.arities.get(text) !== arity ? nameAtArity(text, arity) : text;
    if (this.refused.has(name) && !this.declared.has(name))
      throw new InputError(`it needs ${name}, whose declaration cannot be read`, { line, column });
    const symbol = this.builder.symbol(this.builder.uri, name, { line, column });
    if (!this.declared.has(name) && !this.undeclared.has(symbol)) this.undeclared.set(symbol, { arity, place: { line, column } });
    return symbol;
  }

  private read(place: Place, fault: InputError | undefined): void {
    const { parser, dhol } = this;
    this.language = "";
    const keyword = parser.take("cnf, fof, tff, thf or include", "word");
    this.language = keyword.text;
    parser.expect("(");
    const name = parser.take("a name", "word", "number").text;
    if (keyword.text !== "include") this.label = name;
    this.declaring = parser.declaredSymbol();
    if (fault !== undefined) throw fault;
    if (this.hasForeignLogic) throw new InputError("its meaning depends on the logic that the file specifies, which is not read");
    if (keyword.text === "include") {
      this.include(name, place);
      return;
    }
    if (keyword.text === "tcf" || keyword.text === "tpi") throw refusal("this language", keyword);
    if (!LANGUAGES.includes(keyword.text))
      throw new InputError(`expected cnf, fof, tff, thf or include but found "${keyword.text}"`, keyword);
    parser.expect(",");
    const role = parser.take("a role", "word");
    if (parser.accept("-")) throw refusal("a role with a subrole", role);
    parser.expect(",");
    if (role.text === "logic") {
      this.logic(role);
      return;
    }
    if (role.text !== "type" && !ROLES.includes(role.text)) throw refusal("this role", role);
    const formula = role.text === "type" ? NONE : keyword.text === "cnf" ? parser.clause() : parser.formula();
    const constant = role.text === "type" ? this.typing(name) : dhol.formulaDeclaration(name, role.text, formula);
    // The annotations are of no concern to the logic.
    if (parser.accept(",")) parser.skipToClosingBracket();
    for (const sign of ").") parser.expect(sign);
    this.languages.add(keyword.text);
    this.declareImplicitly(formula);
    if (role.text === "type") {
      const earlier = this.declared.get(constant.name);
      if (earlier === constant.type) return;
      if (earlier !== undefined)
        throw new InputError(`${constant.name} has been used, or declared with another type, before this`, place);
      this.declared.set(constant.name, constant.type);
    }
    this.items.push({ declaration: constant, place });
  }

  /** Files of 2023 announce DHOL so. Any other logic gives the connectives a meaning that we do not know. */
  private logic(role: Token): void {
    const { parser } = this;
    if (parser.token.text !== "$$dhol") {
      this.hasForeignLogic = true;
      throw refusal("the specification of a logic", role);
    }
    parser.skipToClosingBracket();
    for (const sign of ").") parser.expect(sign);
  }

  private include(path: string, place: Place): void {
    const { parser } = this;
    const selection: string[] = [];
    const selects = parser.accept(",") && !parser.accept("*");
    if (selects) {
      parser.expect("[");
      do selection.push(parser.take("a name", "word", "number").text);
      while (parser.accept(","));
      parser.expect("]");
    }
    for (const sign of ").") parser.expect(sign);
    this.items.push({ declaration: { kind: "include", theory: moduleUri("", path), opened: false }, place });
    if (selects) this.items.push({ declaration: { kind: "directive", verb: SELECTS, options: selection, operands: [] }, place });
  }

  private typing(label: string): Constant {
    const { parser, dhol } = this;
    if (!parser.accept("(")) {
      if (parser.token.kind === "defined") throw refusal("the declaration of a defined symbol", parser.token);
      const name = parser.take("a symbol", "word").text;
      parser.expect(":");
      return dhol.symbolDeclaration(name, parser.formula(), fact(dhol.terms, "label", label));
    }
    const inner = this.typing(label);
    parser.expect(")");
    return inner;
  }

  /** In first-order formulas the place of a symbol tells its type. Elsewhere an included file must declare it. */
  private declareImplicitly(formula: Term): void {
    const { dhol } = this;
    const { terms } = dhol;
    const predicates = new Set<Term>();
    const visit = (part: Term): void => {
      const form = dhol.formOf(part);
      if (terms.shape(part) === BINDING) visit(terms.body(part));
      else if (form === "~" || CONNECTIVES.includes(form)) terms.arguments(part).forEach(visit);
      else predicates.add(terms.head(part));
    };
    const hasDefaults = formula !== NONE && this.language !== "thf";
    if (hasDefaults && this.undeclared.size > 0) visit(formula);
    const individual = dhol.own("$i");
    for (const [symbol, { arity, place }] of this.undeclared) {
      const type = hasDefaults
        ? dhol.arrow(...Array.from({ length: arity }, () => individual), predicates.has(symbol) ? dhol.bool : individual)
        : NONE;
      const { name } = terms.symbolName(symbol);
      this.declared.set(name, type);
      this.items.push({
        declaration: dhol.symbolDeclaration(
          name,
          type,
          [IMPLICIT, PART].map((key) => ({ key, value: NONE })),
        ),
        place,
      });
    }
  }
}
