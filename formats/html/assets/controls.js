// The controls, and what the pointer and the keys do.
const solved = scene.cases.some((each) => each.along);
const views = [
  "structure",
  ...(scene.cases.length ? ["loads"] : []),
  ...(solved ? ["deformed", ...scene.quantities] : []),
  ...(scene.mechanisms.length ? ["mechanism"] : []),
];
const resultView = scene.truss ? "N" : scene.quantities.at(-1);
const state = {
  case: scene.cases[0],
  mechanism: 0,
  scale: 1,
  phase: Math.PI / 2,
  playing: !matchMedia("(prefers-reduced-motion: reduce)").matches,
  picked: null,
  kept: false,
};
const chosen = new Set(); // The settings that the reader has made, which a change of view leaves alone.

function setView(view) {
  state.view = view;
  const usual = {
    colour: view === "structure" ? "section" : view === "N" && scene.truss ? "force" : "none",
    labels: scene.members.length > (scene.plane ? 200 : 60) ? "none" : view === "structure" || view === "mechanism" ? "ids" : "values",
  };
  for (const name in usual) if (!chosen.has(name)) state[name] = usual[name];
}

function control(name, input, change) {
  input.addEventListener("input", () => {
    change(input.value);
    redraw();
  });
  return element("label", {}, words[name], input);
}

function menu(name, options, change) {
  const items = options.map(([value, text]) => element("option", { value }, text));
  return control(name, element("select", { name }, ...items), change);
}

function setting(name, values) {
  return menu(name, values.map((value) => [value, words[value]]), (value) => {
    state[name] = value;
    chosen.add(name);
  });
}

function button(name, action, text = words[name]) {
  const made = element("button", { type: "button", name, title: words[name] }, text);
  made.addEventListener("click", () => {
    action();
    redraw();
  });
  return made;
}

const zoomBy = (times) => camera.zoomAbout(scaled(camera.size, 0.5), times);
const squareViews = scene.plane ? {} : { plan: [0, Math.PI / 2], front: [0, 0], side: [Math.PI / 2, 0] };
const controls = {
  case: menu("case", scene.cases.map((each, k) => [k, each.id]), (k) => {
    state.case = scene.cases[k];
    if (state.view === "structure" || state.view === "mechanism") setView(solved ? resultView : "loads");
  }),
  view: menu("view", views.map((view) => [view, view === "loads" && solved ? words.loads_and_reactions : words[view]]), setView),
  mechanism: menu("mechanism", scene.mechanisms.map((_, k) => [k, k + 1]), (k) => (state.mechanism = Number(k))),
  colour: setting("colour", ["none", "section", "material", ...(solved ? ["force"] : [])]),
  labels: setting("labels", ["none", "ids", ...(scene.cases.length ? ["values"] : [])]),
  scale: control("scale", element("input", { name: "scale", type: "range", min: -2, max: 2, step: 0.5, value: 0 }), (power) => {
    state.scale = 2 ** power;
  }),
  pause: button("pause", () => (state.playing = !state.playing)),
  camera: element(
    "span",
    { class: "buttons" },
    ...Object.entries(squareViews).map(([name, angles]) => button(name, () => camera.frame(...angles))),
    button("zoom_in", () => zoomBy(1.4), "+"),
    button("zoom_out", () => zoomBy(1 / 1.4), "−"),
    button("reset", () => camera.reset()),
  ),
};
const [picture, highlight] = [element("g"), element("g", { opacity: 0.55 })];
const figure = element("svg", { tabindex: 0, role: "img", "aria-label": words.structure }, highlight, picture);
const readout = element("div", { class: "readout", "aria-live": "polite" });
const legend = element("div", { class: "legend" });
const stage = element("div", { class: "stage" }, figure, readout);
const hint = element("p", { class: "hint" }, scene.plane ? words.hint_plane : words.hint_space);
document.querySelector(".viewer").append(element("div", { class: "controls" }, ...Object.values(controls)), stage, legend, hint);

let sketch, nextFrame, drag;

