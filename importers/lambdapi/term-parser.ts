/** Lambdapi's terms and patterns, as far as they are explicit: whatever Lambdapi would have to infer is refused. */
import { InputError, type Place } from "../../graph/problem.ts";
import { Substitution } from "../../graph/substitution.ts";
import { NONE, type Term } from "../../graph/terms.ts";
import { type ModuleUri, moduleUri, openedModules } from "../../graph/uri.ts";
import { unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { Parser, WordTable } from "../parser.ts";
import type { RuleVariables } from "../rule-variables.ts";
import type { Lexer, Token } from "./lexer.ts";

export interface Parameter {
  readonly name: string;
  readonly domain: Term;
  readonly place: Place;
}

export function unsupported(what: string, advice: string, place: Place): InputError {
  return new InputError(`${what} are not supported: only explicit Lambdapi is read. ${advice}`, place);
}

const STARTS_ATOM: ReadonlySet<Token> = new Set(["name", "qualified name", "(", "TYPE", "pattern variable", "_", "[", "string"]);

export class TermParser extends Parser<Token, Lexer> {
  readonly logic = new LambdaPi(this.terms);
  readonly aliases = new Map<string, ModuleUri>();
  /** The names that this module has declared so far. They hide those of opened modules. */
  private readonly declared = new Set<number>();
  private opened = 0;
  private symbols = new WordTable();
  private readonly substitution = new Substitution(this.terms);
  /** Set while a rule is read. */
  rule: { readonly variables: RuleVariables; side: "left" | "right" } | undefined;
  /** The first symbol read since it was cleared: the head of a rule. */
  firstSymbol = NONE;

  override reset(): void {
    super.reset();
    this.rule = undefined;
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

  declare(word: number): void {
    this.declared.add(word);
    this.symbols.set(word, NONE);
  }

  open(module: ModuleUri, place: Place): void {
    if (module === this.builder.uri) return;
    this.builder.include(module, place, true);
    this.opened++;
    this.symbols = new WordTable();
  }

  /** term ::= binding | atom+ binding? | atom+ → term */
  term(): Term {
    this.descend();
    const term = this.binding() ?? this.afterAtom(this.atom());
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
    };
    for (;;) {
      if (this.at("["))
        throw unsupported(
          "implicit arguments",
          'Write the parameter with "(" and ")", and give it at each use',
          this.lexer.place,
        );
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
      if (binder === "Π" && domain === NONE)
        throw unsupported("products without a domain", `Give ${name || "the variable"} a type`, place);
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

  /** `_` leaves the domain out. So does a pattern, whose domains are never matched. */
  private domain(): Term {
    if (this.accept("_")) return NONE;
    const domain = this.term();
    return this.rule?.side === "left" ? NONE : domain;
  }

  private binding(): Term | undefined {
    const { token, line, column } = this.lexer;
    if (token === "`") throw unsupported("quantifier notations", "Apply the symbol to an abstraction", this.lexer.place);
    if (token !== "λ" && token !== "Π" && token !== "let") return undefined;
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
    if (!this.accept("→")) return term;
    const domainHeight = this.height;
    this.bind(-1);
    const body = this.term();
    this.unbind();
    this.raise(domainHeight);
    return this.logic.arrow(term, body);
  }

  private atom(): Term {
    const { lexer } = this;
    const { token, word, quoted, line, column } = lexer;
    this.height = 0;
    if (token === "[") throw unsupported("implicit arguments", 'Write the argument without "[" and "]"', lexer.place);
    if (token === "string") throw unsupported("strings", "Write the term with declared symbols", lexer.place);
    if (token === "_" && this.rule?.side !== "left")
      throw unsupported('implicit arguments and "_"', "Write the term in full", lexer.place);
    if (!STARTS_ATOM.has(token)) throw this.unexpected("a term");
    lexer.next();
    switch (token) {
      case "(": {
        const inner = this.term();
        this.expect(")");
        return inner;
      }
      case "TYPE":
        return this.logic.type;
      case "_":
        // A wildcard may depend on every variable in scope.
        return this.terms.apply(
          this.rule!.variables.occur(),
          Array.from({ length: this.depth }, (_, at) => this.terms.variable(this.depth - 1 - at)),
        );
      case "pattern variable":
        return this.patternVariable(word, { line, column });
      default: {
        const variable = token === "name" ? this.variable(word) : NONE;
        if (variable !== NONE) return variable;
        const symbol =
          (this.symbols.get(word) as Term) || this.resolve(word, token === "qualified name", quoted, { line, column });
        this.firstSymbol ||= symbol;
        return symbol;
      }
    }
  }

  /** $x or $x.[a; b] */
  private patternVariable(word: number, place: Place): Term {
    if (this.rule === undefined) throw new InputError("a pattern variable can stand only in a rule", place);
    const { variables, side } = this.rule;
    let term =
      side === "right" ? variables.placeholder(word) : this.textOf(word) === "_" ? variables.occur() : variables.occur(word);
    if (!this.accept(".")) return term;
    this.expect("[");
    while (!this.accept("]")) {
      const operatorHeight = this.height;
      term = this.terms.application(term, this.term());
      this.raise(operatorHeight);
      if (!this.at("]")) this.expect(";");
    }
    return term;
  }

  private resolve(word: number, qualified: boolean, quoted: boolean, place: Place): Term {
    const { builder } = this;
    let [module, name] = [builder.uri, this.textOf(word)];
    if (qualified) {
      const steps = this.stepsOf(word);
      name = steps.pop()!;
      module = this.aliases.get(steps.join(".")) ?? moduleUri("", steps.join("."));
      if (steps.length === 1 && !builder.includes(module)) throw new InputError(`no module is required as ${steps[0]}`, place);
      builder.include(module, place);
    } else if (!quoted && /^-?\d+$/.test(name)) throw unsupported("numerals", "Write the term with declared symbols", place);
    else if (this.opened > 0 && !this.declared.has(word)) module = openedModules(this.opened);
    const symbol = builder.symbol(module, name, place);
    this.symbols.set(word, symbol);
    return symbol;
  }
}
