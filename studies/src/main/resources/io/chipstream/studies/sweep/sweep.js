// A sweep's page: its curves against the first path, and their figures.

const placeOf = ({ value }) => (run.numeric ? Number(value) : run.values.indexOf(value));

function valueAxis() {
  const range = padded(run.values.map((value) => placeOf({ value })));
  const named = run.values.map((value, at) => ({ at, text: shortened(value, 16) }));
  return { title: run.path, range, ticks: run.numeric ? null : named };
}

/** `draw(plot, marks, tint)` draws one curve, whose marks come in the axis's order. */
function curvesFigure(title, marks, up, draw, ...words) {
  if (marks.length === 0) return null;
  const curves = [...Map.groupBy(marks, ({ curve }) => curve)];
  return html(
    "section",
    {},
    html("h2", {}, title),
    plotted(title, 340, valueAxis(), up(marks), (plot) =>
      curves.forEach(([, own], index) =>
        draw(
          plot,
          own.toSorted((a, b) => placeOf(a) - placeOf(b)),
          tint(index),
        ),
      ),
    ),
    note(
      curves.slice(0, COLOURS).map(([name], index) => key("●", tint(index), isolated(name))),
      curves.length > COLOURS &&
        key("●", tint(COLOURS), counted(curves.length - COLOURS, "other curve")),
    ),
    note(words),
  );
}

/** Words on an axis have no order, so no line joins them. */
function join(plot, marks, height, stroke) {
  if (run.numeric)
    plot.line(
      marks.map((each) => [placeOf(each), height(each)]),
      { stroke },
    );
}

function drawErrors(plot, marks, stroke) {
  join(
    plot,
    marks,
    ({ block_errors, sent }) => (block_errors ? Math.log10(block_errors / sent) : null),
    stroke,
  );
  marks.forEach((each) =>
    drawRate(plot, placeOf(each), each, stroke, true, each.curve, ` at ${each.value}`),
  );
}

function drawUsers(plot, marks, stroke) {
  const percent = ({ block_errors, sent }) => (100 * block_errors) / sent;
  join(plot, marks, percent, stroke);
  for (const each of marks) {
    plot.line(
      [each.low, each.high].map((end) => [placeOf(each), 100 * end]),
      { stroke, opacity: 0.4 },
    );
    plot.dot(
      placeOf(each),
      percent(each),
      3,
      { fill: stroke },
      `${each.curve}: ${whole(each.block_errors)} of ${counted(each.sent, "user")} at ${each.value}`,
    );
  }
}

function drawThroughput(plot, marks, stroke) {
  join(plot, marks, ({ throughput_kbps }) => throughput_kbps, stroke);
  for (const each of marks) {
    plot.dot(
      placeOf(each),
      each.throughput_kbps,
      3,
      { fill: stroke },
      `${each.curve}: ${fixed(each.throughput_kbps)} kbit/s at ${each.value}`,
    );
  }
}

const fromZero = (title, value) => (marks) => ({ title, range: padded([0, ...marks.map(value)]) });

fill(document.body, {}, [
  heading(
    "sweep of",
    run.name,
    [
      ["Points", whole(run.points)],
      ["Seeds", whole(run.seeds)],
      ["Failed", flagged(whole(run.failures.length), run.failures.length > 0)],
    ],
    run.failures.map((cause) => notice("Left out:", isolated(cause))),
  ),
  curvesFigure(
    "Users",
    run.users,
    fromZero("Share of the users (%)", ({ high }) => 100 * high),
    drawUsers,
    `A user is not served if it is blocked, or if one of its channels loses over ${100 * run.served_rate}% of its blocks. A bar is a 95% interval.`,
  ),
  curvesFigure(
    "Throughput",
    run.channels.filter(({ throughput_kbps }) => throughput_kbps != null),
    fromZero("kbit/s", ({ throughput_kbps }) => throughput_kbps),
    drawThroughput,
    "What HARQ would have carried.",
  ),
  curvesFigure(
    "Block errors",
    run.channels,
    rateAxis,
    drawErrors,
    "Seeds are pooled. A bar is a 95% interval that allows for errors coming in bursts. A ring on the row marked 0 had no block wrong.",
  ),
  html(
    "section",
    {},
    html("h2", {}, "Figures"),
    table(
      ["<Curve", "<" + run.path, "Blocks", "Errors", "BLER", "From", "To"],
      run.channels.map(({ curve, value, sent, block_errors, low, high }) => [
        isolated(curve),
        isolated(value),
        whole(sent),
        whole(block_errors),
        ratio(block_errors, sent),
        ratio(low, 1),
        ratio(high, 1),
      ]),
    ),
  ),
]);
paintCharts();
addEventListener("resize", paintCharts);
