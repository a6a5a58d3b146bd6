/** One top-level module, with the declarations in it. A declaration that cannot be read leaves a gap, and reading goes on behind it. */
import { nestedModule, theoryStep } from "../../graph/names.ts";
import { OpenMath } from "../../graph/openmath.ts";
import { type Finding, InputError } from "../../graph/problem.ts";
import { NONE, SYMBOL, type Term } from "../../graph/terms.ts";
import type { Attribute, Container, Gap } from "../../graph/theory.ts";
import { LOGICS } from "../../graph/uri.ts";
import { COQ_SYNTAX } from "../../logics/cic/syntax.ts";
import { LAMBDA_PI } from "../../logics/lambda-pi/syntax.ts";
import { content } from "../../logics/mmt/archive.ts";
import type { TheoryBuilder } from "../theory-builder.ts";
import { type ContentReader, type Element, IGNORE } from "../xml.ts";
import { markupReader } from "./markup.ts";
import { ObjectReader } from "./objects.ts";
import type { UriResolver } from "./uris.ts";

/** What the declarations of a container need to know of it. */
interface Home {
  readonly kind: Exclude<Container["kind"], "section">;
  readonly uris: UriResolver;
  parametric: boolean;
  /** The fault of the first member that could not be read as far as its name. */
  unnamedFault?: InputError;
}

/** The parts of a declaration, as they come. */
interface Draft {
  readonly attributes: Attribute[];
  readonly terms: Record<"type" | "definition" | "from" | "to", Term>;
  readonly reader: ObjectReader;
  unreadable?: InputError;
  unsolved?: Pick<Finding, "message" | "place" | "statementHolds">;
  /** The part that is being read. */
  part: string;
}

const KEPT_AS_THEY_ARE = new Set(["opaque", "derived", "ruleconstant", "parameters", "instruction", "mref", "dref", "sref"]);

const LAMBDA_PI_KEY = /^(opaque|definable|injective|private|ac|neutral|auxiliary|sequential|joined|unproved)$/;
/** Any word but those that OMDoc has its own syntax for. */
const COQ_KEY = /^(?!(alias|role|metadata|notations|implicit|total|unreadable)$)\w+$/;

export class ModuleReader {
  private readonly builder: TheoryBuilder;
  private readonly objects: OpenMath;
  private readonly isCoq: boolean;
  /** For each open container, how to close it before its end. */
  private readonly unclosed: (() => void)[] = [];

  /** With `isCoq`, the metadata in Coq's vocabulary become attributes. Otherwise they are kept as text. */
  constructor(builder: TheoryBuilder, isCoq: boolean) {
    this.builder = builder;
    this.isCoq = isCoq;
    this.objects = new OpenMath(builder.terms);
  }

  /** `uris` is based at the module itself. */
  root(element: Element, uris: UriResolver): ContentReader {
    return this.container(element, element.name === "view" ? "view" : "theory", "", { kind: "theory", uris, parametric: false });
  }

  /** Closes what is open. A structure may lack assignments now, and is lost; the rest keeps what has been read. */
  cutShort(): void {
    for (const close of this.unclosed.toReversed()) close();
  }

  private member(element: Element, home: Home): ContentReader {
    const { name: tag, attributes, place } = element;
    const gap: Omit<Gap, "kind"> = { standsFor: tag === "constant" ? tag : "remark", name: "", subject: NONE };
    try {
      // Our own meta-theories declare nothing that a library should count as its own.
      if (KEPT_AS_THEY_ARE.has(tag) || this.builder.uri.startsWith(`${LOGICS}?`)) return this.remark(element, home);
      if (tag === "omdoc" || tag === "document") return this.container(element, "section", attributes.name ?? "", home);
      if (!["constant", "import", "theory", "view"].includes(tag))
        throw new InputError(`<${tag}> is not a declaration that MMT knows`);
      const name = home.uris.name(attributes.name ?? "");
      if (tag === "import") return this.container(element, "structure", name, home);
      if (name === "") throw new InputError(`<${tag}> has no name`);
      return tag === "constant"
        ? this.constant(element, name, home)
        : this.container(element, tag as "theory" | "view", name, home);
    } catch (error) {
      this.builder.fail(error, gap, place);
      home.unnamedFault ??= new InputError(`its member on line ${place.line} cannot be read, and may assign to any constant`);
      return IGNORE;
    }
  }

  private remark(element: Element, home: Home): ContentReader {
    const { builder } = this;
    const { name, attributes, place } = element;
    if (name === "parameters") home.parametric = true;
    return markupReader(element, home.uris.prefixes, (markup) => {
      const outdated = name === "ruleconstant" && !markup.includes("<type>");
      const text = `<opaque format="text">rule ${content(attributes.name ?? "")}</opaque>`;
      if (outdated)
        builder.note({ severity: "warning", message: "MMT no longer reads a rule of this form, so it is kept as text" });
      builder.add({ kind: "remark", markup: outdated ? text : markup }, place);
    });
  }

  private draft({ attributes }: Element, home: Home): Draft {
    const draft: Draft = {
      attributes: ["alias", "role"].flatMap((key) =>
        attributes[key] ? [{ key, value: this.objects.text(attributes[key]) }] : [],
      ),
      terms: { type: NONE, definition: NONE, from: NONE, to: NONE },
      part: "",
      reader: new ObjectReader(
        this.builder,
        home.uris,
        (kind, message, place) => {
          const statementHolds = draft.part === "definition";
          if (kind === "unreadable") draft.unreadable ??= new InputError(message, place);
          else if (draft.unsolved === undefined || (draft.unsolved.statementHolds && !statementHolds))
            draft.unsolved = { message, place, statementHolds };
        },
        home.parametric,
      ),
    };
    return draft;
  }

