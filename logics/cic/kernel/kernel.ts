/**
 * The kernel's entry: checks the declarations of one Coq file, each on the assumption that those before it are sound. It believes
 * nothing that the source says of a declaration but its terms, its constraints and its flags.
 */
import { type Scope, scopesOf } from "../../../graph/scopes.ts";
import { NONE, type Term as Stored, SYMBOL } from "../../../graph/terms.ts";
import { attributeOf, type Container, type Theory } from "../../../graph/theory.ts";
import type { Finder } from "../../../graph/theory-graph.ts";
import { assignedBy } from "../assigned.ts";
import { BY_NAME, factOf, WITH } from "../declarations.ts";
import { isPolymorphic } from "../instances.ts";
import { fixedFields, possibleOperands } from "./assigned-links.ts";
import { type Block, type Constant, type Field, type Flags, nameOf, type Premises } from "./globals.ts";
import { Horizon } from "./horizon.ts";
import { checkBlock, checkBlockForm } from "./inductives.ts";
import { type Attempt, checkAlias, checkLink, type Link } from "./modules.ts";
import { NO_PREMISES, premisesOf, withPrivateLevels } from "./premises.ts";
import { checkPrimitive } from "./primitive-types.ts";
import { Refusal, refusalOf, Steps } from "./refusal.ts";
import { declarationAt, roleOf, Signature, type Site } from "./signature.ts";
import { Substitution } from "./substitution.ts";
import { type Term, Terms } from "./terms.ts";
import { Typing, type World } from "./typing.ts";
import { Universes } from "./universes.ts";

export class Kernel {
  readonly terms: Terms;
  private readonly home: Theory;
  private readonly signature: Signature;
  private readonly world: World;
  /** Why the constraints of the file and of those that it requires cannot all hold. */
  private readonly inconsistency: Refusal | undefined;
  /** For the monomorphic declarations, by their flags. What one has found of a term serves the next. */
  private readonly typings = new Map<Flags, Typing>();
  /** The modules of the file that are defined by an expression. */
  private instances: ReadonlySet<string> | undefined;

  /** `budget` is the steps that one declaration may take. `keepsNames` is as for `Terms`, and `unsealed` as for `Signature`. */
  constructor(home: Theory, find: Finder, budget: number, keepsNames = false, unsealed: ReadonlyMap<string, string> = new Map()) {
    const steps = new Steps(budget);
    steps.lift();
    this.terms = new Terms(steps, keepsNames);
    this.home = home;
    this.signature = new Signature(home, find, this.terms, unsealed);
    const universes = new Universes(steps, this.signature.constraints());
    this.signature.isConstrained = (level) => universes.constrains(level);
    this.world = { terms: this.terms, substitution: new Substitution(this.terms), universes, horizon: new Horizon() };
    this.inconsistency = refusalOf(() => universes.insistOnConsistency());
  }

  /** That the type of the constant at `position` is a type; for a member of an inductive block, that all the block's are. */
  checkStatement(position: number): void {
    const { declared, meant } = this.begin(position).field;
    if (declared.kind === "constant" || meant !== declared) {
      const typing = this.typingFor(declared);
      typing.sortOf(declared.type(), typing.empty);
      return;
    }
    const { block } = declared.kind === "inductive" ? declared : declared.inductive;
    for (const member of block.types.flatMap((inductive) => [inductive, ...inductive.constructors])) {
      if (this.signature.field(this.signature.siteOf(member)).meant !== member)
        throw new Refusal("block", undefined, member.name);
      // The types of the block are in scope for its constructors, and for nothing else in it.
      this.moveTo(member.kind === "inductive" ? block.types[0]!.age : block.types.at(-1)!.age + 1);
      const typing = this.typingFor(block);
      typing.sortOf(member.type(), typing.empty);
    }
    this.moveTo(block.types.at(-1)!.age + 1);
    checkBlockForm(this.typingFor(block), block);
  }

  /** All else about a constant whose statement has been checked: its body or proof, or the side conditions of its block. */
  checkContent(position: number): void {
    const { site, field } = this.begin(position);
    const { declared, meant } = field;
    const typing = this.typingFor(declared);
    if (!declared.flags.skipsUniverses) {
      if (this.inconsistency !== undefined) throw this.inconsistency;
      typing.universes.insistOnConsistency();
    }
    if (declared.kind === "constant") this.checkConstant(typing, declared, site);
    if (meant !== declared) checkAlias(this.world, this.typingFor(NO_PREMISES), field);
    else if (declared.kind === "inductive") this.checkBlock(typing, declared.block);
    const canonical = this.signature.canonicalOf(site);
    if (canonical !== undefined && meant === declared)
      throw new Refusal("alias", undefined, nameOf(this.signature.field(canonical).declared));
  }

