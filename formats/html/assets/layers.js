// What each view shows: the members and their colours, then loads, a deformed shape, a diagram or a mechanism.
const { words, colours } = scene;
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a4fa3", "#6b5b1e", "#a6cc2e", "#222"];
const MOST_KEYS = 30;

const lineOf = (member) => scene.ends[member].map((node) => scene.points[node]);
const peakOf = ([least, greatest]) => (-least > greatest ? least : greatest);
const quantityOf = (state) => (scene.quantities.includes(state.view) ? state.view : scene.quantities.includes("N") ? "N" : "My");

// The pen of each member.
function pens(sketch, state, faint) {
  const width = scene.members.length > 1500 ? 1 : 2;
  if (state.colour === "force" && state.case?.along) return pensByForce(sketch, state, width);
  const names = { section: scene.sections, material: scene.materials }[state.colour];
  if (!names) return () => (faint ? { colour: colours.ghost, width: 1.2 } : { colour: colours.member, width });
  const colourOf = new Map([...new Set(names)].map((name, k) => [name, PALETTE[k] ?? `hsl(${(k * 137.5) % 360} 60% 42%)`]));
  [...colourOf].slice(0, MOST_KEYS).forEach(([name, colour]) => sketch.key(name || "–", colour));
  if (colourOf.size > MOST_KEYS) sketch.key(`… +${colourOf.size - MOST_KEYS}`);
  return (member) => ({ colour: colourOf.get(names[member]), width: width + 0.5 });
}

function pensByForce(sketch, state, width) {
  const quantity = quantityOf(state), peaks = state.case.along[quantity].map(peakOf), most = largest(peaks.map(Math.abs));
  if (state.view !== quantity || scene.truss) signKeys(sketch, state.case, quantity);
  if (peaks.includes(0)) sketch.key(quantity === "N" ? words.unloaded : `${quantity} = 0`, colours.unloaded);
  return (member) => {
    const peak = peaks[member];
    if (!peak) return { colour: colours.unloaded, width: 1 };
    const weight = Math.round((6 * Math.abs(peak)) / most) / 4;
    return { colour: peak > 0 ? colours.tension : colours.compression, width: width * (0.7 + weight) };
  };
}

function signKeys(sketch, loadCase, quantity) {
  const names = quantity === "N" ? ["compression", "tension"] : ["negative", "positive"];
  for (const [side, sign] of [[1, 1], [0, -1]]) {
    const most = largest(loadCase.along[quantity].map((row) => sign * row[side]));
    const text = `${words[names[side]]}, ${words.up_to} ${quantity} = ${withUnit(sign * most, quantity)}`;
    if (most) sketch.key(text, colours[names[side]]);
  }
}

function drawMembers(sketch, lines, penOf, part) {
  lines.forEach((line, member) => sketch.line(line, { part, ...penOf(member) }));
}

function drawDiagram(sketch, state) {
  const quantity = state.view;
  state.case.diagrams[quantity].forEach((rows, member) => {
    const stations = rows.map((row) => {
      const base = camera.place(row.slice(0, 3));
      return { base, tip: between(base, camera.place(row.slice(3, 6)), state.scale), value: row[6] };
    });
    for (const run of runsOfOneSign(stations)) {
      const colour = run.some((each) => each.value > 0) ? colours.positive : colours.negative;
      const outline = [run[0].base, ...run.map((each) => each.tip), run.at(-1).base];
      sketch.line(outline, { part: "diagram", colour, width: 1.2, fill: colour, opacity: 0.16 });
    }
    if (state.labels === "values") labelDiagram(sketch, stations, state.case.along[quantity][member]);
  });
  signKeys(sketch, state.case, quantity);
  if (quantity.startsWith("M")) sketch.key(words.tension_side);
}

function runsOfOneSign(stations) {
  const runs = [[stations[0]]];
  stations.slice(1).forEach((station, k) => {
    const last = stations[k];
    if (last.value * station.value < 0) {
      const base = between(last.base, station.base, last.value / (last.value - station.value));
      runs.at(-1).push({ base, tip: base, value: 0 });
      runs.push([runs.at(-1).at(-1)]);
    }
    runs.at(-1).push(station);
    if (!station.value) runs.push([station]);
  });
  return runs.filter((run) => run.some((each) => each.value));
}

function labelDiagram(sketch, stations, [least, greatest]) {
  const nearest = (value) => stations.reduce((a, b) => (Math.abs(b.value - value) < Math.abs(a.value - value) ? b : a));
  const middle = between(stations[0].base, stations.at(-1).base, 0.5);
  const marks = [[nearest(least), least], [nearest(greatest), greatest], ...[stations[0], stations.at(-1)].map((s) => [s, s.value])];
  for (const [{ base, tip }, value] of least === greatest ? [[stations[stations.length >> 1], least]] : marks) {
    const spot = plus(tip, unit(plus(middle, base, -1), [0, 0]), 12);
    const colour = value > 0 ? colours.positive : colours.negative;
    if (value) sketch.label(shown(value, 4), spot, colour, unit(plus(tip, base, -1), [0, -1]), 1 - 1 / (2 + Math.abs(value)));
  }
}

