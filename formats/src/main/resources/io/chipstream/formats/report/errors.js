// The block errors of every decoded channel of every receiver, against its SINR.

/** More bars than this would hide the points. */
const MOST_BARS = 30;

/** The rows by their kind of channel, the commonest first. */
function byKind(rows) {
  const kinds = new Map(rows.map(({ kind }) => [kind, []]));
  rows.forEach((row) => kinds.get(row.kind).push(row));
  return [...kinds.values()].sort((a, b) => b.length - a.length);
}

function kindKey(rows, index) {
  const oneChannel = rows.every(({ name }) => name === rows[0].name);
  return key("●", colour(index), [oneChannel && [isolated(rows[0].name), ": "], rows[0].kind]);
}

function errorsSection() {
  const rows = run.receivers.flatMap(errorRows);
  const withBlocks = rows.filter(({ sent }) => sent > 0);
  const points = withBlocks.filter(({ level }) => level != null);
  const kinds = byKind(points);
  if (!kinds.some((kind) => new Set(kind.map(({ level }) => level)).size >= 3)) return null;
  const withBars = points.filter(({ block_errors }) => block_errors > 0).length <= MOST_BARS;
  const leftOut = [
    [rows.length - withBlocks.length, "with no blocks"],
    [withBlocks.length - points.length, "with no link, or with neither noise nor interference"],
  ].filter(([count]) => count > 0);
  // No line joins the points: each has its own paths and interferers, so they lie on no one curve.
  return html(
    "section",
    { id: "sweep" },
    html("h2", {}, "Block errors across receivers"),
    plotted(
      "Block errors across receivers",
      300,
      { title: "SINR (dB)", range: padded(points.map(({ level }) => level)) },
      rateAxis(points),
      (plot) =>
        kinds.forEach((kind, index) =>
          kind.forEach((point) =>
            drawRate(
              plot,
              point.level,
              point,
              tint(index),
              withBars,
              `${point.name} at ${point.receiver.id}`,
              ` at ${fixed(point.level)} dB`,
            ),
          ),
        ),
    ),
    note(
      kinds.slice(0, COLOURS).map(kindKey),
      kinds.length > COLOURS &&
        key("●", tint(COLOURS), counted(kinds.length - COLOURS, "other kind")),
    ),
    note(
      `A point is one channel at one receiver: ${whole(points.length)} of ${whole(rows.length)} are drawn.`,
      leftOut.map(([count, why]) => ` Left out, ${why}: ${whole(count)}.`),
      withBars && " A bar is a 95% interval.",
      " A ring on the row marked 0 had no block wrong. ",
      SINR_NOTE,
    ),
  );
}
