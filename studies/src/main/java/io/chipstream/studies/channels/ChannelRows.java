package io.chipstream.studies.channels;

import static java.util.Objects.requireNonNull;

import io.chipstream.engine.shard.Measures;
import io.chipstream.engine.shard.Score;
import io.chipstream.engine.shard.Totals;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.scenario.Levels;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.Schedule;
import io.chipstream.scenario.Timeline;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Puts a run's scores beside the levels that its scenario implies. */
public final class ChannelRows {
  /** A run with too many events to hold is judged in so many places. */
  private static final int PLACES = 16;

  /** A fading level has forgotten itself after about this share of a Doppler cycle. */
  private static final double FADE_CYCLES = 0.25;

  private ChannelRows() {}

  /**
   * One for each channel that a receiver decodes, in the scenario's order.
   *
   * @param live the events that came during the run
   * @param allBusy whether to take it that every channel had blocks, as the totals do not say
   */
  public static List<ChannelRow> of(
      Scenario scenario, Schedule live, Totals totals, long frames, boolean allBusy) {
    Map<List<String>, Score> scores = new HashMap<>();
    totals
        .scores()
        .forEach(s -> scores.put(List.of(s.receiver(), s.transmitter(), s.channel()), s));
    Map<List<Object>, List<Levels.Heard>> heard = new HashMap<>();
    Scenario steered = scenario;
    try (Timeline timeline = new Timeline(scenario, live)) {
      int places = timeline.isLong() ? PLACES : 1;
      for (int place = 0;
          place < places && scenario.receivers().stream().anyMatch(r -> !r.decode().isEmpty());
          place++) {
        long first = places == 1 ? 0 : (2L * place + 1) * frames / (2L * places);
        long end = places == 1 ? frames : Math.min(frames, first + BlockFormat.LONGEST_TTI_FRAMES);
        steered = timeline.covering(first, end);
        Levels levels =
            new Levels(
                steered,
                first,
                end,
                name -> allBusy ? 1 : busyShare(scenario, totals, name, frames));
        for (Receiver receiver : steered.receivers()) {
          for (int i = 0; i < receiver.decode().size(); i++) {
            heard
                .computeIfAbsent(List.of(receiver.id(), i), unseen -> new ArrayList<>())
                .add(levels.of(receiver, receiver.decode().get(i)));
          }
        }
      }
    }
    List<ChannelRow> rows = new ArrayList<>();
    for (Receiver receiver : scenario.receivers()) {
      for (int i = 0; i < receiver.decode().size(); i++) {
        DecodeSetup setup = receiver.decode().get(i);
        String from = setup.transmitter().id();
        boolean uplink = !setup.transmitter().baseStation();
        Optional<Track> track =
            uplink ? scenario.placement(from).map(Placement::track) : scenario.track(receiver);
        Levels.Heard mean = Levels.Heard.mean(requireNonNull(heard.get(List.of(receiver.id(), i))));
        double fades = fades(steered.receiver(receiver.id()), from, frames);
        for (BlockFormat format : setup.channel().formats(setup.transmitter().cell())) {
          Score score =
              scores.getOrDefault(
                  List.of(receiver.id(), from, format.id()),
                  new Score("", "", "", 0, 0, 0, 0, 0, 0, Measures.NONE));
          rows.add(
              new ChannelRow(
                  receiver.id(),
                  from,
                  format.id(),
                  uplink,
                  format.blockBits(),
                  track.map(own -> own.at(0)).orElse(null),
                  mean,
                  score.detectedSinrDb(),
                  ErrorRate.of(score, fades),
                  score.bitErrorRate(),
                  score.measures().transmissions()));
        }
      }
    }
    return rows;
  }

  private static double busyShare(Scenario scenario, Totals totals, String name, long frames) {
    long ttis = totals.busyTtis().getOrDefault(name, 0L);
    return ttis == 0
        ? 0
        : (double) ttis
            * scenario
                .port(name.substring(0, name.indexOf('/')), name)
                .orElseThrow()
                .format()
                .ttiFrames()
            / frames;
  }

  /** A link whose fading stands still is one fixed channel, as a static link is. */
  private static double fades(Receiver receiver, String from, long frames) {
    double cycles =
        receiver.radio().links().stream()
            .filter(link -> link.transmitter().equals(from) && link.fades())
            .mapToDouble(
                link ->
                    link.course()
                        .at((double) frames / FrameStructure.FRAMES_PER_SECOND)
                        .dopplerCycles())
            .max()
            .orElse(0);
    return cycles == 0 ? Double.POSITIVE_INFINITY : 1 + cycles / FADE_CYCLES;
  }
}