function deformedLines(sketch, state) {
  const { scale, lines } = state.case.deformed;
  sketch.key(`${words.deformed} × ${shown(scale * state.scale, 3)}`, state.colour === "none" ? colours.deformed : null);
  const translations = scene.freedoms.filter((name) => name.startsWith("u")).length;
  const most = largest(state.case.moved.map((row) => norm(row.slice(0, translations))));
  if (most) sketch.key(`${words.largest_movement}: ${withUnit(most, "x")}`);
  if (scene.mechanisms.length) sketch.key(words.not_unique);
  const bases = state.case.diagrams[scene.quantities[0]] ?? scene.members.map((_, member) => lineOf(member));
  return lines.map((line, member) => line.map((point, k) => camera.place(between(bases[member][k].slice(0, 3), point, state.scale))));
}

// Members stay straight, since a mechanism strains nothing. A node that only turns is marked by a swinging ring.
function drawMechanism(sketch, state) {
  const shape = scene.mechanisms[state.mechanism], swing = state.scale * Math.sin(state.phase);
  const most = largest(shape.map((row) => norm(row.slice(0, 3))));
  const reach = most > 1e-4 * Math.min(1, scene.size) ? (0.06 * scene.size * swing) / most : 0;
  const spots = scene.points.map((point, node) => camera.place(plus(point, shape[node].slice(0, 3), reach)));
  const pen = { part: "mechanism", colour: colours.mechanism, width: 2.2 };
  scene.ends.forEach((ends) => sketch.line(ends.map((node) => spots[node]), pen));
  shape.forEach((row, node) => {
    if (!reach && norm(row.slice(3)) > 1e-3) sketch.arc(spots[node], 13, pen, swing, swing + 4.5);
    else if (norm(row) > 1e-3 && shape.length < 500) sketch.arc(spots[node], 2, pen);
  });
  sketch.key(words.no_strain, pen.colour);
}

function drawLoads(sketch, state) {
  const labelled = state.labels === "values";
  for (const [part, actions] of [["load", state.case.loads], ["reaction", state.case.reactions ?? []]]) {
    actions.forEach((action) => drawAction(sketch, action, part, labelled));
    if (actions.length) sketch.key(words[`${part}s`], colours[part]);
  }
  if (norm(state.case.weight)) sketch.key(`${words.self_weight}: × (${state.case.weight.map((each) => shown(each)).join(", ")})`);
}

function drawLabels(sketch, state, lines) {
  const middle = (member) => between(lines[member][0], lines[member].at(-1), 0.42);
  if (state.labels === "ids") {
    scene.nodes.forEach((id, node) => sketch.label(id, camera.place(scene.points[node]), colours.text, [1, -1], 0.5));
    scene.members.forEach((id, member) => sketch.label(id, middle(member), colours.member_id));
  } else if (state.labels === "values" && state.view === "N" && scene.truss) {
    state.case.along.N.map(peakOf).forEach((peak, member) => {
      const colour = peak > 0 ? colours.tension : peak < 0 ? colours.compression : colours.unloaded;
      sketch.label(shown(peak, 4), middle(member), colour, [0, 0], 1 - 1 / (2 + Math.abs(peak)));
    });
  }
}

function drawFlags(sketch, lines) {
  const { nodes, members } = scene.flagged, pen = { part: "flagged", colour: "#e0008a", width: 2 };
  nodes.forEach((node) => sketch.arc(camera.place(scene.points[node]), 10, pen));
  members.forEach((member) => sketch.line(lines[member], { ...pen, width: 4 }));
  if (nodes.length + members.length) sketch.key(words.flagged, pen.colour);
}

// Returns the sketch, with the line of each member that a pointer can pick.
function sketchOf(state) {
  const sketch = new Sketch(), moved = state.view === "deformed" || state.view === "mechanism";
  const straight = scene.members.map((_, member) => lineOf(member).map((point) => camera.place(point)));
  drawAxes(sketch);
  if (!scene.truss && scene.quantities.includes(state.view)) drawDiagram(sketch, state);
  scene.supports.forEach((support) => drawSupport(sketch, support));
  sketch.lines = straight;
  if (state.view === "deformed") {
    drawMembers(sketch, straight, () => ({ colour: colours.ghost, width: 1 }), "members");
    sketch.lines = deformedLines(sketch, state);
    const penOf = state.colour === "none" ? () => ({ colour: colours.deformed, width: 2 }) : pens(sketch, state);
    drawMembers(sketch, sketch.lines, penOf, "deformed");
  } else drawMembers(sketch, straight, pens(sketch, state, moved), "members");
  for (const [member, end] of scene.hinges) {
    const [at, other] = end ? [...sketch.lines[member]].reverse() : sketch.lines[member];
    sketch.arc(plus(at, unit(plus(other, at, -1), [0, 0]), 7), 3, { part: "hinges", colour: colours.member, fill: "#fff" });
  }
  if (state.view === "loads") drawLoads(sketch, state);
  if (state.view === "mechanism") drawMechanism(sketch, state);
  else drawFlags(sketch, straight);
  drawLabels(sketch, state, straight);
  return sketch;
}
