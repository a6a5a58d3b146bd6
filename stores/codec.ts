/**
 * Theories as bytes; docs/store.md gives the layout. A theory is two sections: its interface, and its opaque proofs. Each lists the
 * distinct terms that it adds, parts first, so sharing is kept and the interface's bytes do not depend on any proof.
 */
import { ByteReader, ByteWriter } from "../graph/bytes.ts";
import type { Binder } from "../graph/outline.ts";
import { APPLICATION, BINDING, LITERAL, NONE, SYMBOL, type Term, Terms, VARIABLE } from "../graph/terms.ts";
import { type Declaration, interfaceTerms, proofOf, type Theory } from "../graph/theory.ts";

export interface EncodedTheory {
  readonly statements: Uint8Array;
  readonly proofs: Uint8Array;
}

/** Stored as positions in these lists, which may only grow at the end. */
const KINDS = ["include", "constant", "rule", "directive", "gap", "theory", "view", "structure", "section", "remark"] as const;
const GAPS = ["include", "constant", "rule", "directive", "theory", "view", "structure", "section", "remark"] as const;
/** A node starts with a number: an application's is even, and each other shape has an odd one. */
const [SYMBOL_NODE, VARIABLE_NODE, BINDING_NODE, LITERAL_NODE] = [1, 3, 5, 7];

export function encodeTheory(theory: Theory): EncodedTheory {
  const encoder = new Encoder(theory.terms);
  const { declarations } = theory;
  const statements = encoder.section(declarations.flatMap(interfaceTerms), (out) => {
    encoder.text(out, theory.uri);
    encoder.text(out, theory.meta);
    out.natural(declarations.length);
    for (const declaration of declarations) encoder.declaration(out, declaration);
  });
  const bodies = declarations.map(proofOf);
  const proofs = encoder.section(bodies, (out) => {
    for (const body of bodies) encoder.term(out, body);
  });
  return { statements, proofs };
}

/** Without `proofs`, an opaque constant has no definiens. */
export function decodeTheory(statements: Uint8Array, proofs: Uint8Array | undefined, bind: Binder): Theory {
  const decoder = new Decoder(bind);
  decoder.openSection(statements);
  const uri = bind(decoder.text());
  const meta = decoder.text();
  let declarations = decoder.input.list(() => decoder.declaration());
  if (proofs !== undefined) {
    decoder.openSection(proofs);
    declarations = declarations.map((declaration) => {
      const definiens = decoder.term();
      return definiens !== NONE && declaration.kind === "constant" ? { ...declaration, definiens } : declaration;
    });
  }
  return { uri, meta, terms: decoder.terms, declarations };
}

class Encoder {
  private readonly terms: Terms;
  /** The number of each term written so far, from 1. */
  private readonly numbers: Int32Array;
  private count = 0;
  private readonly texts = new Map<string, number>();
  private newTexts: string[] = [];
  private nodes = new ByteWriter();

  constructor(terms: Terms) {
    this.terms = terms;
    this.numbers = new Int32Array(terms.size);
  }

  section(roots: readonly Term[], writeContent: (out: ByteWriter) => void): Uint8Array {
    const before = this.count;
    this.newTexts = [];
    this.nodes = new ByteWriter();
    for (const root of roots) this.node(root);
    const content = new ByteWriter();
    writeContent(content);
    const out = new ByteWriter();
    out.block(Buffer.from(JSON.stringify(this.newTexts)));
    out.natural(this.count - before);
    out.bytes(this.nodes.finish());
    out.bytes(content.finish());
    return out.finish();
  }

  text(out: ByteWriter, text: string): void {
    let number = this.texts.get(text);
    if (number === undefined) {
      number = this.texts.size;
      this.texts.set(text, number);
      this.newTexts.push(text);
    }
    out.natural(number);
  }

  term(out: ByteWriter, term: Term): void {
    out.natural(this.numbers[term]!);
  }

  declaration(out: ByteWriter, declaration: Declaration): void {
    const pairs = (items: readonly (readonly [string, Term])[]): void => {
      out.natural(items.length);
      for (const [text, term] of items) {
        this.text(out, text);
        this.term(out, term);
      }
    };
    out.natural(KINDS.indexOf(declaration.kind));
    switch (declaration.kind) {
      case "include":
        this.text(out, declaration.theory);
        out.natural(Number(declaration.opened));
        return;
      case "constant":
        this.text(out, declaration.name);
        this.term(out, declaration.type);
        this.term(out, proofOf(declaration) === NONE ? declaration.definiens : NONE);
        out.natural(Number(declaration.opaque));
        pairs(declaration.attributes.map(({ key, value }) => [key, value]));
        return;
      case "rule":
        this.text(out, declaration.name);
        pairs(declaration.variables.map(({ name, type }) => [name, type]));
        this.term(out, declaration.left);
        this.term(out, declaration.right);
        out.natural(Number(declaration.joined));
        return;
      case "directive":
        this.text(out, declaration.verb);
        out.natural(declaration.options.length);
        for (const option of declaration.options) this.text(out, option);
        out.natural(declaration.operands.length);
        for (const operand of declaration.operands) this.term(out, operand);
        return;
      case "gap":
        out.natural(GAPS.indexOf(declaration.standsFor));
        this.text(out, declaration.name);
        this.term(out, declaration.subject);
        return;
      case "remark":
        this.text(out, declaration.markup);
        return;
      default:
        this.text(out, declaration.name);
        for (const term of [declaration.from, declaration.to, declaration.definiens]) this.term(out, term);
        pairs(declaration.attributes.map(({ key, value }) => [key, value]));
        out.natural(declaration.extent);
    }
  }

