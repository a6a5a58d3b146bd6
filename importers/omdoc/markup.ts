/** Keeps a piece of XML as text, in one spelling, so that reading it again gives the same text. */
import { attribute, content } from "../../logics/mmt/archive.ts";
import type { ContentReader, Element } from "../xml.ts";

/** In these, blanks between elements mean nothing. Anywhere else they may be part of a text. */
const WITHOUT_TEXT =
  /^(omdoc|metadata|meta|notations?|type|definition|parameters|derived|theory|view|import|constant|OM(?!STR|FOREIGN)[A-Z]+)$/;
/** These are OMDoc's own, and have no prefix whatever the source gives them. */
const OWN =
  /^(omdoc|metadata|meta|link|tag|notations?|scope|type|definition|parameters|derived|theory|view|import|constant|opaque|text|[mds]ref)$/;

/** `prefixes` are those that the document's root declares. */
export function markupReader(
  element: Element,
  prefixes: ReadonlyMap<string, string>,
  done: (markup: string) => void,
): ContentReader {
  const pieces: string[] = [];
  const reader = (current: Element, close?: () => void): ContentReader => {
    const isObject = /^OM[A-Z]+$/.test(current.name);
    const name = isObject ? `om:${current.name}` : OWN.test(current.name) ? current.name : current.qualifiedName;
    const attributes = new Map(Object.entries(current.attributes).filter(([key]) => key !== "xmlns:om"));
    if (name !== current.qualifiedName || isObject) attributes.delete("xmlns");
    for (const used of [name, ...attributes.keys()]) {
      const prefix = used.slice(0, Math.max(0, used.indexOf(":")));
      if (prefix !== "om" && prefixes.has(prefix) && !attributes.has(`xmlns:${prefix}`))
        attributes.set(`xmlns:${prefix}`, prefixes.get(prefix)!);
    }
    const start = pieces.push(`<${name}${[...attributes].map(([key, value]) => ` ${key}=${attribute(value)}`).join("")}`);
    const enter = (): void => void (pieces.length === start && pieces.push(">"));
    return {
      child(child) {
        enter();
        return reader(child);
      },
      text(text, inCdata) {
        if (!inCdata && WITHOUT_TEXT.test(current.name) && text.trim() === "") return;
        enter();
        pieces.push(inCdata ? `<![CDATA[${text}]]>` : content(text));
      },
      close() {
        pieces.push(pieces.length === start ? "/>" : `</${name}>`);
        close?.();
      },
    };
  };
  return reader(element, () => done(pieces.join("")));
}
