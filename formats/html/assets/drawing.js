// A sketch gathers lines by pen, so that a large structure is a few paths, and keeps labels clear of one another.
const MOST_LABELS = 400;

function element(tag, attributes = {}, ...children) {
  const drawn = ["svg", "g", "path", "text"].includes(tag);
  const made = drawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function shown(value, digits = 5) {
  const size = Math.abs(value);
  if (size && (size < 1e-4 || size >= 1e9)) return value.toExponential(digits - 1).replace(/\.?0+e/, "e");
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

const withUnit = (value, quantity, digits) => `${shown(value, digits)} ${scene.units[quantity]}`.trim();

class Sketch {
  paths = new Map();
  labels = [];
  legend = [];

  line(points, { part, colour, width = 1.4, fill = "none", opacity = 1 }) {
    const key = JSON.stringify({ "data-part": part, stroke: colour, "stroke-width": width, fill, "fill-opacity": opacity });
    if (!this.paths.has(key)) this.paths.set(key, []);
    const route = points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join(" ");
    this.paths.get(key).push(`M${route}${fill === "none" ? "" : "z"}`);
  }

  // Points given along a direction and across it, in pixels from a spot.
  shape(spot, [x, y], points, pen) {
    this.line(points.map(([along, across]) => plus(spot, [along * x - across * y, along * y + across * x])), pen);
  }

  arc(spot, radius, pen, from = 0, to = 2 * Math.PI) {
    const angles = Array.from({ length: 21 }, (_, k) => from + ((to - from) * k) / 20);
    const points = angles.map((angle) => plus(spot, [Math.cos(angle), -Math.sin(angle)], radius));
    this.line(points, pen);
    return points;
  }

  head(tip, way, pen, back = 0) {
    this.shape(tip, way, [[-back, 0], [-back - 8, 3], [-back - 8, -3]], { ...pen, fill: pen.colour });
  }

  // The text sits beyond the spot, on the side that `way` points to. Labels of a higher rank are placed first.
  label(text, spot, colour, way = [0, 0], rank = 0) {
    const seen = spot.every((value, k) => value > 0 && value < camera.size[k]);
    if (seen && text) this.labels.push({ text, spot, colour, way, rank });
  }

  key(text, colour) {
    this.legend.push({ text, colour });
  }

  elements() {
    const paths = [...this.paths].map(([pen, routes]) => element("path", { ...JSON.parse(pen), d: routes.join("") }));
    const taken = [];
    for (const { text, spot, colour, way } of this.labels.sort((a, b) => b.rank - a.rank).slice(0, MOST_LABELS)) {
      const half = [3.4 * text.length + 2, 7];
      const at = spot.map((value, k) => value + way[k] * (half[k] + 4));
      const [x, y] = at.map((value, k) => Math.max(half[k], Math.min(camera.size[k] - half[k], value)));
      if (taken.some((other) => Math.abs(other.x - x) < other.half + half[0] && Math.abs(other.y - y) < 13)) continue;
      taken.push({ x, y, half: half[0] });
      paths.push(element("text", { x: x.toFixed(1), y: y.toFixed(1), fill: colour }, text));
    }
    return paths;
  }
}

// The way from a node in which a support's symbol hangs: downwards if it can, or else outwards.
function hanging(direction, spot) {
  const way = unit(camera.flat(direction), null);
  if (!way) return null;
  const outwards = dot(way, plus(spot, camera.place(camera.centre), -1)) > 0;
  return (Math.abs(way[1]) > 0.6 ? way[1] > 0 : outwards) ? way : scaled(way, -1);
}

function drawSupport(sketch, support) {
  const spot = camera.place(scene.points[support.node]), down = [0, 1];
  const pen = { part: "supports", colour: scene.colours.support }, solid = { ...pen, fill: "#fff" };
  const triangle = [[0, 0], [13, 8], [13, -8]];
  if (support.pinned && !support.clamped) sketch.shape(spot, down, triangle, solid);
  for (const direction of support.pinned ? [] : support.rollers) {
    const way = hanging(direction, spot);
    if (way) {
      sketch.shape(spot, way, triangle, solid);
      sketch.shape(spot, way, [[17, -10], [17, 10]], pen);
    } else sketch.arc(spot, 7, pen);
  }
  for (const way of support.coils.map((direction) => hanging(direction, spot) ?? down)) {
    sketch.shape(spot, way, [[0, 0], [7, 0], [9, 5], [13, -5], [17, 5], [21, -5], [23, 0], [28, 0], [28, 8], [28, -8]], pen);
  }
  if (support.turnsOnSpring) sketch.arc(spot, 10, pen, 0.5, 5.5);
  if (support.clamped) sketch.shape(spot, down, [[-6, -6], [6, -6], [6, 6], [-6, 6]], { ...pen, fill: pen.colour });
}

// One load or reaction. Its arrow shows the sense, and its text the size.
function drawAction(sketch, action, part, labelled) {
  const pen = { part, colour: scene.colours[part], width: 1.6 };
  const [from, to] = [camera.place(action.at), camera.place(action.to)];
  const say = (spot, way) => labelled && sketch.label(action.text, spot, pen.colour, way, 1 + Math.abs(action.sizes[0]));
  if (action.sort === "note") return sketch.label(action.text, from, pen.colour, [0, -1], 1);
  const spread = action.sort.startsWith("spread"), turns = action.sort.endsWith("moment") || action.turns;
  const steps = spread ? Math.max(1, Math.min(40, Math.round(norm(plus(to, from, -1)) / (turns ? 45 : 22)))) : 0;
  const tails = Array.from({ length: steps + 1 }, (_, k) => {
    const share = steps ? k / steps : 0, size = action.sizes[0] + share * (action.sizes[1] - action.sizes[0]);
    const length = spread ? 34 * Math.abs(size) : 24 + 22 * Math.abs(size);
    const gap = part === "reaction" ? 19 : spread ? 1 : 3;
    return drawArrow(sketch, between(from, to, share), scaled(action.direction, Math.sign(size) || 1), length, gap, turns, pen);
  });
  if (spread && !turns) sketch.line(tails.map((tail) => tail.spot), pen);
  const { spot, way } = tails[steps >> 1];
  return say(spot, way);
}

// Returns where its label goes.
function drawArrow(sketch, spot, direction, length, gap, turns, pen) {
  const way = unit(camera.flat(direction), null);
  if (way) {
    // An arrow that points away from the structure hangs from its node, and so crosses nothing to reach it.
    const outwards = dot(way, unit(plus(spot, camera.place(camera.centre), -1), [0, 0])) > 0.3;
    const hangs = pen.part === "reaction" && Math.abs(way[1]) > 0.5 ? way[1] > 0 : gap > 1 && outwards;
    const tip = plus(spot, way, hangs ? gap + length : -gap), tail = plus(tip, way, -length);
    sketch.line([tail, tip], pen);
    if (length > 7) sketch.head(tip, way, pen);
    if (turns) sketch.head(tip, way, pen, 7);
    const beyond = scaled(way, hangs ? 1 : -1);
    return { spot: hangs ? tip : tail, way: Math.abs(way[1]) < 0.2 ? [beyond[0], -0.8] : beyond };
  }
  const [r, u] = [camera.right, camera.up];
  const towards = dot(direction, [0, 1, 2].map((k) => r[(k + 1) % 3] * u[(k + 2) % 3] - r[(k + 2) % 3] * u[(k + 1) % 3])) > 0;
  if (turns) {
    const points = towards ? sketch.arc(spot, 18, pen, -0.6, 3.7) : sketch.arc(spot, 18, pen, 3.7, -0.6);
    sketch.head(points[20], unit(plus(points[20], points[18], -1), [1, 0]), pen);
  } else {
    sketch.arc(spot, 6, pen);
    if (towards) sketch.arc(spot, 1, pen);
    else for (const side of [-4, 4]) sketch.shape(spot, [1, 0], [[-4, side], [4, -side]], pen);
  }
  return { spot: plus(spot, [12, -14]), way: [1, -0.6] };
}

function drawAxes(sketch) {
  const pen = { part: "axes", colour: scene.colours.unloaded, width: 1.2 };
  const corner = scene.plane ? [16, camera.size[1] - 16] : [44, camera.size[1] - 44];
  [..."XYZ"].forEach((name, axis) => {
    const way = camera.flat([0, 1, 2].map((k) => Number(k === axis)));
    if (norm(way) < 0.05) return;
    sketch.line([corner, plus(corner, way, 26)], pen);
    sketch.label(name, plus(corner, way, 26), pen.colour, unit(way), 9);
  });
}
