/**
 * Reads the commands of one Lambdapi file. A command that is refused leaves a gap, which says what the command was about. From the
 * gaps and their marks the linker finds all whose meaning the command could change, here and in other files.
 */
import {
  ELABORATED,
  GIVES_NOTATION,
  GUARDED_RULE,
  IMPLIED,
  MAKES_OPAQUE,
  MAY_ALTER,
  NEEDS_ALL_RULES,
  NEEDS_CHECK,
  OPENED,
  ORDERED_RULES,
  PRIVATELY_OPENED,
  SEES_UNEXPORTED,
  UNEXPORTED,
} from "../../graph/link-marks.ts";
import { InputError, type Place } from "../../graph/problem.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import type { Constant, Declaration, Gap } from "../../graph/theory.ts";
import { type ModuleUri, moduleUri } from "../../graph/uri.ts";
import { directiveOf, LAMBDA_PI, LAMBDA_PI_ETA, trait } from "../../logics/lambda-pi/syntax.ts";
import type { ByteSource, Imported, ImportOptions } from "../importer.ts";
import { RuleVariables } from "../rule-variables.ts";
import { TheoryBuilder } from "../theory-builder.ts";
import { Lexer, MODIFIERS, type Token } from "./lexer.ts";
import { isArrow, traitsOf } from "./modifiers.ts";
import { parseQuery } from "./queries.ts";
import { skipCommand } from "./recovery.ts";
import { TRACE_ADVICE, unelaborated } from "./refusals.ts";
import { TermParser } from "./term-parser.ts";

/** Commands that only steer the interactive tool, or serve only what is refused: tactics, numerals, strings and inductive types. */
const IGNORED: ReadonlySet<Token> = new Set(["builtin", "verbose", "debug", "print", "prover", "prover_timeout", "search"]);
const PRINTING_FLAGS = ["print_domains", "print_implicits", "print_meta_types", "print_contexts", "print_meta_args"];

const MARKS_OF_REMARKS = { header: [ELABORATED], doubt: [NEEDS_CHECK], warning: [] };
const ADMITTED = {
  severity: "error",
  message: "its proof is admitted",
  statementHolds: true,
  assumed: true,
  assumes: "admitted",
} as const;

/** What stands in for the command at hand, should it be refused. The subject of a rule's gap is a symbol of its left side. */
interface Fallback {
  readonly standsFor: Gap["standsFor"] | "inductive";
  readonly name?: string;
  readonly subject?: Term;
  readonly marks?: readonly string[];
}

export class FileReader {
  private readonly lexer: Lexer;
  private readonly builder: TheoryBuilder;
  private readonly parser: TermParser;
  /** Whether η has been switched on. It then holds for the whole module. */
  private eta = false;
  /** While the source may have η off although the module has it: the line of the command that was refused for that. */
  private etaDoubtedSince: number | undefined;
  /** The directives before η was switched on whose answers η may change. */
  private readonly answeredWithoutEta: number[] = [];
  /** The transparent definitions that nothing has mentioned yet, by name. `opaque` can still be read as if it were their modifier. */
  private readonly unusedDefinitions = new Map<string, { readonly position: number; readonly constant: Constant }>();
  /** The head of the last rule, for the next of its group. */
  private lastHead = NONE;
  /** Why a remark refuses the rule at hand, if one does. */
  private refusal: string | undefined;
  private fallback: Fallback = { standsFor: "directive" };
  private place: Place = { line: 1, column: 1 };

  constructor(source: ByteSource, moduleName: string, options: ImportOptions) {
    this.lexer = new Lexer(source);
    this.builder = new TheoryBuilder(moduleUri("", moduleName), options);
    this.parser = new TermParser(this.lexer, this.builder);
  }

