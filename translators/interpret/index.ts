/**
 * The `interpret` stage ("Proofs for Free in the λΠ-Calculus Modulo Theory"). Each constant c of the library becomes c_s and c_p. Those of
 * an undefined one are the user's parameters, under the types that they must have. A rule becomes the claim that its images hold.
 */

import { Budget } from "../../graph/budget.ts";
import { symbolUri } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { BINDING, NONE, type Term } from "../../graph/terms.ts";
import { type Constant, findConstant, GENERATED, ORIGIN, type Theory } from "../../graph/theory.ts";
import { Wanting } from "../../graph/theory-graph.ts";
import { copier } from "../../graph/traversal.ts";
import { type ModuleUri, moduleNameOf, moduleUri } from "../../graph/uri.ts";
import { identifierOfName, nameOfIdentifier, unquoted } from "../../logics/lambda-pi/identifiers.ts";
import { show } from "../../logics/lambda-pi/messages.ts";
import { instantiator, type Roles, roleFinder, rolesByRules } from "../../logics/lambda-pi/recognition.ts";
import { isTransparent, joinable, LAMBDA_PI, LAMBDA_PI_ETA, LambdaPi } from "../../logics/lambda-pi/syntax.ts";
import { CONDITION, GIVEN, OWED } from "../parameters.ts";
import { type Stage, type StageContext, sharedByAll, type Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { Images, SIDES, type Side } from "./images.ts";
import { manifest } from "./manifest.ts";

type Preludes = readonly (readonly [ModuleUri, Roles])[];

const LONGEST_LINE = 1 << 22;

export const interpret: Stage = {
  ...manifest,
  certificates: { owed: "Nothing does: a run in which a parameter is still owed is refused." },
  global: {
    survey: (theory, prelude) => rolesByRules(prelude("interpretation"), theory),
    combine(surveys) {
      const preludes = [...(surveys as ReadonlyMap<ModuleUri, Roles>)].filter(([, roles]) => roles.length > 0);
      if (preludes.length === 0)
        throw new InputError(
          "no module declares the prelude, with Set, El, o, Prf and the four products; docs/translations.md gives their types and rules",
        );
      return sharedByAll(surveys, preludes);
    },
  },
  translate: (theory, context) => new Interpretation(theory, context).translation(),
};

const sideOf = (name: string, side: Side): string => nameOfIdentifier(identifierOfName(unquoted(name) + side));

class Interpretation {
  private readonly source: Theory;
  private readonly context: StageContext;
  private readonly logic: LambdaPi;
  private readonly budget: Budget;
  private readonly roleOf: (term: Term) => string | undefined;
  private readonly parameters: Theory;
  /** For proofs; for statements, which have the parameters' bodies; and for the file of parameters, which sees nothing of the library. */
  private readonly images: Readonly<Record<"proof" | "statement" | "template", Images>>;

  constructor(source: Theory, context: StageContext) {
    const { terms } = source;
    [this.source, this.context, this.logic, this.budget] = [
      source,
      context,
      new LambdaPi(terms),
      new Budget(terms, context.settings.budget),
    ];
    this.roleOf = roleFinder(terms, context.share as Preludes);
    this.parameters = context.parameter ?? { ...source, uri: moduleUri("", "parameters"), declarations: [] };
    const images = (ofConstant: (symbol: Term, side: Side) => Term): Images =>
      new Images(this.logic, this.budget, (symbol, side) =>
        this.roleOf(symbol) === undefined ? ofConstant(symbol, side) : this.fixed(symbol, side),
      );
    this.images = {
      proof: images((symbol, side) => this.named(symbol, side)),
      statement: images((symbol, side) => this.bodyOf(symbol, side) ?? this.named(symbol, side)),
      template: images((symbol, side) => {
        const { definiens, opaque } = this.declared(symbol);
        if (opaque && definiens === NONE)
          throw new InputError("its type mentions a theorem of another module, which no parameter can");
        return definiens === NONE
          ? terms.symbol(this.parameters.uri, this.parameterName(symbol, side))
          : this.images.template.of(definiens, side);
      }),
    };
  }

  translation(): Translation {
    const { source, logic, images } = this;
    const { terms } = source;
    const out = new TranslationBuilder(source);
    const isPrelude = (this.context.share as Preludes).some(([uri]) => uri === source.uri);
    const written = (term: Term): string => show(logic, this.parameters, term, [], LONGEST_LINE);
    for (const [position, declaration] of source.declarations.entries()) {
      this.budget.begin();
      if (declaration.kind === "gap") continue;
      if (isPrelude || declaration.kind === "include") out.add(declaration, position);
      else if (declaration.kind === "directive")
        out.add({ kind: "gap", standsFor: "directive", name: "", subject: NONE }, position, {
          severity: "warning",
          message: "a directive has no interpretation, and is not written",
        });
      else if (declaration.kind === "rule")
        out.attempt(position, "directive", "", () => {
          const closed = (side: Term): Term =>
            declaration.variables.reduceRight((body, { name }) => logic.abstraction(name || "x", NONE, body), side);
          const sides = (maps: Images, side: Side): [Term, Term] => [
            maps.of(closed(declaration.left), side),
            maps.of(closed(declaration.right), side),
          ];
          for (const side of SIDES) {
            out.add(joinable(...sides(images.proof, side)), position);
            out.note(CONDITION, sides(images.template, side).map(written).join("  and  "));
          }
        });
      else if (declaration.kind === "constant")
        for (const side of SIDES) {
          const [symbol, name] = [terms.symbol(source.uri, declaration.name), sideOf(declaration.name, side)];
          out.attempt(position, "constant", name, () => {
            const type =
              declaration.type === NONE
                ? NONE
                : images.statement.typeOf(declaration.type, side, images.statement.of(symbol, "_s"));
            const origin = terms.literal(terms.symbol(LAMBDA_PI, "text"), symbolUri(source.uri, declaration.name));
            const common = {
              ...declaration,
              name,
              type,
              attributes: [side === "_s" ? { key: ORIGIN, value: origin } : { key: GENERATED, value: NONE }],
            };
            if (declaration.definiens !== NONE)
              return out.add({ ...common, definiens: images.proof.of(declaration.definiens, side) }, position);
            const [parameter, owed] = [
              this.parameterName(symbol, side),
              images.template.typeOf(declaration.type, side, images.template.of(symbol, "_s")),
            ];
            const isGiven = this.isGiven(parameter);
            out.add({ ...common, definiens: isGiven ? terms.symbol(this.parameters.uri, parameter) : NONE }, position);
            if (!isGiven) out.certify("owed");
            out.note(isGiven ? GIVEN : OWED, `def ${identifierOfName(parameter)} : ${written(owed)}.`);
          });
        }
    }
    return out.finish(this.parameters.meta === LAMBDA_PI_ETA ? LAMBDA_PI_ETA : source.meta);
  }

  private named(symbol: Term, side: Side): Term {
    const { terms } = this.source;
    return terms.symbol(terms.symbolName(symbol).module, sideOf(terms.symbolName(symbol).name, side));
  }

  /** `m_c_s` tells apart constants of one name. */
  private parameterName(symbol: Term, side: Side): string {
    const { module, name } = this.source.terms.symbolName(symbol);
    const qualified = sideOf(`${moduleNameOf(module)}_${unquoted(name)}`, side);
    return findConstant(this.parameters, qualified) === undefined ? sideOf(name, side) : qualified;
  }

  /** By a body, or by rules. One that is only declared would be an axiom. */
  private isGiven(name: string): boolean {
    const { terms, declarations, uri } = this.parameters;
    const constant = findConstant(this.parameters, name);
    return (
      constant !== undefined &&
      (constant.definiens !== NONE ||
        constant.opaque ||
        declarations.some((each) => each.kind === "rule" && terms.head(each.left) === terms.symbol(uri, name)))
    );
  }

  private declared(symbol: Term): Constant {
    const { source } = this;
    const { module, name } = source.terms.symbolName(symbol);
    const home = module === source.uri ? source : this.context.find(module);
    const constant = home && findConstant(home, name);
    if (constant === undefined) throw new Wanting(`it needs ${name}, which is left out`);
    return { ...constant, type: this.copy(home!, constant.type), definiens: this.copy(home!, constant.definiens) };
  }

  private readonly copiers = new Map<Theory, (term: Term) => Term>();
  private copy(home: Theory, term: Term): Term {
    if (!this.copiers.has(home)) this.copiers.set(home, copier(home.terms, this.source.terms));
    return home.terms === this.source.terms ? term : this.copiers.get(home)!(term);
  }

  /** That of a parameter that is no proof. */
  private bodyOf(symbol: Term, side: Side): Term | undefined {
    const { terms } = this.source;
    const [{ type, definiens, opaque }, parameter] = [
      this.declared(symbol),
      findConstant(this.parameters, this.parameterName(symbol, side)),
    ];
    if (definiens !== NONE || opaque || parameter === undefined || !isTransparent(parameter)) return undefined;
    let end = type;
    while (terms.shape(end) === BINDING) end = terms.body(end);
    const role = this.roleOf(terms.head(end));
    return role === "Set" || (role === "El" && side === "_s") ? this.copy(this.parameters, parameter.definiens) : undefined;
  }

  /** The image of a symbol of the prelude. */
  private fixed(symbol: Term, side: Side): Term {
    const { terms } = this.source;
    const [prelude, { module }] = [this.context.prelude("interpretation"), terms.symbolName(symbol)];
    const names = new Map((this.context.share as Preludes).find(([uri]) => uri === module)![1]);
    const bodyOf = (name: string): Term =>
      instantiator(prelude, terms, (own) => (names.has(own) ? terms.symbol(module, names.get(own)!) : bodyOf(own)))(
        findConstant(prelude, name)!,
      ).definiens;
    return bodyOf(this.roleOf(symbol)! + side);
  }
}
