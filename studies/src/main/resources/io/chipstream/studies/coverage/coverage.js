// A coverage page: maps of the best cell, of its level and of its SINR.

const pointAt = (i) => [
  run.west_m + (i % run.columns) * run.step_m,
  run.south_m + Math.floor(i / run.columns) * run.step_m,
];

/** A map whose point i has the colour `fillOf(i)`. All the points of a colour are one path. */
function gridMap(title, fillOf, ...keys) {
  const draw = (width, height) => {
    const plot = mapPlot([pointAt(0), pointAt(run.best.length - 1)], width, height);
    const side =
      (run.step_m * (plot.right - plot.left)) / (plot.across.range[1] - plot.across.range[0]);
    const square = (i) => {
      const [x, y] = pointAt(i);
      return `M${plot.x(x - run.step_m / 2)} ${plot.y(y + run.step_m / 2)}h${side + 0.3}v${side + 0.3}h${-side - 0.3}z`;
    };
    for (const [own, points] of Map.groupBy(run.best.keys(), (i) => fillOf(i))) {
      plot.add(svg("path", { d: points.map(square).join(""), fill: own }));
    }
    for (const { id, place_m } of run.cells) {
      plot.dot(...place_m, 3, { fill: "var(--paper)", stroke: "var(--ink)" }, id);
    }
    const words = label(plot.left, plot.top - 5, "", "start", "name");
    plot.front.append(words);
    plot.marks.addEventListener("pointermove", ({ offsetX, offsetY }) => {
      const column = Math.round((offsetX - plot.x(run.west_m)) / side);
      const i = Math.round((plot.y(run.south_m) - offsetY) / side) * run.columns + column;
      const cell = run.cells[run.best[i]];
      words.textContent = cell
        ? `${cell.id}: ${fixed(run.level_dbm[i])} dBm, SINR ${fixed(run.sinr_db[i])} dB`
        : "";
    });
    return plot.nodes();
  };
  return figure(title, chart(title, 480, draw), keys);
}

function levelMap(title, values, unit) {
  const scale = bands(values, unit);
  return gridMap(title, (i) => scale.fill(values[i]), scale.keys);
}

function levelSpread(title, values) {
  const known = values.filter((value) => value != null);
  return known.length > 0 && distribution(title, { title }, [[title, known]]);
}

/** Steps of the golden angle keep the hues of cells with near numbers apart. */
const cellFill = (i) =>
  `oklch(${0.6 + 0.12 * (run.best[i] % 3)} 0.12 ${(137.5 * run.best[i]) % 360})`;

fill(document.body, {}, [
  heading("coverage of", run.name, [
    ["Cells", whole(run.cells.length)],
    ["Points", whole(run.points)],
    ["Drawn every", `${run.step_m} m`],
    ["Noise", `${fixed(run.noise_dbm)} dBm`],
  ]),
  html(
    "section",
    { class: "pair even" },
    levelMap("Level of the best beacon", run.level_dbm, "dBm"),
    levelMap("Its SINR", run.sinr_db, "dB"),
    gridMap("Best cell", cellFill, note("A ring is a site. Point at a map to read it.")),
    html(
      "div",
      {},
      levelSpread("Level (dBm)", run.level_dbm),
      levelSpread("SINR (dB)", run.sinr_db),
    ),
  ),
]);
paintCharts();
addEventListener("resize", paintCharts);
