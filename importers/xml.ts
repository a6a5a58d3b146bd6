/** Streams XML through sax. No DTD is read and no entity is known but XML's own five, so nothing is ever fetched or expanded. */
import sax from "sax";
import { InputError, type Place } from "../graph/problem.ts";
import type { ByteSource } from "./importer.ts";

export interface Element {
  /** Without its prefix. */
  readonly name: string;
  readonly qualifiedName: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly place: Place;
}

/** Reads the content of one element. The readers of the open elements are all that is kept of the document. */
export interface ContentReader {
  child(element: Element): ContentReader;
  text?(text: string, inCdata: boolean): void;
  close?(): void;
}

export const IGNORE: ContentReader = { child: () => IGNORE };

const CHUNK = 1 << 16;
/** The longest name, attribute value or comment, in characters. */
const LONGEST_TOKEN = 1 << 26;
const MOST_OPEN_ELEMENTS = 1_000_000;

(sax as { MAX_BUFFER_LENGTH?: number }).MAX_BUFFER_LENGTH = LONGEST_TOKEN;

/** `document` is handed the root element. Faulty XML is an `InputError`, and the readers that are open then are never closed. */
export function readXml(source: ByteSource, document: ContentReader): void {
  const parser = sax.parser(true, { strictEntities: true, position: true } as sax.SAXOptions);
  const readers = [document];
  let place: Place = { line: 1, column: 1 };
  let [inCdata, rooted] = [false, false];
  const here = (): Place => ({ line: parser.line + 1, column: Math.max(1, parser.column) });
  parser.onerror = ({ message }) => {
    const cause = message.split("\n")[0]!.replace(/\.$/, "");
    const advice = cause === "Invalid character entity" ? "; DTDs are not read, so write the character itself" : "";
    throw new InputError(`the XML is not well-formed: ${cause[0]!.toLowerCase()}${cause.slice(1)}${advice}`, here());
  };
  parser.onopentagstart = ({ name }) => {
    // The character after the name has been read. If that ends the line, the column is lost.
    const ended = parser.column === 0;
    place = ended
      ? { line: parser.line, column: 1 }
      : { line: parser.line + 1, column: Math.max(1, parser.column - name.length - 1) };
  };
  parser.onopentag = ({ name, attributes }) => {
    if (readers.length > MOST_OPEN_ELEMENTS)
      throw new InputError(`elements are nested deeper than the limit of ${MOST_OPEN_ELEMENTS} levels`, place);
    rooted = true;
    const element = { name: name.slice(name.indexOf(":") + 1), qualifiedName: name, attributes, place } as Element;
    readers.push(readers.at(-1)!.child(element));
  };
  parser.onclosetag = () => readers.pop()!.close?.();
  parser.onopencdata = () => {
    inCdata = true;
  };
  parser.onclosecdata = () => {
    inCdata = false;
  };
  parser.ontext = parser.oncdata = (text) => readers.at(-1)!.text?.(text, inCdata);
  for (const text of textOf(source)) {
    if (text instanceof InputError) throw new InputError(text.message, here());
    parser.write(text);
  }
  if (readers.length > 1) throw new InputError("the XML is not well-formed: the file ends inside an element", here());
  if (!rooted) throw new InputError("the file holds no XML element", here());
  parser.close();
}

/** With XML's line ends. Files that declare Latin-1 are often UTF-8, so the declaration counts only from the first byte that is not. */
function* textOf(source: ByteSource): Generator<string | InputError> {
  const buffer = Buffer.allocUnsafe(CHUNK);
  const utf8 = new TextDecoder("utf-8", { fatal: true });
  let [head, held, latin] = ["", "", false];
  for (let count = -1; count !== 0; ) {
    count = source(buffer, 0);
    const bytes = buffer.subarray(0, count);
    if (head.length < 200) head += bytes.toString("latin1", 0, 200);
    let text: string;
    try {
      text = latin ? bytes.toString("latin1") : utf8.decode(bytes, { stream: count > 0 });
    } catch {
      latin = /^<\?xml[^>]*encoding\s*=\s*["'](iso-8859-1|latin-?1)["']/i.test(head);
      if (!latin) {
        yield bytes.toString().split(/(?<=[^\ufffd])\ufffd/)[0]!;
        yield new InputError("the text is not valid UTF-8; save it as UTF-8");
      }
      text = bytes.toString("latin1");
    }
    text = held + text;
    held = count > 0 && text.endsWith("\r") ? "\r" : "";
    yield text.slice(0, text.length - held.length).replace(/\r\n?/g, "\n");
  }
}