  /** Writes a term unless it is written already, and returns its number. Parts are given by their distance, which is mostly small. */
  private node(term: Term): number {
    if (term === NONE || this.numbers[term] !== 0) return this.numbers[term]!;
    const { terms, nodes } = this;
    switch (terms.shape(term)) {
      case APPLICATION: {
        const operator = this.node(terms.operator(term));
        const argument = this.node(terms.argument(term));
        nodes.natural((this.count - operator) * 2);
        nodes.natural(this.count - argument);
        break;
      }
      case BINDING: {
        const binder = this.node(terms.binder(term));
        const domain = this.node(terms.domain(term));
        const body = this.node(terms.body(term));
        nodes.natural(BINDING_NODE);
        nodes.natural(binder);
        this.text(nodes, terms.boundName(term));
        nodes.natural(this.count - domain);
        nodes.natural(this.count - body);
        break;
      }
      case SYMBOL:
        nodes.natural(SYMBOL_NODE);
        this.text(nodes, terms.symbolName(term).module);
        this.text(nodes, terms.symbolName(term).name);
        break;
      case VARIABLE:
        nodes.natural(VARIABLE_NODE);
        nodes.natural(terms.variableIndex(term));
        break;
      case LITERAL: {
        const type = this.node(terms.literalType(term));
        nodes.natural(LITERAL_NODE);
        nodes.natural(type);
        this.text(nodes, terms.literalValue(term));
        break;
      }
    }
    this.numbers[term] = ++this.count;
    return this.count;
  }
}

class Decoder {
  readonly terms = new Terms();
  input = new ByteReader(new Uint8Array());
  private readonly bind: Binder;
  private texts: string[] = [];
  private readonly numbered: Term[] = [NONE];

  constructor(bind: Binder) {
    this.bind = bind;
  }

  openSection(bytes: Uint8Array): void {
    this.input = new ByteReader(bytes);
    this.texts = this.texts.concat(JSON.parse(this.input.block().toString()) as string[]);
    for (let left = this.input.natural(); left > 0; left--) this.numbered.push(this.node());
  }

  text(): string {
    return present(this.texts[this.input.natural()]);
  }

  term(): Term {
    return present(this.numbered[this.input.natural()]);
  }

  declaration(): Declaration {
    const { input } = this;
    const kind = present(KINDS[input.natural()]);
    switch (kind) {
      case "include":
        return { kind, theory: this.bind(this.text()), opened: input.natural() === 1 };
      case "constant":
        return {
          kind,
          name: this.text(),
          type: this.term(),
          definiens: this.term(),
          opaque: input.natural() === 1,
          attributes: input.list(() => ({ key: this.text(), value: this.term() })),
        };
      case "rule":
        return {
          kind,
          name: this.text(),
          variables: input.list(() => ({ name: this.text(), type: this.term() })),
          left: this.term(),
          right: this.term(),
          joined: input.natural() === 1,
        };
      case "directive":
        return { kind, verb: this.text(), options: input.list(() => this.text()), operands: input.list(() => this.term()) };
      case "gap":
        return { kind, standsFor: present(GAPS[input.natural()]), name: this.text(), subject: this.term() };
      case "remark":
        return { kind, markup: this.text() };
      default:
        return {
          kind,
          name: this.text(),
          from: this.term(),
          to: this.term(),
          definiens: this.term(),
          attributes: input.list(() => ({ key: this.text(), value: this.term() })),
          extent: input.natural(),
        };
    }
  }

  private back(distance: number): Term {
    return present(this.numbered[this.numbered.length - 1 - distance]);
  }

  private node(): Term {
    const { terms, input } = this;
    const start = input.natural();
    if (start % 2 === 0) return terms.restoreApplication(this.back(start >> 1), this.back(input.natural()));
    switch (start) {
      case BINDING_NODE:
        return terms.restoreBinding(
          terms.label(this.term(), this.text()),
          this.back(input.natural()),
          this.back(input.natural()),
        );
      case SYMBOL_NODE: {
        const [module, name] = [this.text(), this.text()];
        return terms.symbol(this.bind(module, name), name);
      }
      case VARIABLE_NODE:
        return terms.variable(input.natural());
      case LITERAL_NODE:
        return terms.literal(this.term(), this.text());
      default:
        throw new RangeError(`no term starts with ${start}`);
    }
  }
}

function present<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new RangeError("a reference points outside the data");
  return value;
}
