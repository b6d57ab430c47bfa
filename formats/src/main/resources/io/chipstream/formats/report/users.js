// The decoded channels of a network together: their distributions, and their users on the map.

/** Fewer channels make no distribution. */
const FEWEST_CHANNELS = 6;

/** A user is ringed if one of its channels loses more than this share of its blocks. */
const POOR_RATE = 0.02;

const worstRate = ({ errors }) =>
  Math.max(0, ...errors.map(({ block_errors, sent }) => (sent ? block_errors / sent : 0)));

function usersMap(name, channels) {
  const placed = channels.filter(({ place_m }) => place_m);
  if (placed.length === 0) return null;
  const cells = run.transmitters.filter((each) => isCell(each) && each.place);
  const levels = bands(
    placed.map(({ sinr_db }) => sinr_db),
    "dB",
  );
  const draw = (width, height) => {
    const places = [
      ...[...placed, ...run.blocked].map(({ place_m }) => place_m),
      ...cells.map(({ place }) => place.start_m),
    ];
    const plot = mapPlot(places, width, height);
    for (const cell of cells) {
      plot.add(
        transmitterMark(
          cell,
          plot.x(cell.place.start_m[0]),
          plot.y(cell.place.start_m[1]),
          16,
          false,
        ),
      );
    }
    for (const channel of placed) {
      const stroke = worstRate(channel) > POOR_RATE ? "var(--bad)" : "var(--quiet)";
      const style = {
        fill: levels.fill(channel.sinr_db),
        stroke,
        "stroke-width": worstRate(channel) > POOR_RATE ? 2.5 : 0.5,
      };
      const text = `${channelName(channel, channel.id)}: SINR ${fixed(channel.sinr_db)} dB, BLER ${ratio(worstRate(channel), 1)}`;
      plot.dot(...channel.place_m, 4.5, style, text);
    }
    for (const { id, place_m } of run.blocked) {
      const d = `M${plot.x(place_m[0]) - 4} ${plot.y(place_m[1]) - 4}l8 8m0 -8l-8 8`;
      plot.add(svg("path", { d, class: "trace", stroke: "var(--bad)" }, tip(`${id}: blocked`)));
    }
    return plot.nodes();
  };
  return figure(
    `${name} users by SINR`,
    chart(`${name} users`, 420, draw),
    levels.keys,
    note(
      key("○", "var(--bad)", `over ${100 * POOR_RATE}% block errors`),
      run.blocked.length > 0 && key("×", "var(--bad)", "blocked"),
    ),
  );
}

function usersSection() {
  const channels = run.receivers.flatMap((receiver) => receiver.channels);
  if (channels.length < FEWEST_CHANNELS && run.blocked.length === 0) return null;
  const ways = [
    ["Downlink", channels.filter(({ uplink }) => !uplink)],
    ["Uplink", channels.filter(({ uplink }) => uplink)],
  ].filter(([, some]) => some.length > 0);
  const spread = (title, axis, value) => {
    const series = ways.map(([name, some]) => [
      name,
      some.map(value).filter((each) => each != null),
    ]);
    return series.some(([, values]) => values.length > 0) && distribution(title, axis, series);
  };
  const sent = ({ errors }) => errors.some((each) => each.sent > 0);
  return html(
    "section",
    { id: "users" },
    html("h2", {}, "Users"),
    html(
      "div",
      { class: "tiles wide-tiles" },
      spread("SINR", { title: "SINR (dB)" }, ({ sinr_db }) => sinr_db),
      spread(
        "Detected SINR",
        { title: "SINR of the symbols (dB)" },
        ({ detected_sinr_db }) => detected_sinr_db,
      ),
      spread(
        "Block errors",
        { title: "Of the worst transport channel (%)", range: [-2, 102] },
        (channel) => (sent(channel) ? 100 * worstRate(channel) : null),
      ),
    ),
    html(
      "div",
      { class: "pair even" },
      ways.map((way) => usersMap(...way)),
    ),
    note(
      `Each of ${counted(channels.length, "decoded channel")} counts once; channels.csv lists them.`,
    ),
  );
}
