// Error rates with their intervals, distributions, and the colours of levels.

const tint = (index) => (index < COLOURS ? colour(index) : "var(--other)");
const extremes = (values) =>
  [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));

function padded(values) {
  const [low, high] = extremes(values);
  const margin = high > low ? 0.04 * (high - low) : 0.5;
  return [low - margin, high + margin];
}

/** A logarithmic axis, with a row under it for the rates of 0. */
function rateAxis(rates) {
  const decades = Math.ceil(Math.log10(extremes(rates.map(({ sent }) => sent))[1]) + 0.3);
  const none = -1.15 * decades;
  return {
    title: "Block error rate",
    range: [none - 0.15, 0.1],
    least: -decades,
    none,
    ticks: [
      ...Array.from({ length: decades + 1 }, (_, i) => ({
        at: -i,
        text: i ? powerOfTen(-i) : "1",
      })),
      { at: none, text: "0" },
    ],
  };
}

function drawRate(plot, x, { block_errors, sent, low, high }, stroke, withBar, name, place) {
  const text = `${name}: ${whole(block_errors)} of ${counted(sent, "block")} wrong${place}`;
  if (block_errors === 0) {
    // Drawn at its interval's top, a channel without errors would read as having that rate.
    const bound = `${text}; at 95%, a rate below ${ratio(high, 1)}`;
    plot.dot(x, plot.up.none, 3, { fill: "var(--paper)", stroke }, bound);
    return;
  }
  if (withBar) {
    plot.line(
      [low, high].map((end) => [x, Math.max(Math.log10(end), plot.up.least)]),
      { stroke, opacity: 0.4 },
    );
  }
  plot.dot(x, Math.log10(block_errors / sent), 3, { fill: stroke }, text);
}

/** For each of some `[name, values]`, the share of its values that are no greater than x. */
function distribution(title, across, series) {
  const up = { title: "Share at or under", range: [0, 1.02] };
  const range = padded(series.flatMap(([, values]) => values));
  return figure(
    title,
    plotted(title, 220, { range, ...across }, up, (plot) =>
      series.forEach(([, values], index) => {
        const steps = values
          .toSorted((a, b) => a - b)
          .flatMap((value, i) => [i, i + 1].map((n) => [value, n / values.length]));
        plot.line([...steps, [plot.across.range[1], 1]], { stroke: colour(index) });
      }),
    ),
    series.length > 1 && series.map(([name], index) => key("—", colour(index), name)),
  );
}

/** From dark blue at 0 to yellow at 1. It grows lighter throughout, so it needs no colour vision. */
const shade = (share) => `oklch(${0.3 + 0.62 * share} 0.13 ${285 - 180 * share})`;

/** Bands of levels, each with its shade. The ends take all that lies beyond them. */
function bands(values, unit) {
  const sorted = values.filter((value) => value != null).sort((a, b) => a - b);
  const [low, high] = [0.02, 0.98].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const edges = sorted.length === 0 ? [] : ticks([low, Math.max(high, low + 1)], 8);
  const fills = [...edges, null].map((_, i) => shade(i / Math.max(1, edges.length)));
  return {
    fill: (value) =>
      value == null ? "var(--other)" : fills[edges.filter(({ at }) => at <= value).length],
    keys:
      edges.length === 0
        ? []
        : fills.map((own, i) =>
            key("■", own, i === 0 ? `under ${edges[0].text} ${unit}` : `from ${edges[i - 1].text}`),
          ),
  };
}
