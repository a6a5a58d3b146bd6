/**
 * What an importer tells the linker about a declaration, beyond its terms. A file is read without the files that it requires, so only
 * the linker can tell what a name means, and how far a refused command reaches. These marks are in the outline and not in the theory:
 * no stage and no exporter sees them.
 */

/** On an include, or the gap for one: the source may name the module's symbols without saying whose they are. */
export const OPENED = "opened";
/** On an opened include: opening this module does not open the included one. */
export const PRIVATELY_OPENED = "privately opened";
/** On an include that the source only implies, by naming the module: an earlier include must lead to that module. */
export const IMPLIED = "implied";
/** On an include, or the gap for one: the module may change how other modules' symbols are read, so its absence affects them. */
export const MAY_ALTER = "may alter";

/** On a constant that other modules do not see at all, so that it hides nothing from them. */
export const UNEXPORTED = "unexported";
/** On a constant whose terms are not exported, and so may mention unexported constants. */
export const SEES_UNEXPORTED = "sees unexported";
/** On a constant of which the first rule that matches fires, by the source's own word. */
export const ORDERED_RULES = "ordered rules";

/** On a rule, or the gap for one: its head must be declared without a definiens, and what may depend on it is followed if it is lost. */
export const GUARDED_RULE = "guarded rule";
/** On a directive whose answer may change if any rule is lost. */
export const NEEDS_ALL_RULES = "needs all rules";

/** On the gap for a command that gives its subject a notation. Later terms that mention the subject are misread. */
export const GIVES_NOTATION = "gives notation";
/** On the gap for a command that makes its subject opaque from there on. */
export const MAKES_OPAQUE = "makes opaque";

/**
 * On any declaration: the source's checker has had help that the theory does not hold, such as a unification rule. So its word is not
 * enough, and our kernel checks this module, and all that include it, before they are written.
 */
export const NEEDS_CHECK = "needs check";
/**
 * On any declaration: the source's checker has filled in the module's terms, and nobody else has seen them. Our kernel checks the
 * module, and all that include it, before they are written for a target that `isStrict`.
 */
export const ELABORATED = "elaborated";

/** On a header: an exporter has written the module from a logic that it has not been read back into. It can only be copied. */
export const ONE_WAY = "one way";

/** On a declaration that writes the name only in ways that switch a notation off. */
export function withoutNotation(name: string): string {
  return `without notation ${name}`;
}
