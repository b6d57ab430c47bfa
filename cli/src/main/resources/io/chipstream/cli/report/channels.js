// Decoded channels: constellations, error rates, and error rates across receivers.

const channelName = (channel, id) => `${channel.transmitter}/${id}`;

function constellationFigure(channel) {
  const { points, unit, evm_percent, first_frame, last_frame } = channel.constellation;
  const side = 190;
  const reach = evm_percent < 35 ? 2 : 3;
  const axis = (title) => ({
    title,
    range: [-reach, reach],
    ticks: ticks([-reach, reach], 2 * reach),
  });
  const draw = (_, height) => {
    const plot = new Plot(side + MARGIN.left + MARGIN.right, height, axis("I"), axis("Q"));
    let d = "";
    for (let i = 0; i < points.length; i += 2) {
      d += `M${plot.x(points[i] / unit)} ${plot.y(points[i + 1] / unit)}h0`;
    }
    plot.add(
      svg("path", {
        d,
        stroke: colour(0),
        opacity: 0.7,
        "stroke-width": 2,
        "stroke-linecap": "round",
      }),
    );
    return plot.nodes();
  };
  return figure(
    isolated(channelName(channel, channel.id)),
    chart("Constellation", side + MARGIN.top + MARGIN.bottom, draw),
    note(
      `EVM ${fixed(evm_percent)}%; ${counted(points.length / 2, "symbol")} of ${frameRange(first_frame, last_frame)}.`,
    ),
  );
}

function errorTable(receiver) {
  return table(
    [
      "<Channel",
      "Ec/N0 (dB)",
      "Blocks sent",
      "Decoded",
      "Missed",
      "Invented",
      "CRC failures",
      "Block errors",
      "BLER",
      "Bits",
      "Bit errors",
      "BER",
    ],
    receiver.channels.flatMap((channel) =>
      channel.errors.map((errors) => [
        isolated(channelName(channel, errors.id)),
        fixed(channel.ec_n0_db),
        ...[
          errors.sent,
          errors.decoded,
          errors.missed,
          errors.invented,
          errors.crc_failures,
          errors.block_errors,
        ].map(whole),
        flagged(ratio(errors.block_errors, errors.sent), errors.block_errors > 0),
        whole(errors.bits),
        whole(errors.bit_errors),
        flagged(ratio(errors.bit_errors, errors.bits), errors.bit_errors > 0),
      ]),
    ),
  );
}

function channelFigures(receiver) {
  if (receiver.channels.length === 0) return note("This receiver decodes no channel.");
  const drawn = receiver.channels.filter((channel) => channel.constellation);
  const undrawn = receiver.signal ? receiver.channels.length - drawn.length : 0;
  return [
    figure(
      "Decoded channels",
      errorTable(receiver),
      note(
        "Ec/N0 is one code's power over the noise in mid-run, before fading and without interference.",
        !run.finished && " Errors against what was sent are known only for a finished run.",
        undrawn > 0 &&
          ` No constellation for ${counted(undrawn, "channel")}: no burst was heard in the frames examined, or there are too many channels.`,
      ),
    ),
    html("div", { class: "tiles" }, drawn.map(constellationFigure)),
  ];
}

/** Wilson's 95% interval. */
function interval(errors, trials) {
  const z = 1.96;
  const spread = z * Math.sqrt((errors * (trials - errors)) / trials + (z * z) / 4);
  return [-1, 1].map((side) => (errors + (z * z) / 2 + side * spread) / (trials + z * z));
}

/** The channels that three or more receivers decode at different levels. */
function sweeps() {
  const byName = new Map();
  for (const receiver of run.receivers) {
    for (const channel of receiver.channels.filter(({ ec_n0_db }) => ec_n0_db != null)) {
      for (const errors of channel.errors.filter(({ sent }) => sent > 0)) {
        const name = channelName(channel, errors.id);
        if (!byName.has(name)) byName.set(name, []);
        byName.get(name).push({ ...errors, receiver, level: channel.ec_n0_db });
      }
    }
  }
  return [...byName].filter(([, points]) => new Set(points.map(({ level }) => level)).size >= 3);
}

function drawSweep(plot, points, tint) {
  const few = points.length <= 30;
  const rate = ({ block_errors, sent }) => (block_errors ? Math.log10(block_errors / sent) : null);
  const sorted = [...points].sort((a, b) => a.level - b.level);
  if (few)
    plot.line(
      sorted.map((point) => [point.level, rate(point)]),
      { stroke: tint },
    );
  for (const point of sorted) {
    const { level, block_errors, sent, receiver } = point;
    const [low, high] = interval(block_errors, sent).map(Math.log10);
    const text = `${receiver.id}: ${whole(block_errors)} of ${counted(sent, "block")} wrong`;
    if (block_errors === 0) {
      const d = `M${plot.x(level) - 4} ${plot.y(high)}h8l-4 7z`;
      plot.add(svg("path", { d, fill: "var(--paper)", stroke: tint }, tip(text)));
    } else {
      if (few)
        plot.line(
          [
            [level, low],
            [level, high],
          ],
          { stroke: tint, opacity: 0.4 },
        );
      plot.dot(level, rate(point), 3, { fill: tint }, text);
    }
  }
}

function sweepSection() {
  const all = sweeps();
  if (all.length === 0) return null;
  const shown = all.slice(0, COLOURS);
  const points = shown.flatMap(([, series]) => series);
  const levels = points.map(({ level }) => level);
  const decades = Math.ceil(Math.log10(Math.max(...points.map(({ sent }) => sent))) + 0.3);
  const across = {
    title: "Ec/N0 of one code (dB)",
    range: [Math.min(...levels) - 0.5, Math.max(...levels) + 0.5],
  };
  const up = {
    title: "Block error rate",
    range: [-decades, 0.1],
    ticks: Array.from({ length: decades + 1 }, (_, i) => ({
      at: -i,
      text: i ? powerOfTen(-i) : "1",
    })),
  };
  return html(
    "section",
    { id: "sweep" },
    html("h2", {}, "Block errors across receivers"),
    plotted("Block errors across receivers", 300, across, up, (plot) =>
      shown.forEach(([, series], index) => drawSweep(plot, series, colour(index))),
    ),
    note(
      shown.map(([name], index) => key("●", colour(index), isolated(name))),
      "A point is a receiver, and a bar its 95% interval. ▽ is the interval's top where no block was wrong.",
      all.length > shown.length &&
        ` The first ${shown.length} of ${whole(all.length)} channels are drawn.`,
    ),
  );
}
