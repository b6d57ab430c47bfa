// The network: a map where the scenario gives positions, and else a diagram of its links.

/** More things of a kind than this are named only when chosen, or when pointed at. */
const MOST_NAMED = 12;
const MAP_LINKS = 3;
const CELL = "var(--ink)";
const TERMINAL = colour(2);
const EMITTER = colour(3);
const RECEIVER = colour(0);
const CHOSEN = colour(1);

const isCell = (transmitter) => transmitter.cell_parameter != null;
const isTerminal = (transmitter) => !isCell(transmitter) && !isEmitter(transmitter);
const describe = (transmitter) =>
  transmitter.id + (isCell(transmitter) ? `: cell parameter ${transmitter.cell_parameter}` : "");

/** A sector's main lobe: its power against bearing, halved at the edges of the beamwidth. */
function lobe({ azimuth_deg, beamwidth_deg }, x, y, size) {
  const outline = Array.from({ length: 33 }, (_, i) => {
    const off = Math.min(180, 1.2 * beamwidth_deg) * (i / 16 - 1);
    const reach = size * 0.5 ** (((2 * off) / beamwidth_deg) ** 2);
    const bearing = ((azimuth_deg + off) * Math.PI) / 180;
    return `${x + reach * Math.sin(bearing)} ${y - reach * Math.cos(bearing)}`;
  });
  return `M${outline.join("L")}z`;
}

function transmitterMark(transmitter, x, y, size, heard) {
  let path = `M${x - 4} ${y - 4}h8v8h-8z`;
  let opacity = 1;
  if (transmitter.azimuth_deg != null) {
    path = lobe(transmitter, x, y, size);
    opacity = heard ? 0.75 : 0.25;
  } else if (isCell(transmitter)) {
    path = `M${x} ${y - 7}l6 11h-12z`;
  } else if (isEmitter(transmitter)) {
    path = `M${x} ${y - 6}l6 6l-6 6l-6 -6z`;
  }
  const own = isCell(transmitter) ? CELL : isEmitter(transmitter) ? EMITTER : TERMINAL;
  return svg("path", { d: path, fill: own, opacity }, tip(describe(transmitter)));
}

function receiverMark(receiver, x, y, chosen) {
  const r = chosen ? 6 : run.receivers.length > 50 ? 3 : 4.5;
  const style = { fill: chosen ? CHOSEN : RECEIVER, stroke: "var(--paper)" };
  const dot = svg("circle", { cx: x, cy: y, r, ...style }, tip(receiver.id));
  return svg("a", { href: receiverHash(receiver) }, dot);
}

function drawRoute(plot, { id, place }, tint) {
  if (!place.route_m) return;
  plot.line(place.route_m, { stroke: tint, "stroke-dasharray": "2 3" });
  plot.dot(...place.end_m, 4, { fill: "var(--paper)", stroke: tint }, `${id}, at the end`);
}

function drawMap(transmitters, receivers, chosen, width, height) {
  const points = [...transmitters, ...receivers].flatMap(({ place }) => [
    place.start_m,
    ...(place.route_m ?? []),
  ]);
  const plot = mapPlot(points, width, height);
  const at = ({ place }) => [plot.x(place.start_m[0]), plot.y(place.start_m[1])];
  const name = (thing, down) =>
    label(at(thing)[0], at(thing)[1] + down, shortened(thing.id, 18), "middle", "name halo");
  const heard = (chosen.place ? chosen.links.slice(0, MAP_LINKS) : [])
    .map((link) => transmitters.find((transmitter) => transmitter.id === link.from))
    .filter(Boolean);
  for (const transmitter of heard) {
    plot.line([transmitter.place.start_m, chosen.place.start_m], { stroke: "var(--other)" });
  }
  const size = Math.max(6, Math.min(26, 170 / Math.sqrt(transmitters.length)));
  const reach = Math.max(2 * size, (0.4 * height) / Math.sqrt(run.beams.cells.length));
  for (const transmitter of transmitters) {
    plot.add(beamMarks(transmitter.id, ...at(transmitter), reach));
  }
  for (const transmitter of transmitters) {
    drawRoute(plot, transmitter, TERMINAL);
    plot.add(transmitterMark(transmitter, ...at(transmitter), size, heard.includes(transmitter)));
  }
  const others = receivers.filter((receiver) => receiver !== chosen);
  const few = receivers.length <= MOST_NAMED;
  for (const receiver of [...others, ...(chosen.place ? [chosen] : [])]) {
    const isChosen = receiver === chosen;
    if (few || isChosen) drawRoute(plot, receiver, isChosen ? CHOSEN : RECEIVER);
    plot.add(receiverMark(receiver, ...at(receiver), isChosen));
    if (few || isChosen) plot.add(name(receiver, -10));
  }
  if (transmitters.length <= MOST_NAMED) {
    const stacked = new Map();
    for (const transmitter of transmitters) {
      const site = String(transmitter.place.start_m);
      stacked.set(site, (stacked.get(site) ?? (transmitter.azimuth_deg == null ? 6 : size)) + 12);
      plot.add(name(transmitter, stacked.get(site)));
    }
  }
  return plot.nodes();
}