  read(): Imported {
    const { parser, builder, lexer } = this;
    while (!parser.at("end of file")) {
      this.takeRemarks();
      builder.startCommand();
      parser.startCommand();
      this.place = lexer.place;
      this.fallback = { standsFor: "directive" };
      try {
        this.command();
      } catch (error) {
        this.refuse(error);
      }
    }
    this.takeRemarks();
    return builder.finish(this.eta ? LAMBDA_PI_ETA : LAMBDA_PI);
  }

  /** Takes the remarks that stand before the command at hand. Each but a refusal gets a gap, which holds its warning and its marks. */
  private takeRemarks(): void {
    const { builder, lexer } = this;
    this.refusal = undefined;
    for (const { kind, message, place } of lexer.remarks.splice(0)) {
      if (kind === "warning" || kind === "doubt") builder.note({ severity: "warning", message, place });
      if (kind === "refusal") this.refusal = message;
      else builder.add({ kind: "gap", standsFor: "directive", name: "", subject: NONE }, place, MARKS_OF_REMARKS[kind]);
    }
  }

  private command(): void {
    const { parser, lexer } = this;
    const modifiers: Token[] = [];
    for (; MODIFIERS.has(lexer.token); lexer.next()) modifiers.push(lexer.token);
    const { token, place } = lexer;
    const modifier = modifiers.join(" ");
    if (parser.accept("symbol")) this.symbol(modifiers);
    else if (modifier === "opaque" && (token === "name" || token === "qualified name")) this.opaque();
    else if (token === "inductive" || token === "(" || token === "[" || token === "name") this.inductive();
    else if ((modifier === "" || modifier === "private") && parser.accept("open")) this.modules("open", modifier === "private");
    else if (modifiers.length > 0) throw parser.unexpected('"symbol"');
    else if (parser.accept("require")) {
      const privately = parser.accept("private");
      this.modules(parser.accept("open") ? "require open" : "require", privately);
    } else if (parser.accept("rule") || parser.accept("with")) this.rule(token === "with");
    else if (parser.accept("notation")) this.notation();
    else if (parser.accept("unif_rule") || parser.accept("coerce_rule")) {
      // Either lets Lambdapi accept more terms, as a rewrite rule does. So, as after a lost rule, the kernel checks what follows.
      this.fallback = { standsFor: "rule" };
      throw unelaborated(token === "unif_rule" ? "unification rules" : "coercions", place);
    } else if (parser.accept("flag")) this.flag();
    else if (IGNORED.has(token)) skipCommand(parser, place, "other");
    else this.directive();
  }

  /** Puts gaps in the place of the command at hand, and skips the rest of it. */
  private refuse(error: unknown): void {
    if (!(error instanceof InputError)) throw error;
    const { parser, builder, place } = this;
    const { standsFor, name = "", subject = NONE, marks = [] } = this.fallback;
    const unit = standsFor === "rule" || standsFor === "inductive" ? standsFor : "other";
    const { declared, setsEta } = skipCommand(parser, place, unit);
    if (setsEta) this.etaDoubtedSince ??= place.line;
    if (standsFor !== "inductive") {
      builder.fail(error, { standsFor, name, subject: standsFor === "rule" ? parser.firstSymbol : subject }, place, marks);
      if (standsFor === "constant") parser.declare(name);
      if (marks.includes(OPENED)) parser.noteOpening();
      return;
    }
    if (declared.length === 0) builder.fail(error, { standsFor: "directive", name, subject }, place);
    for (const each of declared) {
      builder.fail(unelaborated("inductive types", each.place), { standsFor: "constant", name: each.name, subject }, each.place);
      parser.declare(each.name);
    }
  }

  /** Parameters may stand before `inductive`, so only skipping the command tells whether it is one. */
  private inductive(): never {
    this.fallback = { standsFor: "inductive" };
    throw this.parser.unexpected("a command");
  }

