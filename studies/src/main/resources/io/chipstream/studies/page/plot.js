// Axes and marks in SVG. A chart is drawn at its real width, so that its text keeps its size.

const MARGIN = { left: 56, right: 12, top: 18, bottom: 38 };
const painters = new WeakMap();

/** A place for `paint(width)`, which `paintCharts` fills once the page is laid out. */
function chart(label, height, paint) {
  const holder = html("div", { class: "chart", style: `height:${height}px` });
  painters.set(holder, (width) =>
    svg("svg", { width, height, role: "img", "aria-label": label }, paint(width, height)),
  );
  return holder;
}

function paintCharts() {
  for (const holder of document.querySelectorAll(".chart")) {
    holder.replaceChildren(painters.get(holder)(Math.max(240, holder.clientWidth)));
  }
}

/** Round values within a range, at most about `count` of them. */
function ticks([low, high], count) {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough * 0.999);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const found = [];
  for (let i = Math.ceil(low / step - 1e-9); i * step <= high + step * 1e-9; i++) {
    found.push({ at: i * step, text: fixed(i * step, decimals) });
  }
  return found;
}

/** A range in steps of 5 dB that holds the levels, but reaches only `depth` below the highest. */
function levelRange(levels, depth) {
  const known = levels.filter((level) => level != null);
  if (known.length === 0) return [-120, -100];
  const high = 5 * Math.ceil((Math.max(...known) + 1.5) / 5);
  const low = 5 * Math.floor((Math.min(...known) - 1.5) / 5);
  return [Math.min(high - 10, Math.max(high - depth, low)), high];
}

const tip = (text) => svg("title", {}, text);
const label = (x, y, text, anchor = "middle", style = null) =>
  svg("text", { x, y, "text-anchor": anchor, class: style }, text);

/** Each axis has a `title` and a `range`, and may bring its own `ticks`. */
class Plot {
  constructor(width, height, across, up) {
    this.left = MARGIN.left;
    this.right = width - MARGIN.right;
    this.top = MARGIN.top;
    this.bottom = height - MARGIN.bottom;
    this.across = across;
    this.up = up;
    this.behind = svg("g");
    this.marks = svg("g");
    this.front = svg("g");
  }

  x(value) {
    const [low, high] = this.across.range;
    return (
      Math.round(10 * (this.left + ((value - low) / (high - low)) * (this.right - this.left))) / 10
    );
  }

  y(value) {
    const [low, high] = this.up.range;
    return (
      Math.round(10 * (this.bottom - ((value - low) / (high - low)) * (this.bottom - this.top))) /
      10
    );
  }

  add(...marks) {
    fill(this.marks, {}, marks);
  }

  /** Joins `[x, y]` points. A null y breaks the line. */
  line(points, attributes) {
    let path = "";
    points.forEach(([x, y], i) => {
      if (y == null) return;
      const at = `${this.x(x)} ${this.y(y)}`;
      path += points[i - 1]?.[1] == null ? `M${at}h0` : `L${at}`;
    });
    this.add(svg("path", { d: path, class: "trace", ...attributes }));
  }

  dot(x, y, radius, attributes, text) {
    this.add(svg("circle", { cx: this.x(x), cy: this.y(y), r: radius, ...attributes }, tip(text)));
  }

  /** A dashed level, if there is one. */
  guide(y) {
    if (y != null)
      this.line(
        this.across.range.map((x) => [x, y]),
        { class: "guide" },
      );
  }

  /** Marks a stretch of the x axis, and names it above the plot. */
  band(from, to, tint, text, edge = null) {
    const [x, width] = [this.x(from), this.x(to) - this.x(from)];
    const height = this.bottom - this.top;
    this.behind.append(svg("rect", { x, width, y: this.top, height, fill: tint, stroke: edge }));
    if (text != null) this.front.append(label(x + width / 2, this.top - 5, text));
  }

  /** Follows the pointer along a trace, and shows `describe(point)`. */
  readOut(points, describe) {
    const cursor = svg("g", { "pointer-events": "none" });
    const pad = svg("rect", { ...this.area(), fill: "transparent" });
    pad.addEventListener("pointermove", (event) => {
      const x = event.clientX - pad.getBoundingClientRect().left + this.left;
      const away = (point) => Math.abs(this.x(point[0]) - x);
      const nearest = points.reduce((best, point) => (away(point) < away(best) ? point : best));
      cursor.replaceChildren(
        svg("path", { d: `M${this.x(nearest[0])} ${this.top}V${this.bottom}`, class: "guide" }),
        label(this.right - 6, this.top + 14, describe(nearest), "end", "name halo"),
      );
    });
    pad.addEventListener("pointerleave", () => cursor.replaceChildren());
    this.front.append(pad, cursor);
  }

  area() {
    const [width, height] = [this.right - this.left, this.bottom - this.top];
    return { x: this.left, y: this.top, width, height };
  }

  nodes() {
    const { left, right, top, bottom, across, up } = this;
    const area = this.area();
    const columns = (across.ticks ?? ticks(across.range, area.width / 52)).map(({ at, text }) => [
      svg("path", {
        d: `M${this.x(at)} ${across.banded ? bottom : top}V${bottom + 4}`,
        class: "grid",
      }),
      label(this.x(at), bottom + 16, text),
    ]);
    const rows = (up.ticks ?? ticks(up.range, area.height / 30)).map(({ at, text }) => [
      svg("path", { d: `M${left - 4} ${this.y(at)}H${right}`, class: "grid" }),
      label(left - 7, this.y(at) + 4, text, "end"),
    ]);
    const turned = `translate(11 ${(top + bottom) / 2}) rotate(-90)`;
    return [
      this.behind,
      columns,
      rows,
      // An inner svg cuts off what lies outside the axes.
      svg("svg", { ...area, viewBox: Object.values(area).join(" ") }, this.marks),
      svg("rect", { ...area, class: "box" }),
      label((left + right) / 2, bottom + 33, across.title),
      fill(label(0, 0, up.title), { transform: turned }, []),
      this.front,
    ];
  }
}

/** A chart with fixed axes, whose marks `draw(plot)` adds. */
function plotted(name, height, across, up, draw) {
  return chart(name, height, (width) => {
    const plot = new Plot(width, height, across, up);
    draw(plot);
    return plot.nodes();
  });
}

/** Axes that hold the points, with a metre as long on one as on the other. */
function mapPlot(points, width, height) {
  const pixels = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const bounds = [0, 1].map((axis) => [
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity),
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity),
  ]);
  const scale = Math.max(
    0.02,
    ...bounds.map(([low, high], axis) => (high - low) / (pixels[axis] - 64)),
  );
  const [unit, metres] = scale * pixels[0] > 3000 ? ["km", 1000] : ["m", 1];
  const [across, up] = bounds.map(([low, high], axis) => {
    const range = [-1, 1].map((side) => (low + high + side * scale * pixels[axis]) / 2);
    const marks = ticks(
      range.map((end) => end / metres),
      (range[1] - range[0]) / scale / 50,
    );
    return {
      title: `${axis ? "North" : "East"} (${unit})`,
      range,
      ticks: marks.map(({ at, text }) => ({ at: at * metres, text })),
    };
  });
  return new Plot(width, height, across, up);
}