  /** Takes a child that is a part of the declaration itself. */
  private part(draft: Draft, child: Element, home: Home, holders: readonly string[]): ContentReader | undefined {
    const keep = (key: string, markup: string): void => void draft.attributes.push({ key, value: this.objects.text(markup) });
    draft.part = child.name;
    if (holders.includes(child.name)) {
      const key = child.name as keyof Draft["terms"];
      if (draft.terms[key] !== NONE) draft.unreadable ??= new InputError(`there is a second <${key}>`, child.place);
      return draft.reader.holder(child, (term) => {
        draft.terms[key] = term;
      });
    }
    if (child.name === "notations")
      return markupReader(child, home.uris.prefixes, (markup) => markup !== "<notations/>" && keep("notations", markup));
    if (child.name !== "metadata") return undefined;
    let metadata = "";
    return {
      child: (entry) => {
        const key = this.keyOf(entry.attributes.property ?? "");
        if (key === undefined)
          return markupReader(entry, home.uris.prefixes, (markup) => {
            metadata += markup;
          });
        if (entry.name === "meta") return draft.reader.holder(entry, (value) => draft.attributes.push({ key, value }));
        draft.attributes.push({ key, value: NONE });
        return IGNORE;
      },
      close: () => metadata !== "" && keep("metadata", metadata),
    };
  }

  /** The key of the attribute that a piece of metadata stands for, if it is one of ours. */
  private keyOf(property: string): string | undefined {
    const vocabulary = `${this.isCoq ? COQ_SYNTAX : LAMBDA_PI}?`;
    const key = property.startsWith(vocabulary) ? property.slice(vocabulary.length) : "";
    return (this.isCoq ? COQ_KEY : LAMBDA_PI_KEY).test(key) ? key : undefined;
  }

  private constant(element: Element, name: string, home: Home): ContentReader {
    const { builder } = this;
    const draft = this.draft(element, home);
    return {
      child: (child) => {
        const reader = this.part(draft, child, home, ["type", "definition"]);
        if (reader === undefined) draft.unreadable ??= new InputError(`<${child.name}> is no part of a constant`, child.place);
        return reader ?? IGNORE;
      },
      close: () => {
        const { terms, attributes, unreadable, unsolved } = draft;
        if (unreadable !== undefined)
          return builder.fail(unreadable, { standsFor: "constant", name, subject: NONE }, element.place);
        const statementHolds = unsolved?.statementHolds === true && home.kind === "theory" && terms.type !== NONE;
        if (unsolved !== undefined) builder.note({ ...unsolved, severity: "error", statementHolds });
        // A structure may have to copy a proof, so none is kept out of the interface.
        builder.add(
          { kind: "constant", name, type: terms.type, definiens: terms.definition, opaque: false, attributes },
          element.place,
        );
      },
    };
  }

  private container(element: Element, kind: Container["kind"], name: string, outer: Home): ContentReader {
    const { builder } = this;
    const { attributes, place } = element;
    const isModule = kind === "theory" || kind === "view";
    const uris = isModule ? outer.uris.within(nestedModule(outer.uris.base, name)) : outer.uris;
    const home: Home = kind === "section" ? outer : { kind, uris, parametric: outer.parametric };
    const draft = this.draft(element, home);
    const module = (text: string | undefined): Term => (text ? draft.reader.symbol(uris.symbol(text), place) : NONE);
    const [from, to] =
      kind === "section" ? [NONE, NONE] : [module(attributes[kind === "theory" ? "meta" : "from"]), module(attributes.to)];
    const holders = {
      theory: ["definition"],
      view: ["from", "to", "definition"],
      structure: ["from", "definition"],
      section: [],
    }[kind];
    const close = builder.open(kind, name, place);
    this.unclosed.push(() => {
      if (kind === "structure") draft.unreadable ??= new InputError("it is cut short by the fault in the XML");
      reader.close!();
    });
    const reader: ContentReader = {
      child: (child) =>
        (kind === "section" && child.name !== "metadata" ? undefined : this.part(draft, child, home, holders)) ??
        this.member(child, home),
      close: () => {
        this.unclosed.pop();
        const header = { name, from: draft.terms.from || from, to: draft.terms.to || to, definiens: draft.terms.definition };
        if (kind === "structure" && name === "") header.name = this.includeName(header.from);
        // An include is implicit in a theory and never in a link, whatever the file says.
        const mayBeImplicit = kind === "view" || (kind === "structure" && outer.kind === "theory" && name !== "");
        const marks = ["total", ...(mayBeImplicit ? ["implicit"] : [])].filter((key) => attributes[key] === "true");
        const lacks =
          kind === "view" && header.to === NONE
            ? "codomain"
            : header.from === NONE || header.name + kind === "structure"
              ? "domain"
              : "";
        const fault =
          draft.unreadable ??
          // A structure copies what it does not assign, so without the member it could declare a new constant in place of an old one.
          (kind === "structure" ? home.unnamedFault : undefined) ??
          (draft.unsolved && new InputError(draft.unsolved.message, draft.unsolved.place)) ??
          (lacks !== "" && (kind === "view" || kind === "structure")
            ? new InputError(`<${element.name}> names no ${lacks}`)
            : undefined);
        close(fault ?? { ...header, attributes: [...marks.map((key) => ({ key, value: NONE })), ...draft.attributes] });
      },
    };
    return reader;
  }

  /** `[S]`, also for an instance `S(a, b)` of a parametric theory; empty if the expression names no theory. */
  private includeName(from: Term): string {
    const { terms } = this.objects;
    const named = this.objects.bare(this.objects.moduleExpression(from)?.operands[0] ?? from);
    const head = terms.head(named);
    return terms.shape(head) === SYMBOL ? theoryStep(terms.symbolName(head).module) : "";
  }
}
