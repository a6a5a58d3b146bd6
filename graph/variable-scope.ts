/** Chooses the identifiers of bound variables for a printer: the source's name, with a number if that would capture something. */

export interface Identifier {
  readonly text: string;
  readonly bytes: Uint8Array;
  busy: boolean;
}

/** The identifiers for one source name: `x`, `x_1`, `x_2` and so on. Those before `next` are known to be busy. */
interface Family {
  readonly name: string;
  readonly members: Identifier[];
  next: number;
}

export interface VariableSpelling {
  /** A legal identifier for a name and a suffix, which may be empty. Different names may give the same. */
  variable(name: string, suffix: string): string;
  /** Whether a bound variable with this identifier would hide a symbol. */
  isTaken(identifier: string): boolean;
}

export class VariableScope {
  private readonly spelling: VariableSpelling;
  private readonly identifiers = new Map<string, Identifier>();
  private readonly families = new Map<string, Family>();
  private readonly scope: (Identifier | undefined)[] = [];
  private readonly reservedFamilies: Family[] = [];
  private readonly reservedFrom: number[] = [];

  constructor(spelling: VariableSpelling) {
    this.spelling = spelling;
  }

  get depth(): number {
    return this.scope.length;
  }

  at(index: number): Identifier | undefined {
    return this.scope[this.scope.length - 1 - index];
  }

  /** Picks an identifier, which is busy until `release`. It is not yet in scope, so that a domain can be written first. */
  reserve(name: string): Identifier {
    let family = this.families.get(name);
    if (family === undefined) {
      family = { name: name === "" || name === "_" ? "x" : name, members: [], next: 0 };
      this.families.set(name, family);
    }
    this.reservedFamilies.push(family);
    this.reservedFrom.push(family.next);
    let identifier: Identifier;
    do identifier = family.members[family.next++] ?? this.extend(family);
    while (identifier.busy);
    identifier.busy = true;
    return identifier;
  }

  /** Opens a binder with the identifier reserved last, or with none for a variable that does not occur. */
  enter(identifier: Identifier | undefined): void {
    this.scope.push(identifier);
  }

  /** Opens a binder with an identifier that may hide another, because the source's did too. */
  enterAsItIs(text: string): void {
    this.scope.push({ text, bytes: Buffer.from(text), busy: false });
  }

  /** Closes the innermost binder, and releases its identifier. */
  leave(): void {
    const identifier = this.scope.pop();
    if (identifier?.busy !== true) return;
    identifier.busy = false;
    this.reservedFamilies.pop()!.next = this.reservedFrom.pop()!;
  }

  bind(name: string): string {
    const identifier = this.reserve(name);
    this.enter(identifier);
    return identifier.text;
  }

  private extend({ name, members }: Family): Identifier {
    const text = this.spelling.variable(name, members.length === 0 ? "" : `_${members.length}`);
    let identifier = this.identifiers.get(text);
    if (identifier === undefined) {
      identifier = { text, bytes: Buffer.from(text), busy: this.spelling.isTaken(text) };
      this.identifiers.set(text, identifier);
    }
    members.push(identifier);
    return identifier;
  }
}
