/** HOL's types, terms and proofs as the objects of an article. Nothing is inferred: a proof's nodes are the article's commands. */
import { BINDING, NONE, type Term } from "../../graph/terms.ts";
import { attributeOf, type Constant } from "../../graph/theory.ts";
import { ascending } from "../../logics/hol/kernel.ts";
import type { Replay } from "../../logics/hol/replay.ts";
import { ABSTRACTS, escapeStep, factOf, HOL, REPRESENTS, WITNESS } from "../../logics/hol/syntax.ts";
import { type Item, Program } from "./program.ts";

export class ArticleWriter {
  readonly program = new Program();
  /** The statements that it exports, and the symbols of the theorems that it assumes. */
  readonly exported = new Set<Term>();
  readonly cited = new Set<Term>();
  private readonly replay: Replay;
  /** What this article has made: type operators, constants, theorems, and by their proofs the theorems of definitions. */
  private readonly made = new Map<Term, Item>();
  private readonly morphisms = new Map<Term, Item[]>();
  private readonly known = { type: new Map<Term, Item>(), term: new Map<Term, Item>(), proof: new Map<Term, Item>() };

  constructor(replay: Replay) {
    this.replay = replay;
  }

  /** Runs the definition of a type or a constant, if it has one. */
  define(symbol: Term): void {
    const { program, replay } = this;
    const { terms, hol } = replay.kernel;
    const declared = replay.declarationOf(symbol);
    const name = program.name(factOf(terms, declared, "spelling")!);
    const [witness, abstracts, represents] = [WITNESS, ABSTRACTS, REPRESENTS].map((key) => attributeOf(declared, key));
    if (witness !== undefined) {
      const morphisms = factOf(terms, declared, "morphisms")!.map((spelling) => program.name(spelling));
      const parameters = program.list(terms.arguments(declared.type).map((each) => this.variableName(each)));
      const [operator, ...rest] = program.run(
        program.command("defineTypeOp", name, ...morphisms, parameters, this.proof(witness)),
        5,
      );
      this.made.set(symbol, operator!);
      this.morphisms.set(symbol, rest);
    } else if (abstracts !== undefined || represents !== undefined)
      this.made.set(symbol, this.morphisms.get(abstracts ?? represents!)![Number(abstracts === undefined)]!);
    else if (declared.definiens !== NONE) {
      const [constant, theorem] = program.run(program.command("defineConst", name, this.term(declared.definiens)), 2);
      this.made.set(symbol, constant!);
      this.known.proof.set(terms.application(hol.rules.definition, symbol), theorem!);
    }
  }

  /** Later citations of the theorem use this proof. */
  prove(symbol: Term, proof: Term): void {
    this.known.proof.set(symbol, this.proof(proof));
  }

  /** The tool warns of a statement that is exported twice, so the second is not. */
  export(symbol: Term, { name, type }: Constant): void {
    const { hol } = this.replay.kernel;
    const { hypotheses, conclusion } = hol.sequentOf(type);
    const statement = hol.statement({ hypotheses: ascending(hypotheses), conclusion });
    if (this.exported.has(statement)) return;
    this.exported.add(statement);
    this.program.run(this.program.command("thm", this.proof(symbol), ...this.sequent(type)), 0, `theorem ${name}`);
  }

  private sequent(statement: Term): Item[] {
    const { hypotheses, conclusion } = this.replay.kernel.hol.sequentOf(statement);
    return [this.program.list(hypotheses.map((each) => this.term(each))), this.term(conclusion)];
  }

  private symbol(command: "typeOp" | "const", symbol: Term): Item {
    const { terms } = this.replay.kernel;
    const { module, name } = terms.symbolName(symbol);
    const spelling = (): string => (module === HOL ? name : factOf(terms, this.replay.declarationOf(symbol), "spelling")!);
    return this.made.get(symbol) ?? this.program.command(command, this.program.name(spelling()));
  }

  private variableName(variable: Term): Item {
    return this.program.name(escapeStep(this.replay.kernel.hol.nameOf(variable)));
  }

  private variable(variable: Term): Item {
    return this.program.command("var", this.variableName(variable), this.type(this.replay.kernel.terms.argument(variable)));
  }

  private type(type: Term): Item {
    const { program } = this;
    const { terms, hol } = this.replay.kernel;
    return this.remembered("type", type, () =>
      hol.isTypeVariable(type)
        ? program.command("varType", this.variableName(type))
        : program.command(
            "opType",
            this.symbol("typeOp", terms.head(type)),
            program.list(terms.arguments(type).map((each) => this.type(each))),
          ),
    );
  }

  private term(term: Term): Item {
    const { program } = this;
    const { terms, hol, variables } = this.replay.kernel;
    return this.remembered("term", term, () => {
      if (terms.shape(term) === BINDING) {
        const variable = variables.fresh(terms.boundName(term), terms.domain(term), term);
        return program.command("absTerm", this.variable(variable), this.term(variables.open(term, variable)));
      }
      if (hol.isVariable(term)) return program.command("varTerm", this.variable(term));
      if (hol.isLeaf(term))
        return program.command("constTerm", this.symbol("const", terms.operator(term)), this.type(terms.argument(term)));
      return program.command("appTerm", this.term(terms.operator(term)), this.term(terms.argument(term)));
    });
  }

  private proof(proof: Term): Item {
    const { program, replay } = this;
    const { terms, hol } = replay.kernel;
    return this.remembered("proof", proof, () => {
      const [rule, operands] = [hol.ruleOf(proof), terms.arguments(proof)];
      const [first = NONE, second = NONE] = operands;
      switch (rule) {
        case undefined:
          this.cited.add(proof);
          return program.command("axiom", ...this.sequent(replay.declarationOf(proof).type));
        case "absRep":
        case "repAbs":
          return this.morphisms.get(attributeOf(replay.declarationOf(first), ABSTRACTS)!)![rule === "absRep" ? 2 : 3]!;
        case "definition":
          throw new Error("a definition is used outside its own theory");
        case "refl":
        case "assume":
        case "betaConv":
          return program.command(rule, this.term(first));
        case "absThm":
          return program.command(rule, this.variable(first), this.proof(second));
        case "subst": {
          const pairs = hol.pairsOf(first);
          const types = pairs.flatMap(([from, to]) =>
            hol.isTypeVariable(from) ? program.list([this.variableName(from), this.type(to)]) : [],
          );
          const values = pairs.flatMap(([from, to]) =>
            hol.isTypeVariable(from) ? [] : program.list([this.variable(from), this.term(to)]),
          );
          return program.command(rule, program.list([program.list(types), program.list(values)]), this.proof(second));
        }
        default:
          return program.command(rule, ...operands.map((operand) => this.proof(operand)));
      }
    });
  }

  private remembered(table: "type" | "term" | "proof", term: Term, make: () => Item): Item {
    let item = this.known[table].get(term);
    if (item === undefined) {
      item = make();
      this.known[table].set(term, item);
    }
    return item;
  }
}
