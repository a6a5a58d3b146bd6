/** An array that is never changed: `set` gives a new one, and shares all but one path of a tree with the old. */

const BITS = 4;
const WIDTH = 1 << BITS;

/** An absent subtree holds the filler everywhere. */
type Tree<Item> = readonly (Tree<Item> | Item | undefined)[];

export class PersistentArray<Item> {
  readonly length: number;
  private readonly filler: Item;
  private readonly root: Tree<Item> | undefined;
  /** How far an index is shifted to choose among the children of the root. */
  private readonly shift: number;

  constructor(length: number, filler: Item, root?: Tree<Item>) {
    this.length = length;
    this.filler = filler;
    this.root = root;
    this.shift = BITS * Math.floor((31 - Math.clz32(Math.max(1, length - 1))) / BITS);
  }

  get(index: number): Item {
    let node: Tree<Item> | Item | undefined = this.root;
    for (let shift = this.shift; shift >= 0 && node !== undefined; shift -= BITS)
      node = (node as Tree<Item>)[(index >> shift) % WIDTH];
    return (node as Item | undefined) ?? this.filler;
  }

  set(index: number, item: Item): PersistentArray<Item> {
    const changed = (node: Tree<Item> | undefined, shift: number): Tree<Item> => {
      const children = node === undefined ? new Array(WIDTH).fill(undefined) : [...node];
      const child = (index >> shift) % WIDTH;
      children[child] = shift === 0 ? item : changed(children[child], shift - BITS);
      return children;
    };
    return new PersistentArray(this.length, this.filler, changed(this.root, this.shift));
  }
}
