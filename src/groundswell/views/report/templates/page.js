"use strict";
// Draws the stories that the page carries as JSON. Names reach the page only as text nodes.

const { key, stories } = JSON.parse(document.getElementById("stories").textContent);
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en");
const view = { story: Number(byId("challenger").value), step: 0, panel: 0, node: null };
const PAUSE_MILLISECONDS = 1500;
const SIDES = { below: [0, 1], above: [0, -1], right: [1, 0], left: [-1, 0] };
let graphs = [];
let player = null;

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(byId("graph").namespaceURI, tag), attributes, children);
}

function badge(candidate) {
  const { letter, colour, ink } = key[candidate];
  const chip = html("span", { class: "badge", "aria-hidden": true }, letter);
  Object.assign(chip.style, { background: colour, color: ink });
  return chip;
}

function ranking(ballot) {
  return ballot.flatMap((c, place) => [place ? " > " : "", html("bdi", {}, key[c].name)]);
}

function arrow([x, y, dx, dy, width, head]) {
  const tip = Math.hypot(dx, dy);
  const neck = tip - head;
  return svg(
    "g",
    { transform: `translate(${x} ${y}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})` },
    svg("path", { d: `M0 0H${neck + 1}`, "stroke-width": width }),
    svg("polygon", { points: `${tip},0 ${neck},${head / 2} ${neck},${-head / 2}` }),
  );
}

// Builds a graph in `canvas`, and returns the function that shows one frame in it.
function buildGraph(canvas, { width, height, nodes, edges, faces }, size) {
  const lines = edges.map(([a, b]) => {
    const [from, to] = [nodes[a], nodes[b]];
    const short = Math.min(from.ballot.length, to.ballot.length) < size;
    return svg("path", { d: `M${from.x} ${from.y}L${to.x} ${to.y}`, class: short ? "short" : "" });
  });
  const tints = faces.map((corners) =>
    svg("polygon", {
      points: corners.map((node) => `${nodes[node].x},${nodes[node].y}`).join(" "),
      fill: key[nodes[corners[0]].ballot[0]].colour,
    }),
  );
  const discs = nodes.map(({ x, y, ballot }) =>
    svg("circle", { cx: x, cy: y, r: 0, fill: key[ballot[0]].colour }),
  );
  const seats = nodes.map(({ x, y }) => svg("circle", { cx: x, cy: y, r: 2.5 }));
  const arrows = svg("g");
  canvas.setAttribute("viewBox", `0 0 ${width} ${height}`);
  canvas.replaceChildren(
    svg("g", { class: "faces" }, ...tints),
    svg("g", { class: "edges" }, ...lines),
    svg("g", { class: "seats" }, ...seats),
    svg("g", { class: "discs" }, ...discs),
    arrows,
  );
  return ({ radii, arrows: flows }, campaign) => {
    discs.forEach((disc, node) => disc.setAttribute("r", radii[node]));
    arrows.setAttribute("class", campaign ? "arrows campaign" : "arrows");
    arrows.replaceChildren(...flows.map(arrow));
  };
}

function nodeLabel(node, index, frame) {
  const radius = frame.radii[index];
  const inside = frame.roomy.includes(index);
  const kind = frame.changed.includes(index) ? "change" : "figure";
  const [x, y] = inside ? [0, 0] : SIDES[node.side].map((way) => way * (radius + 5));
  const text = svg(
    "text",
    { y, class: `${inside ? "inside" : node.side} ${frame.weights[index] ? "" : "empty"}` },
    svg("tspan", { x }, node.label),
    frame.figures[index] && svg("tspan", { x, dy: "1.15em", class: kind }, frame.figures[index]),
  );
  if (inside) text.style.fill = key[node.ballot[0]].ink;
  const names = node.ballot.map((candidate) => key[candidate].name).join(" > ");
  const label = svg(
    "g",
    { transform: `translate(${node.x} ${node.y})` },
    svg("title", {}, `${names}: ${number(frame.weights[index])}`),
    svg("circle", { r: Math.max(radius, 22), class: index === view.node ? "picked" : "" }),
    text,
  );
  label.addEventListener("click", () => show({ node: index }));
  return label;
}

// Labels are larger on a phone, and fonts differ, so only the browser knows which would collide.
// The lighter ballot's label tries the other sides of its disc, and failing that is hidden.
function placeLabels(nodes, frame) {
  const labels = nodes.map((node, index) => nodeLabel(node, index, frame));
  byId("labels").replaceChildren(...labels);
  const taken = [];
  const page = byId("explorer").getBoundingClientRect();
  const apart = (a, b) => a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
  const rank = (index) => 2 * frame.roomy.includes(index) + frame.changed.includes(index);
  const order = [...nodes.keys()].sort((a, b) => rank(b) - rank(a) || frame.weights[b] - frame.weights[a]);
  for (const index of order) {
    const placed = [nodes[index].side, ...Object.keys(SIDES)].some((side) => {
      const label = nodeLabel({ ...nodes[index], side }, index, frame);
      labels[index].replaceWith(label);
      labels[index] = label;
      const box = label.lastChild.getBoundingClientRect();
      const clear = box.left >= page.left && box.right <= page.right && taken.every((other) => apart(box, other));
      return clear && taken.push(box);
    });
    if (!placed) labels[index].lastChild.style.display = "none";
  }
}

