// Vectors, and the camera that turns the structure's points into the figure's pixels.
const scene = JSON.parse(document.getElementById("scene").textContent);

const plus = (a, b, times = 1) => a.map((value, k) => value + times * b[k]);
const scaled = (a, times) => a.map((value) => value * times);
const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
const between = (a, b, share) => plus(a, plus(b, a, -1), share);
const norm = (a) => Math.hypot(...a);
const unit = (a, otherwise) => (norm(a) > 0.05 ? scaled(a, 1 / norm(a)) : otherwise);
const largest = (values) => values.reduce((most, value) => Math.max(most, value), 0);

function boundsOf(points) {
  const low = [...points[0]], high = [...points[0]];
  for (const point of points) {
    point.forEach((value, k) => {
      low[k] = Math.min(low[k], value);
      high[k] = Math.max(high[k], value);
    });
  }
  return [low, high];
}

const camera = {
  centre: between(...boundsOf(scene.points), 0.5),
  zoom: 1,
  shift: [0, 0],

  // Turned to the right about the upright axis, and raised, in radians.
  aim(turn, rise) {
    this.turn = turn;
    this.rise = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, rise));
    const [c, s, level, tilt] = [Math.cos(turn), Math.sin(turn), Math.cos(this.rise), Math.sin(this.rise)];
    const upright = ([x, y, z]) => (scene.up === 2 ? [x, y, z] : [x, z, -y]);
    this.right = upright([c, s, 0]);
    this.up = upright([-s * tilt, c * tilt, level]);
  },

  // Aims, and keeps the size that this view shows, so that the structure does not swell and shrink as it turns.
  frame(turn, rise) {
    this.aim(turn, rise);
    const [low, high] = boundsOf(scene.points.map((point) => this.flat(plus(point, this.centre, -1))));
    this.extent = plus(high, low, -1).map((side) => side + 0.16 * scene.size);
    this.offset = between(low, high, 0.5);
    this.zoom = 1;
    this.shift = [0, 0];
  },

  reset() {
    const [right, up, towards] = scene.axes.map(([x, y, z]) => (scene.up === 2 ? [x, y, z] : [x, -z, y]));
    this.frame(Math.atan2(right[1], right[0]), Math.atan2(towards[2], up[2]));
  },

  fit(width, height) {
    const room = [width, height].map((side) => Math.max(side - 130, side / 2, 1));
    this.pixels = this.zoom * Math.min(room[0] / this.extent[0], room[1] / this.extent[1]);
    this.size = [width, height];
    this.origin = plus(plus([width / 2, height / 2], this.shift), this.offset, -this.pixels);
  },

  flat(vector) {
    return [dot(vector, this.right), -dot(vector, this.up)];
  },

  place(point) {
    return plus(this.origin, this.flat(plus(point, this.centre, -1)), this.pixels);
  },

  zoomAbout(spot, times) {
    const zoom = Math.max(0.2, Math.min(500, this.zoom * times));
    const from = plus(spot, this.size, -0.5);
    this.shift = plus(from, plus(this.shift, from, -1), zoom / this.zoom);
    this.zoom = zoom;
  },
};
