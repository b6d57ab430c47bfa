// Decoded channels: a receiver's constellations and error rates.

const channelName = (channel, id) => `${channel.transmitter}/${id}`;
const SINR_NOTE =
  "SINR is the power of all the channel's codes over the noise and the interference during its bursts, as means over fading and the run. The other codes of its own cell do not count. It is not known beside a stream, or a recording that the filter cuts.";

/** Each raw channel and transport channel that a receiver decodes. */
const errorRows = (receiver) =>
  receiver.channels.flatMap((channel) =>
    channel.errors.map((errors) => ({
      ...errors,
      receiver,
      name: channelName(channel, errors.id),
      level: channel.sinr_db,
    })),
  );

function constellationFigure(channel) {
  const { modulation, points, unit, evm_percent, first_frame, last_frame } = channel.constellation;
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
      `${modulation.toUpperCase()}, EVM ${fixed(evm_percent)}%; ${counted(points.length / 2, "symbol")} of ${frameRange(first_frame, last_frame)}.`,
    ),
  );
}

function errorTable(receiver) {
  return table(
    [
      "<Channel",
      "Ec/N0 (dB)",
      "SINR (dB)",
      "Detected (dB)",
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
      "<",
    ],
    receiver.channels.flatMap((channel) =>
      channel.errors.map((errors) => [
        isolated(channelName(channel, errors.id)),
        fixed(channel.ec_n0_db),
        fixed(channel.sinr_db),
        fixed(channel.detected_sinr_db),
        ...[
          errors.sent,
          errors.decoded,
          errors.missed,
          errors.invented,
          errors.crc_failures,
          errors.sent ? errors.block_errors : null,
        ].map(whole),
        flagged(ratio(errors.block_errors, errors.sent), errors.block_errors > 0),
        whole(errors.bits),
        whole(errors.bits ? errors.bit_errors : null),
        flagged(ratio(errors.bit_errors, errors.bits), errors.bit_errors > 0),
        errors.why_no_blocks,
      ]),
    ),
  );
}

function throughputFigure(receiver) {
  const rows = errorRows(receiver).filter(({ throughput_kbps }) => throughput_kbps != null);
  if (rows.length === 0) return null;
  return figure(
    "High-speed channels",
    table(
      ["<Channel", "Transmissions a block", "Throughput (kbit/s)"],
      rows.map((row) => [
        isolated(row.name),
        fixed(row.transmissions, 2),
        fixed(row.throughput_kbps),
      ]),
    ),
    note("Throughput is what HARQ would have carried, with each good block ending its turns."),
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
        "Ec/N0 is one code's power over the noise. ",
        SINR_NOTE,
        " Detected is the SINR of the detector's symbols.",
        !run.finished && " Errors against what was sent are known only for a finished run.",
        undrawn > 0 &&
          ` No constellation for ${counted(undrawn, "channel")}: no burst was heard in the frames examined, or there are too many channels.`,
      ),
    ),
    throughputFigure(receiver),
    html("div", { class: "tiles" }, drawn.map(constellationFigure)),
  ];
}
