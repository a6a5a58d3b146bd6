/** MMT's relational index, in the text form: a line is `kind URI` or `Relation URI URI`. */
import type { ByteWriter } from "../../graph/bytes.ts";

type Kind = "document" | "theory" | "view" | "structure" | "constant";
type Relation = "Declares" | "HasMeta" | "Includes" | "HasDomain" | "HasCodomain" | "HasViewFrom" | "IsImplicitly" | "IsAliasFor";

export class RelationalIndex {
  private readonly out: ByteWriter;

  constructor(out: ByteWriter) {
    this.out = out;
  }

  /** That `uri` is of a kind, and is declared in `parent` if that is given. */
  declare(kind: Kind, uri: string, parent?: string): void {
    if (parent !== undefined) this.relate("Declares", parent, uri);
    this.line(kind, uri);
  }

  /** Nothing is said of a module expression, which has no URI. */
  relate(relation: Relation, subject: string | undefined, object: string | undefined): void {
    if (subject !== undefined && object !== undefined) this.line(relation, subject, object);
  }

  private line(...words: string[]): void {
    this.out.text(`${words.map((word) => word.replaceAll(" ", "%20")).join(" ")}\n`);
  }
}
