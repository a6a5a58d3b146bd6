// Zooming, dragging and finding in a theory graph, and showing a theory's neighbours.
(() => {
  const [svg, canvas, find] = [
    document.getElementById("drawing"),
    document.querySelector(".canvas"),
    document.getElementById("find"),
  ];
  const { width, height } = svg.viewBox.baseVal;
  let [scale, pinned] = [1, undefined];

  function zoom(wanted) {
    const [x, y] = [(canvas.scrollLeft + canvas.clientWidth / 2) / scale, (canvas.scrollTop + canvas.clientHeight / 2) / scale];
    scale = Math.min(2.5, Math.max(0.02, wanted));
    svg.setAttribute("width", width * scale);
    svg.setAttribute("height", height * scale);
    canvas.scrollTo(x * scale - canvas.clientWidth / 2, y * scale - canvas.clientHeight / 2);
  }

  function light(node) {
    for (const lit of svg.querySelectorAll(".lit")) lit.classList.remove("lit");
    svg.classList.toggle("dimmed", Boolean(node));
    node?.classList.add("lit");
    for (const edge of node ? svg.querySelectorAll(`[data-ends~="${node.id}"]`) : [])
      for (const part of [edge, ...edge.dataset.ends.split(" ").map((id) => document.getElementById(id))])
        part.classList.add("lit");
  }

  function centre(node) {
    const box = node.getBBox();
    canvas.scrollTo((box.x + box.width / 2) * scale - canvas.clientWidth / 2, box.y * scale - canvas.clientHeight / 2);
  }

  function pin(id) {
    pinned = [...svg.querySelectorAll(".node")].find((node) => node.id === id);
    if (pinned !== undefined) zoom(Math.max(scale, 1));
    if (pinned !== undefined) centre(pinned);
    light(pinned);
    // In a large graph the neighbours may be far away, so each has a button.
    const others = [...svg.querySelectorAll(".node.lit")].filter((node) => node !== pinned);
    const buttons = others.map((node) =>
      Object.assign(document.createElement("button"), {
        textContent: node.querySelector("text").textContent,
        onclick: () => pin(node.id),
      }),
    );
    document.getElementById("neighbours").replaceChildren(...(buttons.length > 0 ? ["Neighbours: ", ...buttons] : []));
  }

  for (const button of document.querySelectorAll("[data-zoom]"))
    button.addEventListener("click", () =>
      zoom(
        { in: scale * 1.4, out: scale / 1.4, fit: Math.min(canvas.clientWidth / width, canvas.clientHeight / height, 1) }[
          button.dataset.zoom
        ],
      ),
    );
  for (const name of ["pointerover", "focusin"])
    canvas.addEventListener(name, (event) => light(event.target.closest(".node") ?? pinned));
  canvas.addEventListener(
    "pointermove",
    (event) => event.buttons === 1 && event.pointerType === "mouse" && canvas.scrollBy(-event.movementX, -event.movementY),
  );
  find.addEventListener("input", () => {
    const [text, options] = [find.value.toLowerCase(), [...find.list.options]];
    const fitting = [(name) => `.${name}`.endsWith(`.${text}`), (name) => name.includes(text)].map((fits) =>
      options.find(({ value }) => fits(value.toLowerCase())),
    );
    pin(text === "" ? "" : (fitting[0] ?? fitting[1])?.dataset.node);
  });

  // Without a theory to show, it starts at the one that most others build on directly.
  const degrees = new Map();
  for (const edge of svg.querySelectorAll("[data-ends]"))
    degrees.set(edge.dataset.ends.split(" ")[0], (degrees.get(edge.dataset.ends.split(" ")[0]) ?? 0) + 1);
  const [busiest] = [...degrees].sort((left, right) => right[1] - left[1]);
  if (busiest !== undefined) centre(document.getElementById(busiest[0]));
  window.addEventListener("load", () => pin(location.hash.slice(1)));
})();
