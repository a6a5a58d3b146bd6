/** A TPTP formula for a page or a terminal, in the syntax of THF. */
import { readableName } from "../../graph/names.ts";
import { NONE } from "../../graph/terms.ts";
import type { Theory } from "../../graph/theory.ts";
import type { Finder } from "../../graph/theory-graph.ts";
import { CLOSE, type Display, type Displayer, OPEN } from "../display.ts";
import { pieces } from "./printer.ts";
import { Dhol } from "./syntax.ts";

const LONGEST = 10_000;

export function displayDhol({ terms }: Theory, _find: Finder, display: Display): Displayer {
  const dhol = new Dhol(terms);
  const marks = new Map([
    ["(", `${OPEN}(${OPEN}`],
    [")", `${CLOSE})${CLOSE}`],
  ]);
  return (constant) => {
    if (constant.type === NONE) return [undefined];
    const links: string[] = [];
    const found = pieces(
      dhol,
      dhol.formulaOf(constant) || constant.type,
      [],
      LONGEST,
      (symbol) => `\0${links.push(display.symbol(symbol, readableName(symbol.name)).text) - 1}`,
    );
    return [
      display.compound(
        0,
        ...found.map((piece) =>
          piece.startsWith("\0") ? links[Number(piece.slice(1))]! : (marks.get(piece) ?? display.word(piece).text),
        ),
      ),
    ];
  };
}
