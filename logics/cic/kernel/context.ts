/** Local contexts. Equal ones are one object, so what is known of a term in a context serves wherever both occur again. */
import { IntegerTable } from "../../../graph/integer-table.ts";
import type { Term } from "./terms.ts";
import type { Thunk } from "./values.ts";

/** All the contexts that extend one empty context. */
interface Family {
  readonly members: Context[];
  readonly extensions: IntegerTable;
  readonly keepsNames: boolean;
}

/** A context is also its last entry. The type and the value of that entry lie in `parent`. */
export class Context {
  readonly id: number;
  readonly depth: number;
  /** The empty context is its own parent, and its entry means nothing. */
  readonly parent: Context;
  readonly name: string;
  readonly type: Term;
  readonly value: Term | undefined;
  /** Where the machine keeps the variable of the last entry. */
  variable: Thunk | undefined = undefined;
  /** An ancestor, chosen as in a skew-binary list, so that any entry is found in logarithmic time. */
  private readonly jump: Context;
  private readonly family: Family;

  private constructor(family: Family, parent: Context | undefined, name: string, type: Term, value: Term | undefined) {
    this.id = family.members.push(this) - 1;
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.parent = parent ?? this;
    this.name = name;
    this.type = type;
    this.value = value;
    const isEven = parent !== undefined && parent.depth - parent.jump.depth === parent.jump.depth - parent.jump.jump.depth;
    this.jump = isEven ? parent.jump.jump : this.parent;
    this.family = family;
  }

  /** `filler` is any term. */
  static empty(filler: Term, keepsNames: boolean): Context {
    return new Context({ members: [], extensions: new IntegerTable(), keepsNames }, undefined, "", filler, undefined);
  }

  /** With an assumption, or with a definition if there is a `value`. */
  extend(name: string, type: Term, value?: Term): Context {
    const { family } = this;
    const known = family.members[family.extensions.get(this.id, type.id, value?.id ?? 0)]!;
    if (known.depth > 0 && (!family.keepsNames || known.name === name)) return known;
    const extended = new Context(family, this, name, type, value);
    family.extensions.set(this.id, type.id, value?.id ?? 0, extended.id);
    return extended;
  }

  /** The entry of the variable with this de Bruijn index. */
  entry(index: number): Context {
    const depth = this.depth - index;
    if (depth <= 0) throw new Error("a variable is not bound");
    let found: Context = this;
    while (found.depth > depth) found = found.jump.depth >= depth ? found.jump : found.parent;
    return found;
  }

  /** The entries that this context has beyond `outer`, the outermost first. */
  since(outer: Context): Context[] {
    const entries: Context[] = [];
    for (let entry: Context = this; entry.depth > outer.depth; entry = entry.parent) entries.push(entry);
    return entries.reverse();
  }
}
