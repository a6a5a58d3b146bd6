// Search across the libraries. Data comes as scripts, which a browser loads even from a file, and only for the words at hand.
(() => {
  const root = new URL("..", document.currentScript.src);
  const [input, list] = [document.querySelector("search input"), document.getElementById("~results")];
  const [MOST_WORDS, MOST_SHOWN] = [3, 30];
  const [data, loading] = [new Map(), new Map()];
  window.searchData = (key, value) => data.set(`${key}`, value);

  function load(path) {
    if (!loading.has(path))
      loading.set(
        path,
        new Promise((onload, onerror) =>
          document.head.append(Object.assign(document.createElement("script"), { src: new URL(path, root), onload, onerror })),
        ),
      );
    return loading.get(path);
  }

  /** The steps of a name, and the pieces of each. */
  function wordsOf(name) {
    const steps = name.split(/\s+|\.(?=.)/).filter(Boolean);
    const pieces = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").match(/[\p{L}\p{N}]+/gu) ?? [];
    return [...new Set([...steps.reverse(), ...pieces].map((word) => word.toLowerCase()))];
  }

  const engines = new Map();
  async function find(text) {
    await Promise.all([load("assets/minisearch.js"), load("search/shards.js")]);
    const prefixes = data.get("shards");
    const shardOf = (word) =>
      prefixes.reduce((best, prefix, at) => (word.startsWith(prefix) && prefix.length > prefixes[best].length ? at : best), 0);
    const shards = [...new Set(wordsOf(text).map(shardOf))].slice(0, MOST_WORDS);
    await Promise.all(shards.map((shard) => load(`search/${shard}.js`)));
    if (!engines.has(`${shards}`)) {
      const entries = new Map(
        shards
          .flatMap((shard) => data.get(`${shard}`))
          .map(([id, name, kind, library, href, generic]) => [id, { id, name, kind, library, href, generic }]),
      );
      const engine = new MiniSearch({
        fields: ["name", "library"],
        storeFields: ["name", "kind", "library", "href", "generic"],
        tokenize: wordsOf,
      });
      engine.addAll([...entries.values()]);
      engines.set(`${shards}`, engine);
    }
    const search = (options) => engines.get(`${shards}`).search(text, { prefix: true, combineWith: "AND", ...options });
    const pieces = (query) => query.match(/[\p{L}\p{N}]+/gu) ?? [query];
    const found =
      [search({ tokenize: pieces }), search({})].find((results) => results.length > 0) ??
      search({ tokenize: pieces, fuzzy: 0.25 });
    const rank = ({ name, generic }) =>
      4 * !`.${name}`.toLowerCase().endsWith(`.${text.toLowerCase()}`) + 2 * generic + !name.endsWith(text);
    return found
      .sort((left, right) => rank(left) - rank(right) || left.name.length - right.name.length || right.score - left.score)
      .slice(0, MOST_SHOWN);
  }

  const element = (tag, className, ...children) => {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  };
  let chosen = 0;
  function choose(at) {
    const options = [...list.querySelectorAll("a")];
    chosen = (at + options.length) % options.length;
    for (const [index, option] of options.entries()) option.ariaSelected = `${index === chosen}`;
    input.setAttribute("aria-activedescendant", options[chosen]?.id ?? "");
    options[chosen]?.scrollIntoView({ block: "nearest" });
  }
  function open(isOpen) {
    list.hidden = !isOpen;
    input.ariaExpanded = `${isOpen}`;
  }

  let pending = Promise.resolve();
  async function update() {
    const text = input.value.trim();
    const results = text === "" ? [] : await find(text).catch(() => undefined);
    if (text !== input.value.trim()) return;
    const options = (results ?? []).map(({ name, kind, library, href }, at) =>
      Object.assign(element("a", "", element("span", "name", name), element("span", "note", `${kind} · ${library}`)), {
        href: new URL(`theory/${href}`, root),
        id: `~result${at}`,
        role: "option",
        tabIndex: -1,
      }),
    );
    list.replaceChildren(
      ...(options.length > 0
        ? options
        : [element("p", "note", results === undefined ? "The search data could not be loaded." : "Nothing has this name.")]),
    );
    open(text !== "");
    choose(0);
  }
  // Typing a word passes through many shards, and only the last is needed.
  input.addEventListener("input", () => {
    const text = input.value;
    pending = new Promise((resolve) => setTimeout(resolve, 60)).then(() => text === input.value && update());
  });
  input.addEventListener("keydown", async (event) => {
    if (event.key === "Escape") open(false);
    if (event.key === "Enter") await pending.then(() => list.querySelectorAll("a")[chosen]?.click());
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    choose(chosen + (event.key === "ArrowDown" ? 1 : -1));
  });
  document.addEventListener("click", (event) => open(event.target === input && input.value !== ""));
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.matches("input") || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.select();
    input.focus();
  });

  const unfold = () => document.querySelector("article:target details")?.setAttribute("open", "");
  for (const name of ["hashchange", "load"]) window.addEventListener(name, unfold);
})();