  /** What the view at `position` claims of two modules. */
  checkView(position: number, attempt: Attempt): void {
    const { signature, home } = this;
    const { terms } = home;
    const view = home.declarations[position] as Container;
    const uriOf = (symbol: Stored): string => terms.symbolName(symbol).module;
    const isModule = (value: Stored): boolean => terms.shape(value) === SYMBOL && terms.symbolName(value).name === "";
    const given = terms.arguments(attributeOf(view, WITH) ?? NONE);
    this.terms.steps.begin();
    this.moveTo(undefined);
    const fixed = given.flatMap((path, at) => {
      if (at % 2 === 1) return [];
      const value = given[at + 1]!;
      return [
        [
          terms.literalValue(path).split("."),
          isModule(value) ? signature.module(uriOf(value)) : signature.read(home, value),
        ] as const,
      ];
    });
    const operands = terms.arguments(attributeOf(view, BY_NAME) ?? NONE).map((operand) => signature.module(uriOf(operand)));
    const type = signature.module(uriOf(view.from));
    const isInstance = view.name.endsWith(".instance");
    const codomain = scopesOf(home).modules.get(uriOf(view.to));
    // A module within an instance is a copy, and is compared with its original when the whole instance is. Its own expression
    // names the arguments of the instance, of which the copy knows only what the parameters say.
    if (isInstance && codomain !== undefined && this.liesInInstance(codomain)) return;
    const assigned = assignedBy(terms, view);
    const stated = assigned && { home, from: uriOf(view.from), to: uriOf(view.to), assigned };
    const link: Link = {
      age: signature.ageAt({ unit: home, position }),
      isSeal: view.name.endsWith(".seal"),
      module: signature.module(uriOf(view.to)),
      type,
      operands,
      fixed: stated === undefined ? fixed : fixedFields(signature, this.terms, stated),
      isDefinition: isInstance && codomain !== undefined && roleOf(codomain) !== "implementation",
      isAlias: isInstance && !type.isType && type.parameters.length === 0,
    };
    const budgeted: Attempt = (field, check) =>
      attempt(field, () => {
        this.terms.steps.begin();
        check();
      });
    const checkWith = (each: Link["operands"]): void => checkLink(this.world, { ...link, operands: each }, budgeted);
    const [first, ...others] = stated === undefined || link.isSeal ? [operands] : possibleOperands(signature, stated);
    if (!others.some((each) => refusalOf(() => checkWith(each)) === undefined)) checkWith(first!);
  }

  private liesInInstance({ parent }: Scope): boolean {
    const { declarations, terms } = this.home;
    this.instances ??= new Set(
      declarations.flatMap((each) =>
        each.kind === "view" && each.name.endsWith(".instance") ? [terms.symbolName(each.to).module] : [],
      ),
    );
    return parent !== undefined && (this.instances.has(parent.uri) || this.liesInInstance(parent));
  }

  private begin(position: number): { readonly site: Site; readonly field: Field } {
    const site = { unit: this.home, position };
    this.terms.steps.begin();
    const field = this.signature.field(site);
    const { declared } = field;
    const isBlock = declared.kind === "inductive" && field.meant === declared;
    this.moveTo(isBlock ? declared.block.types.at(-1)!.age + 1 : declared.age);
    return { site, field };
  }

  private moveTo(age: number | undefined): void {
    if (!this.world.horizon.moveTo(age)) this.typings.clear();
  }

  private typingFor(premises: Premises): Typing {
    if (isPolymorphic(premises) || premises.constraints.length > 0) return new Typing(this.world, premises);
    const key = premises.flags;
    if (!this.typings.has(key)) this.typings.set(key, new Typing(this.world, premises));
    return this.typings.get(key)!;
  }

  private checkConstant(statement: Typing, constant: Constant, site: Site): void {
    const declaration = declarationAt(site);
    if (constant.primitive !== undefined) checkPrimitive(statement, constant);
    if (declaration.definiens === NONE) {
      if (declaration.opaque) throw new Refusal("unreadable", undefined, "its proof is not at hand");
      return;
    }
    const premises = premisesOf(this.home, declaration, this.signature.isConstrained);
    const given: [Typing, Term] = [statement, this.signature.read(this.home, declaration.definiens)];
    const hasPrivateLevels = declaration.opaque && premises.privateLevels.size > 0;
    const [typing, body] = hasPrivateLevels ? withPrivateLevels(this.world, statement, premises, given[1]) : given;
    typing.check(body, constant.type(), typing.empty);
  }

  private checkBlock(typing: Typing, block: Block): void {
    checkBlock(
      typing,
      block,
      (inductive) => factOf(this.home.terms, declarationAt(this.signature.siteOf(inductive)), "inductive")!,
    );
  }
}