  private modules(command: "require" | "require open" | "open", privately: boolean): void {
    const { parser, lexer, builder } = this;
    const opened = command !== "require";
    const marks = [MAY_ALTER, ...(command === "open" ? [IMPLIED] : []), ...(privately ? [PRIVATELY_OPENED] : [])];
    this.fallback = { standsFor: "include", marks: opened ? [...marks, OPENED] : marks };
    while (!parser.accept(";")) {
      const { word, place } = lexer;
      if (!parser.accept("qualified name")) throw parser.unexpected("a module's full path");
      const module: ModuleUri = moduleUri("", parser.stepsOf(word).join("."));
      if (module === builder.uri && command !== "open") throw new InputError("a module cannot require itself", place);
      builder.include(module, place, opened, marks);
      if (opened && module !== builder.uri) parser.noteOpening();
      if (parser.accept("as")) parser.alias(parser.textOf(parser.expectName()), module);
    }
  }

  /** Only a notation as a quantifier leaves the reading of a bare name as it is. */
  private notation(): never {
    const { parser, lexer } = this;
    const subject = parser.symbolAtHand();
    lexer.next();
    const isQuantifier = parser.at("name") && parser.textOf(lexer.word) === "quantifier";
    this.fallback = { standsFor: "directive", subject, marks: isQuantifier ? [] : [GIVES_NOTATION] };
    throw unelaborated("notations", this.place);
  }

  /** A constant of ours is opaque from its declaration on or never, so `opaque c;` is read only if nothing can have unfolded `c`. */
  private opaque(): void {
    const { parser, builder } = this;
    const subject = parser.symbolAtHand();
    const { module, name } = parser.terms.symbolName(subject);
    this.fallback = { standsFor: "directive", subject, marks: [MAKES_OPAQUE] };
    const definition = module === builder.uri ? this.unusedDefinitions.get(name) : undefined;
    if (definition === undefined) {
      const message = `"opaque ${name};" is read only for a definition of this file that nothing has used since, and with no "open" between`;
      throw new InputError(`${message}. ${TRACE_ADVICE}`, this.place);
    }
    this.lexer.next();
    parser.expect(";");
    builder.replace(definition.position, { ...definition.constant, opaque: true });
    this.unusedDefinitions.delete(name);
  }

  private flag(): void {
    const { parser, lexer, builder } = this;
    if (parser.accept(";")) return;
    const name = parser.textOf(lexer.word);
    parser.expect("string");
    const on = parser.accept("on");
    if (!on) parser.expect("off");
    if (name !== "eta_equality" && !PRINTING_FLAGS.includes(name))
      throw new InputError(`Lambdapi has no flag "${name}"`, this.place);
    if (name === "eta_equality" && this.eta && !on) {
      this.etaDoubtedSince ??= this.place.line;
      throw new InputError("η holds for a whole module, and cannot be switched off again", this.place);
    }
    parser.expect(";");
    if (name !== "eta_equality") return;
    this.eta = on;
    this.etaDoubtedSince = undefined;
    const message = `η holds for a whole module, and the source switches it on only later, on line ${this.place.line}`;
    for (const position of on ? this.answeredWithoutEta.splice(0) : [])
      builder.note({ severity: "error", message, wanting: true }, position);
  }

  /** Adds a declaration that has been read to its end, and returns its position. */
  private add(declaration: Exclude<Declaration, Gap>, marks: readonly string[]): number {
    const { parser, builder, etaDoubtedSince } = this;
    if (etaDoubtedSince !== undefined) {
      const message = `it may be meant with η or without, by the refused command on line ${etaDoubtedSince}`;
      builder.note({ severity: "error", message, wanting: true });
    }
    if (this.unusedDefinitions.size > 0) for (const name of parser.mentionedNames()) this.unusedDefinitions.delete(name);
    builder.add(declaration, this.place, [...marks, ...parser.notationMarks()]);
    return builder.position - 1;
  }

