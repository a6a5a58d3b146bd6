/**
 * The `sections` stage ("The Coq Library as a Theory Graph", appendix C). What a section declares is abstracted over the variables that
 * it really uses, as Coq does when the section ends, and the section's own theory goes.
 */

import { Lookups } from "../../graph/lookup.ts";
import { theoryOfStep } from "../../graph/names.ts";
import { InputError } from "../../graph/problem.ts";
import { scopesOf } from "../../graph/scopes.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant, type Declaration, LOCAL, type Theory } from "../../graph/theory.ts";
import { available, type Finder, TheoryGraph } from "../../graph/theory-graph.ts";
import { replacer, rewrite } from "../../graph/traversal.ts";
import { isFoundation, outermostModule } from "../../graph/uri.ts";
import { fact, factOf, OVER } from "../../logics/cic/declarations.ts";
import { CLOSED_CIC } from "../../logics/cic/manifest.ts";
import { Cic } from "../../logics/cic/syntax.ts";
import type { Stage, Translation } from "../stage.ts";
import { TranslationBuilder } from "../translation-builder.ts";
import { manifest } from "./manifest.ts";

export const sections: Stage = {
  ...manifest,
  translate: (theory, { find }) => new Discharger(theory, find).discharge(),
};

class Discharger {
  private readonly source: Theory;
  private readonly cic: Cic;
  private readonly lookups: Lookups;
  private readonly out: TranslationBuilder;
  /** Applies each constant of a section to the variables that it is now abstracted over. */
  private readonly applied: (term: Term) => Term;

  constructor(source: Theory, find: Finder) {
    this.source = source;
    this.cic = new Cic(source.terms);
    this.lookups = new Lookups(new TheoryGraph(source, find));
    this.out = new TranslationBuilder(source);
    const instantiate = source.terms.head(this.cic.build({ kind: "instantiate", term: this.cic.fun, values: [] }));
    const isOpen = source.declarations.some(
      (declaration) => declaration.kind === "constant" && attributeOf(declaration, OVER) !== undefined,
    );
    let instantiates = false;
    for (let term = 1 as Term; term < source.terms.size - 2 && !instantiates; term++)
      instantiates = term !== instantiate && source.terms.head(term) === instantiate;
    this.applied = isOpen || instantiates ? replacer(source.terms, (term) => this.use(term)) : (term) => term;
  }

  discharge(): Translation {
    this.members(0, this.source.declarations.length);
    return this.out.finish(CLOSED_CIC);
  }

  private members(from: number, to: number): void {
    const { source, out } = this;
    const { modules } = scopesOf(source);
    const isSection = (declaration: Declaration | undefined): boolean =>
      declaration?.kind === "theory" && factOf(source.terms, declaration, "nests") === "section";
    for (let position = from; position < to; position++) {
      const [declaration, origin] = [source.declarations[position]!, position];
      if (declaration.kind === "constant")
        out.attempt(origin, "constant", declaration.name, () => out.add(this.closed(declaration), origin));
      else if (!("extent" in declaration)) out.add(declaration, origin);
      else {
        position += declaration.extent;
        if (
          isSection(declaration) ||
          (declaration.kind === "structure" && isSection(modules.get(theoryOfStep(declaration.name))?.header))
        )
          continue;
        const start = out.declarations.length;
        out.add(declaration, origin);
        this.members(origin + 1, position + 1);
        out.declarations[start] = { ...declaration, extent: out.declarations.length - start - 1 };
      }
    }
  }

  /** Only this file's own sections can still be open. */
  private ownConstant(symbol: Term): Constant | undefined {
    const { module } = this.source.terms.symbolName(symbol);
    const [item] =
      isFoundation(module) || outermostModule(module) !== this.source.uri ? [] : available(() => [this.lookups.item(symbol)]);
    return item?.declaration.kind === "constant" ? item.declaration : undefined;
  }

  private variablesOf(constant: Constant | undefined): { symbol: Term; variable: Constant }[] {
    return this.source.terms.arguments((constant && attributeOf(constant, OVER)) ?? NONE).map((symbol) => {
      const variable = this.ownConstant(symbol);
      if (variable === undefined)
        throw new InputError(`the section variable ${this.source.terms.symbolName(symbol).name} is not declared`);
      return { symbol, variable };
    });
  }

  /** c becomes c x₁ … xₙ. An instantiation gives values for the last variables: those of the sections that have ended. */
  private use(term: Term): Term | undefined {
    const { cic } = this;
    const { terms } = cic;
    const head = terms.head(term);
    if (
      terms.shape(head) !== SYMBOL ||
      (head === term ? isFoundation(terms.symbolName(head).module) : cic.arity(head) !== terms.arguments(term).length)
    )
      return undefined;
    const view = cic.view(term);
    const [target, values] = view.kind === "instantiate" ? [view.term, view.values] : [term, []];
    const reference = cic.view(target);
    if (reference.kind !== "reference")
      return view.kind === "instantiate" ? terms.apply(this.applied(target), values.map(this.applied)) : undefined;
    const variables = this.variablesOf(this.ownConstant(reference.symbol)).filter(({ variable }) => variable.definiens === NONE);
    const open = variables.slice(0, Math.max(0, variables.length - values.length)).map(({ symbol }) => symbol);
    return terms.apply(target, [...open, ...values.map(this.applied)]);
  }

  /** c : A = t becomes c : Πx₁…xₙ. A = λx₁…xₙ. t, in which a variable with a value is a `let`. */
  private closed(constant: Constant): Constant {
    const { cic } = this;
    const { terms } = cic;
    const variables = this.variablesOf(constant);
    const levels = new Map(variables.map(({ symbol }, level) => [symbol, level]));
    const under = (count: number, term: Term): Term => {
      const applied = this.applied(term);
      if (variables.length === 0) return applied;
      return rewrite(terms, applied, (part, depth) => {
        const level = levels.get(part) ?? count;
        if (level < count) return terms.variable(depth + count - 1 - level);
        const stray = terms.shape(part) === SYMBOL && this.ownConstant(part);
        if (stray && attributeOf(stray, LOCAL) !== undefined)
          throw new InputError(`it uses the section variable ${stray.name}, and does not list it`);
        return undefined;
      });
    };
    const abstracted = (kind: "product" | "abstraction", term: Term): Term =>
      term === NONE
        ? NONE
        : variables.reduceRight(
            (body, { variable: { name, type, definiens } }, level) => {
              const domain = under(level, type);
              return cic.build(
                definiens === NONE
                  ? { kind, name, domain, body }
                  : { kind: "let", name, value: under(level, definiens), type: domain, body },
              );
            },
            under(variables.length, term),
          );
    const inductive = factOf(terms, constant, "inductive");
    const added = variables.filter(({ variable }) => variable.definiens === NONE).length;
    const attributes = [
      ...fact(terms, "inductive", inductive && { ...inductive, parameters: inductive.parameters + added }),
      ...constant.attributes.filter(({ key }) => key !== OVER && key !== "inductive"),
      ...fact(terms, "abstracts", variables.length === 0 ? undefined : variables.map(({ variable }) => variable.name)),
    ];
    return {
      ...constant,
      type: abstracted("product", constant.type),
      definiens: abstracted("abstraction", constant.definiens),
      attributes,
    };
  }
}
