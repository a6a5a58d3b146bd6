/** Dependency order and cycles, without recursion, so that long chains are fine on any stack. */

/**
 * The strongly connected components of a graph, each after those that it points to (Tarjan's algorithm). The result depends only
 * on the order of `nodes` and of each node's successors.
 */
export function components<Node>(nodes: Iterable<Node>, successors: (node: Node) => ArrayLike<Node>): Node[][] {
  const found: Node[][] = [];
  const numbers = new Map<Node, number>();
  const open: Node[] = [];
  const path: { node: Node; targets: ArrayLike<Node>; next: number; lowest: number; height: number }[] = [];
  const enter = (node: Node): void => {
    path.push({ node, targets: successors(node), next: 0, lowest: numbers.size, height: open.length });
    numbers.set(node, numbers.size);
    open.push(node);
  };
  for (const root of nodes) {
    if (!numbers.has(root)) enter(root);
    for (let frame = path.at(-1); frame !== undefined; frame = path.at(-1)) {
      if (frame.next < frame.targets.length) {
        const target = frame.targets[frame.next++]!;
        const number = numbers.get(target);
        if (number === undefined) enter(target);
        else frame.lowest = Math.min(frame.lowest, number);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent !== undefined) parent.lowest = Math.min(parent.lowest, frame.lowest);
      if (frame.lowest === numbers.get(frame.node)) {
        const component = open.splice(frame.height);
        for (const member of component) numbers.set(member, Number.POSITIVE_INFINITY);
        found.push(component);
      }
    }
  }
  return found;
}

/** Every node that `roots` reach, themselves included, each with the node from which a shortest path enters it. */
export function reachable<Node>(roots: Iterable<Node>, successors: (node: Node) => Iterable<Node>): Map<Node, Node | undefined> {
  const origins = new Map<Node, Node | undefined>();
  for (const root of roots) origins.set(root, undefined);
  for (const node of origins.keys()) {
    for (const target of successors(node)) if (!origins.has(target)) origins.set(target, node);
  }
  return origins;
}

/** A shortest path with both of its ends. `to` must be reachable. */
export function shortestPath<Node>(from: Node, to: Node, successors: (node: Node) => Iterable<Node>): Node[] {
  const origins = reachable([from], successors);
  const path: Node[] = [];
  for (let node: Node | undefined = to; node !== undefined; node = origins.get(node)) path.push(node);
  return path.reverse();
}