function standingRow({ candidate, value, text, wins }, { low, high, target }) {
  const percent = (amount) => `${(100 * amount) / (high - low || 1)}%`;
  const bar = html("span", { class: "score" });
  Object.assign(bar.style, {
    marginLeft: percent(Math.min(value, 0) - low),
    width: percent(Math.abs(value)),
    background: key[candidate].colour,
  });
  return html(
    "li",
    { class: candidate === target ? "target" : "" },
    badge(candidate),
    html("span", { class: "name" }, html("bdi", {}, key[candidate].name), " ",
      wins ? html("span", { class: "wins" }, "wins") : ""),
    html("span", { class: "value" }, text),
    html("span", { class: "track" }, bar),
  );
}

function typeRows(nodes, { weights }) {
  return [...nodes.keys()]
    .filter((index) => weights[index])
    .sort((a, b) => weights[b] - weights[a])
    .map((index) =>
      html("tr", {},
        html("td", {}, nodes[index].label),
        html("th", { scope: "row" }, ...ranking(nodes[index].ballot)),
        html("td", { class: "number" }, number(weights[index])),
      ),
    );
}

function groupButton({ group }, panel) {
  const button = html("button", { type: "button" }, svg("svg", { "aria-hidden": true }),
    html("bdi", {}, group ?? "All groups"));
  button.addEventListener("click", () => show({ panel }));
  return button;
}

function chooseStory(index) {
  const { drawing, steps, caveat } = stories[index];
  const buttons = drawing.panels.length > 1 ? drawing.panels.map(groupButton) : [];
  byId("groups").replaceChildren(...buttons);
  graphs = [byId("graph"), ...buttons.map((button) => button.firstChild)].map((canvas) =>
    buildGraph(canvas, drawing, key.length),
  );
  byId("graph").append(svg("g", { id: "labels" }));
  byId("graph").classList.toggle("crowded", drawing.nodes.length > 12);
  byId("step").max = steps.length - 1;
  byId("caveat").textContent = caveat;
  byId("caption").textContent = drawing.caption;
  for (const plan of index ? document.querySelectorAll(".plan") : []) {
    plan.open = Number(plan.dataset.story) === index;
  }
  show({ story: index, step: 0, panel: 0, node: null });
}

function showPicture({ nodes, panels }, step) {
  const [main, ...miniatures] = graphs;
  const frame = panels[view.panel].frames[view.step];
  main(frame, step.campaign);
  miniatures.forEach((miniature, panel) => {
    miniature(panels[panel].frames[view.step], step.campaign);
    byId("groups").children[panel].setAttribute("aria-pressed", panel === view.panel);
  });
  placeLabels(nodes, frame);
  byId("whose").hidden = panels.length === 1;
  byId("whose").textContent = panels[view.panel].group ?? "All groups";
  byId("left-out").textContent = frame.left_out;
  byId("types").replaceChildren(...typeRows(nodes, frame));
  byId("picked").replaceChildren(
    ...(view.node === null
      ? ["Select a disc to read its ballot."]
      : [...ranking(nodes[view.node].ballot), `: ${number(frame.weights[view.node])}`]),
  );
}

function show(change) {
  Object.assign(view, change);
  const story = stories[view.story];
  const step = story.steps[view.step];
  byId("step").value = view.step;
  byId("step").setAttribute("aria-valuetext", step.title);
  byId("back").setAttribute("aria-disabled", view.step === 0);
  byId("next").setAttribute("aria-disabled", view.step === story.steps.length - 1);
  byId("position").textContent = `Step ${view.step + 1} of ${story.steps.length}`;
  byId("title").textContent = step.title;
  byId("event").textContent = step.event;
  byId("measure").textContent = step.measure;
  byId("standings").replaceChildren(...step.rows.map((row) => standingRow(row, story)));
  showPicture(story.drawing, step);
}

function advance(by) {
  const step = view.step + by;
  if (step in stories[view.story].steps) show({ step });
}

function pause() {
  clearInterval(player);
  player = null;
  byId("play").textContent = "Play";
}

function play() {
  const atEnd = () => view.step === stories[view.story].steps.length - 1;
  const tick = () => {
    advance(1);
    if (atEnd()) pause();
  };
  byId("play").textContent = "Pause";
  player = setInterval(tick, PAUSE_MILLISECONDS);
  if (atEnd()) show({ step: 0 });
  else tick();
}

function control(id, event, action) {
  byId(id).addEventListener(event, ({ target }) => {
    pause();
    action(Number(target.value));
  });
}

control("challenger", "change", chooseStory);
control("step", "input", (step) => show({ step }));
control("back", "click", () => advance(-1));
control("next", "click", () => advance(1));
byId("play").addEventListener("click", () => (player ? pause() : play()));
addEventListener("resize", () => show({}));
byId("explorer").hidden = false;
chooseStory(view.story);
