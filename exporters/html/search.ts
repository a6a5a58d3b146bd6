/**
 * The data for search, in shards by the start of a word, so that a query loads only those of its words. A name's words are its last step,
 * and the pieces of that. data/site/search.js ranks what it has loaded with MiniSearch.
 */
import type { Page } from "./index.ts";
import type { Layout } from "./site.ts";

/** A shard with more entries is split by the next letter, and keeps only so many, with the shortest names. */
const SHARD_SIZE = 1500;
const LONGEST_WORD = 40;

/** As in data/site/search.js. */
function wordsOf(name: string): string[] {
  const last = name.slice(name.slice(0, -1).lastIndexOf(".") + 1);
  const pieces = last.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? [];
  return [...new Set([last, ...pieces].map((word) => word.toLowerCase().slice(0, LONGEST_WORD)))];
}

export function searchFiles(layout: Layout): Page[] {
  const { index } = layout.site;
  const postings: (readonly [word: string, node: number])[] = [];
  const lengths = new Int32Array(index.size);
  for (let node = 0; node < index.size; node++) {
    if (["hidden", "assignment", "rule"].includes(index.kindOf(node))) continue;
    const words = wordsOf(layout.names[node]!);
    lengths[node] = words[0]!.length + (index.isGeneric(node) ? 100 : 0);
    for (const word of words) postings.push([word, node]);
  }
  postings.sort((left, right) => lengths[left[1]]! - lengths[right[1]]!);
  const shards: (readonly [prefix: string, nodes: number[]])[] = [];
  const split = (prefix: string, some: typeof postings): void => {
    const isWhole = some.length <= SHARD_SIZE;
    const exact = isWhole ? some : [...some.filter(([word]) => word === prefix), ...some];
    shards.push([prefix, [...new Set(exact.slice(0, SHARD_SIZE).map(([, node]) => node))]]);
    const groups = new Map<string, typeof postings>();
    for (const posting of isWhole ? [] : some) {
      const longer = posting[0].slice(0, prefix.length + 1);
      if (longer !== prefix) (groups.get(longer) ?? groups.set(longer, []).get(longer)!).push(posting);
    }
    for (const [longer, group] of groups) split(longer, group);
  };
  split("", postings);
  const script = (key: string | number, data: unknown): string =>
    `searchData(${JSON.stringify(key)}, ${JSON.stringify(data)});\n`;
  const entry = (node: number): unknown => [
    node,
    layout.shortName(node),
    index.kindOf(node),
    layout.libraryOf(index.homeOf(node)).title,
    layout.hrefOf(node),
    Number(index.isGeneric(node)),
  ];
  return [
    {
      path: "search/shards.js",
      content: () =>
        script(
          "shards",
          shards.map(([prefix]) => prefix),
        ),
    },
    ...shards.map(([, nodes], number) => ({ path: `search/${number}.js`, content: () => script(number, nodes.map(entry)) })),
  ];
}
