/** Lambdapi's terms and patterns, as far as they are explicit: whatever Lambdapi would have to infer is refused. */
import { IMPLIED, withoutNotation } from "../../graph/link-marks.ts";
import { InputError, type Place } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, SYMBOL, type Term, VARIABLE } from "../../graph/terms.ts";
import { type ModuleUri, moduleUri, openedModules } from "../../graph/uri.ts";
import { unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { Parser, WordTable } from "../parser.ts";
import type { RuleVariables } from "../rule-variables.ts";
import type { Lexer, Token } from "./lexer.ts";
import { TRACE_ADVICE, unelaborated, unsupported } from "./refusals.ts";

export interface Parameter {
  readonly name: string;
  readonly domain: Term;
  readonly place: Place;
}

const STARTS_ATOM: ReadonlySet<Token> = new Set([
  "name",
  "qualified name",
  "(",
  "TYPE",
  "pattern variable",
  "_",
  "[",
  "string",
  "numeral",
]);

/** What is known of the rule that is being read. */
interface RuleInProgress {
  readonly variables: RuleVariables;
  /** How many arguments each named variable has between its brackets. */
  readonly arities: Map<number, number>;
  side: "left" | "right";
}

const NOTATION_HINT = `Is this written with a notation? ${TRACE_ADVICE}`;

export class TermParser extends Parser<Token, Lexer> {
  readonly logic = new LambdaPi(this.terms);
  /** The module that each alias stands for; `undefined` for one that has been given to two modules. */
  private readonly aliases = new Map<string, ModuleUri | undefined>();
  /** The names that this module has declared since it last opened another. An open may hide the earlier ones. */
  private readonly declared = new Set<string>();
  private opened = 0;
  /** The symbols of bare and of qualified names. They are kept apart, as `{|a.b|}` and `a.b` are one word. */
  private bareSymbols = new WordTable();
  private qualifiedSymbols = new WordTable();
  private readonly substitution = new Substitution(this.terms);
  /** Set while a rule is read. */
  rule: RuleInProgress | undefined;
  /** The first symbol of the command at hand: the head of a rule. */
  firstSymbol = NONE;
  /** The square brackets of the command at hand that are not yet closed. */
  openBrackets = 0;
  /** The command at hand has been refused within its proof script. */
  isInProof = false;
  /** The symbols that the command at hand writes as `@f` or `(f)`, where no notation applies; and those that it writes otherwise. */
  private readonly writtenExplicitly = new Set<Term>();
  private readonly writtenPlainly = new Set<Term>();
  /** Whether the command at hand has bound a variable, or has passed the left side of a rule. */
  private isPastHead = false;

  /** Forgets all about the command before. */
  startCommand(): void {
    this.reset();
    this.rule = undefined;
    this.firstSymbol = NONE;
    this.openBrackets = 0;
    this.isInProof = false;
    this.isPastHead = false;
    this.writtenExplicitly.clear();
    this.writtenPlainly.clear();
  }

  /** The marks that tell the linker which names of the command at hand mean the same with a notation and without. */
  notationMarks(): string[] {
    if (this.writtenExplicitly.size === 0) return [];
    const namesOf = (symbols: ReadonlySet<Term>): string[] => [...symbols].map((symbol) => this.terms.symbolName(symbol).name);
    const plain = new Set(namesOf(this.writtenPlainly));
    return namesOf(this.writtenExplicitly)
      .filter((name) => !plain.has(name))
      .map(withoutNotation);
  }

  /** The names of the symbols that the command at hand has mentioned. */
  mentionedNames(): string[] {
    return [...this.writtenPlainly, ...this.writtenExplicitly].map((symbol) => this.terms.symbolName(symbol).name);
  }

  /** Whether the next name in a refused rule would be the first symbol of its left side. */
  get seeksFirstSymbol(): boolean {
    return this.firstSymbol === NONE && !this.isPastHead && this.rule?.side !== "right";
  }

  /** Takes the name at hand for the first symbol, unless it is Lambdapi's own `coerce`, or cannot be resolved. */
  takeAsFirstSymbol(): boolean {
    if (this.textOf(this.lexer.word) === "coerce") return false;
    try {
      this.firstSymbol = this.symbolAtHand();
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return false;
    }
  }

  /** The symbol that the current token names. */
  symbolAtHand(): Term {
    const { token, word, place } = this.lexer;
    if (token !== "name" && token !== "qualified name") throw this.unexpected("a name");
    return this.symbol(word, token === "qualified name", place.line, place.column);
  }

  textOf(word: number): string {
    return this.lexer.words.texts[word]!;
  }

  /** The steps of a qualified name. */
  stepsOf(word: number): string[] {
    return this.textOf(word)
      .match(/\{\|.*?\|\}|[^.]+/gs)!
      .map(unquoted);
  }

  declare(name: string): void {
    this.declared.add(name);
    this.bareSymbols.set(this.lexer.words.internBytes(Buffer.from(name)), NONE);
  }

  /** Takes note of an opened include, or of the gap for one. From here on, only the linker can tell what a bare name means. */
  noteOpening(): void {
    this.opened++;
    this.declared.clear();
    this.bareSymbols = new WordTable();
  }

  /**
   * Release 3.0.0 ignores an alias if the module is required already, if only indirectly, and later releases do not. So an alias that
   * is given to a second module has no sure meaning.
   */
  alias(name: string, module: ModuleUri): void {
    const isAmbiguous = this.aliases.has(name) && this.aliases.get(name) !== module;
    this.aliases.set(name, isAmbiguous ? undefined : module);
    if (isAmbiguous) this.qualifiedSymbols = new WordTable();
  }

  /** term ::= binding | atom+ binding? | atom+ → term */
  term(isBracketed = false): Term {
    this.descend();
    const term = this.binding() ?? this.afterAtom(this.atom(isBracketed));
    this.ascend();
    return term;
  }

  /** `x`, `(x y : A)` or `_`, any number of them. They stay in scope until `close`. */
  parameters(): Parameter[] {
    const parameters: Parameter[] = [];
    const variable = (): { word: number; place: Place } => {
      const { place } = this.lexer;
      return { word: this.accept("_") ? -1 : this.expectName(), place };
    };
    const enter = ({ word, place }: { word: number; place: Place }, domain: Term): void => {
      parameters.push({ name: word < 0 ? "" : this.textOf(word), domain, place });
      this.descend();
      this.bind(word);
      this.isPastHead = true;
    };
    for (;;) {
      if (this.at("[")) throw unelaborated("implicit arguments", this.lexer.place);
      if (this.at("name") || this.at("_")) enter(variable(), NONE);
      else if (this.accept("(")) {
        const group = [variable()];
        while (!this.accept(":")) group.push(variable());
        const domain = this.domain();
        this.expect(")");
        for (const [index, member] of group.entries()) enter(member, this.substitution.shift(domain, index));
      } else return parameters;
    }
  }

  /** Binds the parameters in a term, which may be `NONE`. */
  abstracted(binder: "Π" | "λ", parameters: readonly Parameter[], body: Term): Term {
    if (body === NONE) return NONE;
    return parameters.reduceRight((inner, { name, domain, place }) => {
      if (binder === "Π" && domain === NONE) throw unelaborated("products without a domain", place);
      this.raise(0);
      return binder === "Π" ? this.logic.product(name, domain, inner) : this.logic.abstraction(name, domain, inner);
    }, body);
  }

  close(parameters: readonly Parameter[]): void {
    for (const _ of parameters) {
      this.unbind();
      this.ascend();
    }
  }

  /** `_` leaves the domain out. Lambdapi matches the domain of an abstraction in a pattern, and Dedukti's patterns have none. */
  private domain(): Term {
    if (this.accept("_")) return NONE;
    if (this.rule?.side === "left")
      throw unsupported(
        "domains in patterns",
        "Leave the variable's type out, if the rule holds for every type",
        this.lexer.place,
      );
    return this.term();
  }

  private binding(): Term | undefined {
    const { token, line, column } = this.lexer;
    if (token === "`") throw unelaborated("quantifier notations", this.lexer.place);
    if (token !== "λ" && token !== "Π" && token !== "let") return undefined;
    if (token !== "λ") this.refuseInPattern(token === "Π" ? "products" : '"let"s');
    this.lexer.next();
    if (token === "let") return this.definition();
    const { word, place, token: first } = this.lexer;
    let parameters = this.parameters();
    if (parameters.length === 0) throw this.unexpected("a variable");
    if (first !== "(" && parameters.length === 1 && this.accept(":")) {
      this.unbind();
      parameters = [{ name: parameters[0]!.name, domain: this.domain(), place }];
      this.bind(first === "_" ? -1 : word);
    }
    const domainHeight = this.height;
    this.expect(",");
    const body = this.term();
    this.height = Math.max(this.height, domainHeight);
    this.close(parameters);
    const term = this.abstracted(token, parameters, body);
    this.locate(term, line, column);
    return term;
  }

  /** A `let` is transparent, so its value is put in, which costs nothing on a DAG. A redex around it checks the stated type. */
  private definition(): Term {
    const { terms, substitution } = this;
    const word = this.expectName();
    const parameters = this.parameters();
    const stated = this.accept(":") ? this.term() : NONE;
    this.expect("≔");
    const value = this.abstracted("λ", parameters, this.term());
    const valueHeight = this.height;
    this.close(parameters);
    this.expect("in");
    this.bind(word);
    const body = substitution.instantiate(this.term(), [value]);
    this.unbind();
    this.raise(this.height + valueHeight + 1);
    if (stated === NONE) return body;
    return terms.application(
      this.logic.abstraction("", this.abstracted("Π", parameters, stated), substitution.shift(body, 1)),
      value,
    );
  }

  private afterAtom(head: Term): Term {
    const { lexer, terms } = this;
    let term = head;
    if (this.rule?.side === "left" && (STARTS_ATOM.has(lexer.token) || lexer.token === "λ")) this.checkPatternHead(head);
    for (;;) {
      const { line, column } = lexer;
      const operatorHeight = this.height;
      const last = !STARTS_ATOM.has(lexer.token);
      const argument = last ? this.binding() : this.atom();
      if (argument === undefined) break;
      term = terms.application(term, argument);
      this.raise(operatorHeight);
      this.locate(term, line, column);
      if (last) return term;
    }
    if (!this.at("→")) return term;
    this.refuseInPattern("products");
    lexer.next();
    const domainHeight = this.height;
    this.bind(-1);
    const body = this.term();
    this.unbind();
    this.raise(domainHeight);
    return this.logic.arrow(term, body);
  }

  private refuseInPattern(what: string): void {
    if (this.rule?.side === "left")
      throw unsupported(`${what} in patterns`, "Match only on symbols, variables and abstractions", this.lexer.place);
  }

  /** In a left side, only a symbol or a bound variable may be applied. */
  private checkPatternHead(operator: Term): void {
    const shape = this.terms.shape(this.terms.head(operator));
    if (shape === SYMBOL || shape === VARIABLE) return;
    const problem =
      this.firstSymbol === NONE
        ? "the left side of a rule must start with a symbol"
        : "only a symbol or a bound variable can be applied in a pattern";
    throw new InputError(`${problem}. ${NOTATION_HINT}`, this.lexer.place);
  }

  /** `startsBrackets` says that an opening bracket is just before it. */
  private atom(startsBrackets = false): Term {
    const { lexer } = this;
    const { token, word, explicit, line, column } = lexer;
    this.height = 0;
    if (token === "[") throw unelaborated("implicit arguments", lexer.place);
    if (token === "string" || token === "numeral") throw unelaborated(`${token}s`, lexer.place);
    if (token === "_" && this.rule?.side !== "left") throw unelaborated('implicit arguments and "_"', lexer.place);
    if (token === "TYPE") this.refuseInPattern("sorts");
    if (!STARTS_ATOM.has(token)) throw this.unexpected("a term");
    lexer.next();
    switch (token) {
      case "(": {
        const inner = this.term(true);
        this.expect(")");
        return inner;
      }
      case "TYPE":
        return this.logic.type;
      case "_":
        // A wildcard may depend on every variable in scope that has a name, and on none that is bound by `λ _`.
        return this.terms.apply(this.rule!.variables.occur(), this.namedVariables());
      case "pattern variable":
        return this.patternVariable(word, { line, column });
      default: {
        const variable = token === "name" ? this.variable(word) : NONE;
        if (variable !== NONE) return variable;
        const symbol = this.symbol(word, token === "qualified name", line, column);
        const isAlone = startsBrackets && this.at(")");
        (explicit || isAlone ? this.writtenExplicitly : this.writtenPlainly).add(symbol);
        if (this.rule?.side !== "right") this.firstSymbol ||= symbol;
        return symbol;
      }
    }
  }

  /** $x or $x.[a; b] */
  private patternVariable(word: number, place: Place): Term {
    if (this.rule === undefined) throw new InputError("a pattern variable can stand only in a rule", place);
    const { variables, arities, side } = this.rule;
    const name = this.textOf(word);
    const isAnonymous = name === "_";
    let term = side === "right" ? variables.placeholder(word) : isAnonymous ? variables.occur() : variables.occur(word);
    const operands: Term[] = [];
    if (this.accept(".")) {
      this.expect("[");
      this.openBrackets++;
      while (!this.accept("]")) {
        const operatorHeight = this.height;
        operands.push(this.term());
        term = this.terms.application(term, operands.at(-1)!);
        this.raise(operatorHeight);
        if (!this.at("]")) this.expect(";");
      }
      this.openBrackets--;
    } else if (side === "left" && this.namedVariables().length > 0) {
      throw new InputError(
        `under a binder, say which variables $${name} may depend on: $${name}.[x], or $${name}.[] for none`,
        place,
      );
    }
    const areVariables = operands.every((operand) => this.terms.shape(operand) === VARIABLE);
    if (side === "left" && (!areVariables || new Set(operands).size < operands.length))
      throw new InputError(`in a left side, $${name} may be applied to distinct bound variables only`, place);
    if (!isAnonymous && (arities.get(word) ?? operands.length) !== operands.length)
      throw new InputError(`$${name} occurs with different numbers of arguments between its brackets`, place);
    arities.set(word, operands.length);
    return term;
  }

  private symbol(word: number, qualified: boolean, line: number, column: number): Term {
    const known = qualified ? this.qualifiedSymbols : this.bareSymbols;
    if (known.get(word) === NONE) {
      const place = { line, column };
      known.set(word, qualified ? this.resolveQualified(word, place) : this.resolveBare(word, place));
    }
    return known.get(word) as Term;
  }

  private resolveBare(word: number, place: Place): Term {
    const name = this.textOf(word);
    const isOwn = this.opened === 0 || this.declared.has(name);
    return this.builder.symbol(isOwn ? this.builder.uri : openedModules(this.opened), name, place);
  }

  private resolveQualified(word: number, place: Place): Term {
    const { builder, aliases } = this;
    const steps = this.stepsOf(word);
    const name = steps.pop()!;
    const path = steps.join(".");
    const isAlias = steps.length === 1 && aliases.has(path);
    const module = isAlias ? aliases.get(path) : moduleUri("", path);
    if (module === undefined)
      throw new InputError(`the alias ${path} is given to two modules; name the module by its path`, place);
    if (steps.length === 1 && !builder.includes(module)) throw new InputError(`no module is required as ${path}`, place);
    builder.include(module, place, false, [IMPLIED]);
    return builder.symbol(module, name, place);
  }
}
