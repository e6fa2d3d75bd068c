// The values of the member or node that the pointer is on.
function distanceToLine(spot, line) {
  let least = Infinity;
  for (let k = 1; k < line.length; k++) {
    const span = plus(line[k], line[k - 1], -1), offset = plus(spot, line[k - 1], -1);
    const share = Math.max(0, Math.min(1, dot(offset, span) / (dot(span, span) || 1)));
    least = Math.min(least, norm(plus(offset, span, -share)));
  }
  return least;
}

function nearestOf(items, distance, reach) {
  let found = -1;
  items.forEach((item, k) => {
    const gap = distance(item);
    if (gap < reach) [found, reach] = [k, gap];
  });
  return found;
}

function pick(spot, lines) {
  const node = nearestOf(scene.points, (point) => norm(plus(camera.place(point), spot, -1)), 6);
  if (node >= 0) return { node };
  const member = nearestOf(lines, (line) => distanceToLine(spot, line), 10);
  return member >= 0 ? { member } : null;
}

const fact = (name, value) => element("div", {}, `${name}: ${value}`);
const tableRow = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));

function memberReadout(member, loadCase) {
  const [i, j] = scene.ends[member];
  const parts = [
    element("b", {}, `${words.member} ${scene.members[member]} (${scene.nodes[i]} → ${scene.nodes[j]})`),
    fact(words.length, withUnit(norm(plus(...lineOf(member), -1)), "x")),
  ];
  if (scene.sections[member]) parts.push(fact(words.section, scene.sections[member]));
  if (scene.materials[member]) parts.push(fact(words.material, scene.materials[member]));
  if (!loadCase?.along) return parts;
  parts.push(fact(words.case, loadCase.id));
  if (!scene.truss) return [...parts, frameTable(member, loadCase)];
  const [least, greatest] = loadCase.along.N[member].map((value) => withUnit(value, "N"));
  parts.push(fact("N", least === greatest ? least : `${least} … ${greatest}`));
  const stress = withUnit(loadCase.stress[member], "stress");
  return [...parts, fact(words.stress, least === greatest ? stress : `${stress} (${words.end_i})`)];
}

function frameTable(member, loadCase) {
  const rows = scene.quantities.map((quantity) => {
    const [least, greatest, atI, atJ, leastAt, greatestAt] = loadCase.along[quantity][member];
    const where = (x) => (least === greatest ? "" : ` (x = ${shown(x, 4)})`);
    const name = scene.units[quantity] ? `${quantity} [${scene.units[quantity]}]` : quantity;
    return tableRow("td", [name, shown(atI), shown(atJ), shown(least) + where(leastAt), shown(greatest) + where(greatestAt)]);
  });
  return element("table", {}, tableRow("th", ["", words.end_i, words.end_j, words.least, words.greatest]), ...rows);
}

function nodeReadout(node, loadCase) {
  const place = scene.points[node].slice(0, scene.plane ? 2 : 3).map((value) => shown(value, 7)).join(", ");
  const parts = [element("b", {}, `${words.node} ${scene.nodes[node]} (${place})`)];
  const held = scene.supports.findIndex((support) => support.node === node);
  if (held >= 0) {
    const { fixed, springs, angle } = scene.supports[held];
    const coils = Object.entries(springs).map(([name, stiffness]) => `${name} ${shown(stiffness)}`);
    if (fixed.length) parts.push(fact(words.holds, fixed.join(", ")));
    if (coils.length) parts.push(fact(words.springs, coils.join(", ")));
    if (angle) parts.push(fact(words.angle, `${shown(angle)}°`));
  }
  if (!loadCase?.moved) return parts;
  const listed = (names, values) => names.map((name, k) => `${name} = ${withUnit(values[k], name)}`).join(", ");
  parts.push(fact(words.case, loadCase.id), fact(words.displacement, listed(scene.freedoms, loadCase.moved[node])));
  return held < 0 ? parts : [...parts, fact(words.reaction, listed(scene.forces, loadCase.held[held]))];
}
