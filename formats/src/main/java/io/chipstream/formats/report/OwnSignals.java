package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.scenario.MeanPaths;
import io.chipstream.scenario.PairGain;
import io.chipstream.scenario.Receiver;
import io.chipstream.studies.page.Figures;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What the page says of emitters, carriers and traced links. */
final class OwnSignals {
  private static final int MOST_PROFILES = 3;
  private static final int DELAY_BINS = 32;

  /** Paths this far under the strongest neither show nor widen the axis. */
  private static final double DEPTH = 1e-4;

  private OwnSignals() {}

  static ObjectNode emitter(EmitterSetup emitter) {
    EmitterSetup.Signal signal = emitter.signal();
    String kind =
        signal instanceof EmitterSetup.Tone
            ? "tone"
            : signal instanceof EmitterSetup.Noise
                ? "noise"
                : emitter.isStream() ? "stream" : "recording";
    ObjectNode node = Figures.object().put("id", emitter.id()).put("signal", kind);
    node.put("rate_hz", signal.rateHz()).put("start_frame", emitter.startFrame());
    return node.set("power_dbm", Figures.level(signal.powerDbm()));
  }

  static JsonNode megahertz(double hz) {
    return Figures.rounded(hz / 1e6, 6);
  }

  /** A receiver's links that carry no cell or terminal of its own carrier, strongest first. */
  static ArrayNode otherLinks(RecordedRun run, Receiver receiver) {
    ArrayNode nodes = Figures.array();
    PairGain.pairs(receiver.radio().links()).values().stream()
        .filter(
            pair ->
                pair.get(0).shiftHz() != 0
                    || run.scenario().emitter(pair.get(0).transmitter()).isPresent())
        .map(pair -> Map.entry(pair.get(0).transmitter(), PairGain.db(pair, 0)))
        .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
        .forEach(
            link ->
                nodes
                    .addObject()
                    .put("from", link.getKey())
                    .set("gain_db", Figures.level(link.getValue())));
    return nodes;
  }

  /** The power of the strongest traced pairs, by time and delay. */
  static ArrayNode delayProfiles(RecordedRun run, Receiver receiver) {
    ArrayNode nodes = Figures.array();
    boolean few =
        run.detail().timePoints() > Detail.forReceivers(Detail.MOST_RECORDINGS).timePoints();
    PairGain.pairs(receiver.radio().links()).values().stream()
        .filter(MeanPaths::isTraced)
        .map(pair -> Map.entry(pair, PairGain.db(pair, run.frames() / 2)))
        .sorted(Map.Entry.<List<Link>, Double>comparingByValue().reversed())
        .limit(few ? MOST_PROFILES : 1)
        .forEach(pair -> nodes.add(profile(run, pair.getKey(), run.detail().timePoints() / 2)));
    return nodes;
  }

  private static ObjectNode profile(RecordedRun run, List<Link> pair, int columns) {
    String from = pair.get(0).transmitter();
    double seconds = (double) run.frames() / FrameStructure.FRAMES_PER_SECOND;
    List<List<MeanPaths.Ray>> times =
        IntStream.range(0, columns)
            .mapToObj(column -> MeanPaths.at(pair, (column + 0.5) / columns * seconds).rays())
            .toList();
    double floor =
        DEPTH
            * times.stream()
                .flatMap(List::stream)
                .mapToDouble(MeanPaths.Ray::power)
                .max()
                .orElseThrow();
    ToDoubleFunction<MeanPaths.Ray> nanoseconds =
        ray ->
            (ray.delayChips() - run.scenario().timingChips(from))
                * 1e9
                / run.structure().chipRateHz();
    DoubleSummaryStatistics delays =
        times.stream()
            .flatMap(List::stream)
            .filter(ray -> ray.power() >= floor)
            .mapToDouble(nanoseconds)
            .summaryStatistics();
    double step = Math.max(1, (delays.getMax() - delays.getMin()) / (DELAY_BINS - 1));
    ObjectNode node =
        Figures.object().put("from", from).put("columns", columns).put("bins", DELAY_BINS);
    node.put("first_ns", delays.getMin()).put("step_ns", step);
    ArrayNode cells = node.putArray("cells");
    for (int column = 0; column < columns; column++) {
      double[] powers = new double[DELAY_BINS];
      for (MeanPaths.Ray ray : times.get(column)) {
        if (ray.power() >= floor) {
          powers[(int) Math.round((nanoseconds.applyAsDouble(ray) - delays.getMin()) / step)] +=
              ray.power();
        }
      }
      for (int bin = 0; bin < DELAY_BINS; bin++) {
        if (powers[bin] > 0) {
          cells.addArray().add(column).add(bin).add(Figures.dbm(powers[bin]));
        }
      }
    }
    return node;
  }
}
