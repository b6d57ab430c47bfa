package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.input.Spelling;
import io.chipstream.scenario.Arrival;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.studies.page.Figures;
import java.util.List;

/** What the scenario and the totals say of the run and of each receiver. */
final class Headline {
  private static final int SCENARIO_CHARS = 100_000;

  private Headline() {}

  static ObjectNode of(RecordedRun run) {
    Scenario scenario = run.scenario();
    ObjectNode node =
        Figures.object()
            .put("run_id", run.id())
            .put("finished", run.totals().isPresent())
            .put("frames", run.frames())
            .put("air_interface", scenario.air().name())
            .put("chip_rate_hz", run.structure().chipRateHz())
            .put("carrier_mhz", scenario.carrierMhz())
            // A script's numbers would lose a long seed's last digits.
            .put("seed", Long.toString(scenario.seed()))
            .put("most_recordings", Detail.MOST_RECORDINGS)
            .put("scenario", Spelling.start(scenario.text(), SCENARIO_CHARS));
    scenario.lackingFiles().forEach(node.putArray("lacking_files")::add);
    scenario.standInTables().forEach(node.putArray("stand_in_tables")::add);
    run.totals()
        .ifPresent(
            totals ->
                node.putObject("blocks")
                    .put("accepted", totals.getBlocksAccepted())
                    .put("repeated", totals.getBlocksRepeated())
                    .put("after_end", totals.getBlocksAfterEnd()));
    return node;
  }

  static ObjectNode of(RecordedRun run, Receiver receiver) {
    ObjectNode node =
        Figures.object()
            .put("id", receiver.id())
            .put("samples", receiver.samples())
            .put("samples_per_chip", receiver.radio().samplesPerChip())
            .put("elements", receiver.radio().antennas().size())
            .put("format", receiver.format().key())
            .put("searches", receiver.search().isPresent());
    node.set("carrier_mhz", OwnSignals.megahertz(run.scenario().carrierHz(receiver)));

    node.set("noise_dbm", Figures.level(receiver.radio().noiseDbm().orElse(Double.NaN)));
    run.totals()
        .map(totals -> totals.getClippedSamples().get(receiver.id()))
        .ifPresent(count -> node.put("clipped_samples", count));
    run.scenario()
        .track(receiver)
        .ifPresent(
            track ->
                node.set(
                    "place", Places.of(run, track, run.atEnd().track(receiver).orElseThrow())));
    List<Arrival> arrivals = Direction.strongestFirst(run.scenario(), receiver, 0);
    if (arrivals.stream().map(arrival -> Direction.of(arrival.from())).distinct().count() > 1) {
      Direction.heardBy(run.scenario(), receiver)
          .ifPresent(
              heard -> node.put("listens_to", heard == Direction.UPLINK ? "terminals" : "cells"));
    }
    ArrayNode others = OwnSignals.otherLinks(run, receiver);
    ArrayNode links = node.put("link_count", arrivals.size() + others.size()).putArray("links");
    for (Arrival arrival : arrivals.stream().limit(run.detail().cells()).toList()) {
      ObjectNode link = links.addObject().put("from", arrival.from().id());
      link.set("gain_db", Figures.level(arrival.gainDb()));
    }
    others.valueStream().limit(run.detail().cells()).forEach(links::add);
    return node;
  }
}
