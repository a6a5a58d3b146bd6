/** What a logic knows of a declaration beyond its terms. Each fact is an attribute whose value is a literal in JSON. */
import type { Terms } from "./terms.ts";
import { type Attribute, attributeOf, type Constant, type Container } from "./theory.ts";
import type { ModuleUri } from "./uri.ts";

export interface FactTable<Facts> {
  /** No attribute for `undefined`. */
  fact<Key extends keyof Facts & string>(terms: Terms, key: Key, value: Facts[Key] | undefined): Attribute[];
  factOf<Key extends keyof Facts & string>(terms: Terms, declaration: Constant | Container, key: Key): Facts[Key] | undefined;
}

/** `vocabulary` declares `text`, the type of the literals. */
export function factTable<Facts>(vocabulary: ModuleUri): FactTable<Facts> {
  return {
    fact: (terms, key, value) =>
      value === undefined ? [] : [{ key, value: terms.literal(terms.symbol(vocabulary, "text"), JSON.stringify(value)) }],
    factOf(terms, declaration, key) {
      const value = attributeOf(declaration, key);
      return value === undefined ? undefined : JSON.parse(terms.literalValue(value));
    },
  };
}