  private symbol(modifiers: readonly Token[]): void {
    const { parser } = this;
    const opaque = modifiers.includes("opaque");
    const marks = [
      ...(modifiers.includes("private") ? [UNEXPORTED] : []),
      ...(modifiers.includes("private") || opaque ? [SEES_UNEXPORTED] : []),
      ...(modifiers.includes("sequential") ? [ORDERED_RULES] : []),
    ];
    this.fallback = { standsFor: "constant" };
    const name = parser.textOf(parser.expectName());
    this.fallback = { standsFor: "constant", name, marks };
    const parameters = parser.parameters();
    const stated = parser.accept(":") ? parser.term() : NONE;
    const isDefinition = parser.accept("≔");
    const body = isDefinition && !parser.at("begin") ? parser.term() : NONE;
    const isAdmitted = parser.at("begin") && this.admittedProof(isDefinition && stated !== NONE && body === NONE);
    if (stated === NONE && body === NONE) throw parser.unexpected('":" or "≔"');
    parser.close(parameters);
    const type = parser.abstracted("Π", parameters, stated);
    const definiens = parser.abstracted("λ", parameters, body);
    const attributes = traitsOf(modifiers, isDefinition, this.place).map((key) => trait(key));
    if (modifiers.includes("commutative") && !isArrow(parser.logic, type)) {
      throw new InputError("the type of a commutative symbol must be written as A → A → A", this.place);
    }
    parser.expect(";");
    const constant: Constant = { kind: "constant", name, type, definiens, opaque: opaque && !isAdmitted, attributes };
    if (isAdmitted) this.builder.note(ADMITTED);
    const position = this.add(constant, marks);
    parser.declare(name);
    if (definiens !== NONE && !opaque) this.unusedDefinitions.set(name, { position, constant });
  }

  /** The only proof script that is read is `begin admitted`, as the whole definiens. It leaves nothing to elaborate. */
  private admittedProof(isWholeDefiniens: boolean): true {
    const { parser, lexer } = this;
    const refusal = unelaborated("tactics", lexer.place);
    lexer.next();
    parser.isInProof = !isWholeDefiniens || !parser.accept("admitted");
    if (parser.isInProof) throw refusal;
    return true;
  }

  /** One rule of a group. The `with` before the next is left to be read as a command. */
  private rule(continuesGroup: boolean): void {
    const { parser } = this;
    this.fallback = { standsFor: "rule", marks: [GUARDED_RULE] };
    const variables = new RuleVariables(parser.logic);
    const unbound = (word: number): never => {
      throw new InputError(`$${parser.textOf(word)} does not occur in the left side`, this.place);
    };
    const previousHead = continuesGroup ? this.lastHead : NONE;
    this.lastHead = NONE;
    parser.rule = { variables, arities: new Map(), side: "left" };
    const left = variables.resolve(parser.term(), unbound);
    if (parser.terms.head(left) !== parser.firstSymbol)
      throw new InputError("the left side of a rule must start with a symbol", this.place);
    this.lastHead = parser.firstSymbol;
    parser.expect("↪");
    parser.rule.side = "right";
    const right = variables.resolve(parser.term(), unbound);
    if (this.refusal !== undefined) throw new InputError(this.refusal, this.place);
    if (!parser.at("with")) parser.expect(";");
    const named = variables.keys.map((key) => ({ name: key < 0 ? "" : parser.textOf(key), type: NONE }));
    this.add({ kind: "rule", name: "", variables: named, left, right, joined: this.lastHead === previousHead }, [GUARDED_RULE]);
  }

  private directive(): void {
    const command = parseQuery(this.parser);
    this.parser.expect(";");
    // An assertion that holds with fewer rules, or without η, holds with them too. A negated one, or a normal form, need not.
    const isSensitive = command.verb === "evaluate" || (command.verb === "assert" && command.negated);
    const position = this.add(directiveOf(command), isSensitive ? [NEEDS_ALL_RULES] : []);
    if (!this.eta && command.verb === "assert" && command.negated) this.answeredWithoutEta.push(position);
  }
}