function linkDiagram(chosen) {
  const hears = (transmitter) => chosen.links.some((link) => link.from === transmitter.id);
  const all = run.transmitters;
  const transmitters = all.length <= MOST_NAMED ? all : all.filter(hears);
  const first = MOST_NAMED * Math.floor(run.receivers.indexOf(chosen) / MOST_NAMED);
  const receivers = run.receivers.slice(first, first + MOST_NAMED);
  const rows = Math.max(transmitters.length, receivers.length, 3);
  return chart("Links", 16 + Math.max(rows * 28, 110), (width, height) => {
    const [left, right] = [0.36 * width, 0.76 * width];
    const y = (list, item) => 8 + ((list.indexOf(item) + 0.5) * (height - 16)) / list.length;
    const curve = (transmitter, receiver) => {
      const [from, to, middle] = [
        y(transmitters, transmitter),
        y(receivers, receiver),
        (left + right) / 2,
      ];
      const stroke = receiver === chosen ? CHOSEN : "var(--rule)";
      return svg("path", {
        d: `M${left} ${from}C${middle} ${from} ${middle} ${to} ${right} ${to}`,
        class: "trace",
        stroke,
      });
    };
    const curves = (receiver) =>
      transmitters
        .filter((transmitter) => receiver.links.some((link) => link.from === transmitter.id))
        .map((transmitter) => curve(transmitter, receiver));
    const senders = transmitters.map((transmitter) => {
      const link = chosen.links.find(({ from }) => from === transmitter.id);
      const row = y(transmitters, transmitter);
      return [
        transmitterMark(transmitter, left, row, 12, true),
        label(left - 14, row + 4, shortened(transmitter.id, 14), "end", "name"),
        link && label(left + 12, row - 5, `${fixed(link.gain_db)} dB`, "start", "halo"),
      ];
    });
    const listeners = receivers.map((receiver) => [
      receiverMark(receiver, right, y(receivers, receiver), receiver === chosen),
      label(right + 12, y(receivers, receiver) + 4, shortened(receiver.id, 14), "start", "name"),
    ]);
    return [
      receivers.filter((receiver) => receiver !== chosen).map(curves),
      curves(chosen),
      senders,
      listeners,
    ];
  });
}

function networkFigure(chosen) {
  const [transmitters, receivers] = [run.transmitters, run.receivers].map((things) =>
    things.filter((thing) => thing.place),
  );
  const placed = transmitters.length + receivers.length;
  const keys = [
    key("▲", CELL, "cell"),
    run.transmitters.some(isTerminal) && key("■", TERMINAL, "terminal"),
    run.transmitters.some(isEmitter) && key("◆", EMITTER, "emitter"),
    key("●", RECEIVER, "receiver"),
    key("●", CHOSEN, "shown below"),
  ];
  if (placed === 0) {
    const more = chosen.link_count > chosen.links.length;
    const which = more
      ? `the strongest ${chosen.links.length} of ${whole(chosen.link_count)} links`
      : "the links";
    return figure(
      "Links",
      linkDiagram(chosen),
      keys,
      note(
        `No positions are given. Gains are those of ${which} at frame 0.`,
        run.transmitters.length > MOST_NAMED && " Other transmitters are not drawn.",
        run.receivers.length > MOST_NAMED &&
          ` Up to ${MOST_NAMED} of the ${whole(run.receivers.length)} receivers are drawn at a time.`,
      ),
    );
  }
  const unplaced = run.transmitters.length + run.receivers.length - placed;
  return figure(
    "Map",
    chart("Map", placed > MOST_NAMED ? 420 : 280, (...size) =>
      drawMap(transmitters, receivers, chosen, ...size),
    ),
    keys,
    note(
      `Places at frame 0, with up to ${MAP_LINKS} of the strongest links.`,
      transmitters.some((transmitter) => transmitter.azimuth_deg != null) && " A lobe is a sector.",
      run.beams.cells.length > 0 && " A coloured outline is a beam.",
      [...transmitters, ...receivers].some(({ place }) => place.route_m) &&
        " A ring on a dotted route is where the run ends.",
      unplaced > 0 && ` Left out, with no position: ${whole(unplaced)}.`,
    ),
  );
}