function showControls() {
  for (const name of ["view", "colour", "labels"]) controls[name].lastChild.value = state[name];
  const moving = state.view === "mechanism";
  controls.case.hidden = !scene.cases.length;
  controls.mechanism.hidden = !moving || scene.mechanisms.length < 2;
  controls.pause.hidden = !moving;
  controls.pause.textContent = controls.pause.title = state.playing ? words.pause : words.play;
  controls.scale.hidden = !(moving || state.view === "deformed" || (!scene.truss && scene.quantities.includes(state.view)));
}

function showPicked() {
  const { picked } = state, mark = new Sketch(), pen = { part: "picked", colour: "#ffc400", width: 10 };
  readout.hidden = !picked;
  if (picked) {
    const line = "node" in picked ? [0, 1].map(() => camera.place(scene.points[picked.node])) : sketch.lines[picked.member];
    mark.line(line, { ...pen, width: "node" in picked ? 18 : 10 });
    readout.replaceChildren(...("node" in picked ? nodeReadout(picked.node, state.case) : memberReadout(picked.member, state.case)));
    const onLeft = line[0][0] + line.at(-1)[0] < camera.size[0];
    Object.assign(readout.style, { left: onLeft ? "" : ".5rem", right: onLeft ? ".5rem" : "" });
  }
  highlight.replaceChildren(...mark.elements());
}

function draw() {
  if (!stage.clientWidth && sketch) return;
  camera.fit(stage.clientWidth, stage.clientHeight);
  figure.setAttribute("viewBox", `0 0 ${camera.size.join(" ")}`);
  sketch = sketchOf(state);
  picture.replaceChildren(...sketch.elements());
  const swatch = (colour) => (colour ? [element("i", { style: `color:${colour}` })] : []);
  legend.replaceChildren(...sketch.legend.map(({ text, colour }) => element("span", {}, ...swatch(colour), text)));
  showPicked();
}

function animate(time) {
  state.phase = time / 350;
  draw();
  nextFrame = requestAnimationFrame(animate);
}

function redraw() {
  cancelAnimationFrame(nextFrame);
  showControls();
  draw();
  if (state.view === "mechanism" && state.playing) nextFrame = requestAnimationFrame(animate);
}

function move(by, slide) {
  if (slide || scene.plane) camera.shift = plus(camera.shift, by);
  else camera.aim(camera.turn - by[0] / 130, camera.rise + by[1] / 130);
  draw();
}

function spotOf(event) {
  const box = figure.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

function point(event, keep) {
  if (state.kept && !keep) return;
  state.picked = event.type === "pointerleave" ? null : pick(spotOf(event), sketch.lines);
  state.kept = keep && Boolean(state.picked);
  showPicked();
}

figure.addEventListener("pointerdown", (event) => {
  drag = { at: spotOf(event), moved: false };
  figure.setPointerCapture(event.pointerId);
});
figure.addEventListener("pointermove", (event) => {
  if (!drag) return point(event, false);
  const by = plus(spotOf(event), drag.at, -1);
  if (!drag.moved && norm(by) < 4) return undefined;
  drag = { at: spotOf(event), moved: true };
  return move(by, event.shiftKey || event.buttons > 1);
});
figure.addEventListener("pointerup", (event) => {
  if (drag && !drag.moved) point(event, true);
  drag = null;
});
figure.addEventListener("pointercancel", () => (drag = null));
figure.addEventListener("pointerleave", (event) => point(event, false));
// The wheel alone is left to scroll the page.
figure.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  camera.zoomAbout(spotOf(event), event.deltaY < 0 ? 1.15 : 1 / 1.15);
  draw();
}, { passive: false });
figure.addEventListener("keydown", (event) => {
  const by = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
  if (!by) return;
  event.preventDefault();
  move(by, event.shiftKey);
});

setView(scene.mechanisms.length ? "mechanism" : solved ? resultView : scene.cases.length ? "loads" : "structure");
camera.reset();
redraw();
new ResizeObserver(draw).observe(stage);
