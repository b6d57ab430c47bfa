package io.chipstream.cli.check;

import io.chipstream.cli.print.TextTable;
import io.chipstream.input.Numbers;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.dsp.ReceiverFilter;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Outline;
import io.chipstream.scenario.PairGain;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.TransmitPower;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** What each receiver gets from each transmitter at frame 0, before fading. */
final class LinkBudget {
  /** A table longer than this shows only each receiver's strongest links. */
  private static final int MOST_ROWS = 100;

  private static final int STRONGEST = 3;

  private LinkBudget() {}

  /**
   * A pair's links, with their gain, and the levels that the receiver's filter leaves at frame 0.
   */
  record Entry(List<Link> links, boolean isOn, double gainDb, double syncDbm, double peakDbm) {}

  static String of(Scenario scenario, boolean all) {
    long links = scenario.receivers().stream().mapToLong(r -> r.radio().links().size()).sum();
    long shown = all || links <= MOST_ROWS ? links : STRONGEST;
    TextTable table =
        new TextTable(
            "receiver",
            "from",
            ">gain dB",
            ">delay chips",
            ">sync dBm",
            ">sync SNR dB",
            ">peak dBm",
            ">peak SNR dB",
            "paths");
    long hidden = links;
    for (Receiver receiver : scenario.receivers()) {
      for (Entry entry : entries(scenario, receiver).stream().limit(shown).toList()) {
        add(table, receiver, entry);
        hidden -= entry.links().size();
      }
    }
    String rest =
        hidden == 0 ? "" : "\n" + hidden + " weaker links are not shown; --all lists them.";
    return links == 0
        ? ""
        : "Link budgets at frame 0 (peak: the strongest slot, with every channel sending)\n"
            + table
            + rest;
  }

  /** A receiver's noise, and the peaks of all its links. */
  static double heardDbm(Scenario scenario, Receiver receiver) {
    double noise = receiver.radio().noiseDbm().stream().map(Decibels::toPower).sum();
    double links =
        entries(scenario, receiver).stream()
            .mapToDouble(e -> Decibels.toPower(e.peakDbm()))
            .filter(Double::isFinite)
            .sum();
    return Decibels.fromPower(noise + links);
  }

  /** Strongest first. */
  static List<Entry> entries(Scenario scenario, Receiver receiver) {
    List<Entry> entries = new ArrayList<>();
    for (List<Link> pair : PairGain.pairs(receiver.radio().links()).values()) {
      entries.add(entry(scenario, receiver.radio().filter(scenario.air().frame()), pair));
    }
    entries.sort(Comparator.comparingDouble(Entry::peakDbm).reversed());
    return entries;
  }

  private static Entry entry(Scenario scenario, ReceiverFilter filter, List<Link> pair) {
    String id = pair.get(0).transmitter();
    double shiftHz = pair.get(0).shiftHz();
    double gainDb = PairGain.db(pair, 0);
    Optional<EmitterSetup> emitter = scenario.emitter(id);
    if (emitter.isPresent()) {
      // A recording's spectrum is not known, so its level is that before the filter.
      double share = emitter.get().shareThrough(filter, shiftHz);
      double heardDb = gainDb + (Double.isNaN(share) ? 0 : Decibels.fromPower(share));
      return new Entry(
          pair,
          emitter.get().startFrame() == 0 && emitter.get().isOn(0),
          gainDb,
          Double.NaN,
          emitter.get().peakDbm() + heardDb);
    }
    TransmitterSetup from = scenario.transmitter(id).orElseThrow().at(0);
    double filterDb =
        filter.holdsCarrier(shiftHz) ? 0 : Decibels.fromPower(filter.shareOfCarrier(shiftHz));
    double syncDbm =
        from.sendsSync()
            ? from.cell().sync().powerDbm() + PairGain.db(pair, 0, from.broadcast()) + filterDb
            : Double.NaN;
    double peakDbm = TransmitPower.peakDbm(from, beams -> PairGain.mean(pair, 0, beams)) + filterDb;
    return new Entry(pair, from.isOn(0), gainDb, syncDbm, peakDbm);
  }

  static double delayChips(Entry entry) {
    return Outline.of(strongest(entry)).course().at(0).delayChips();
  }

  private static Link strongest(Entry entry) {
    return Collections.max(entry.links(), Comparator.comparingDouble(l -> PairGain.db(l, 0)));
  }

  private static void add(TextTable table, Receiver receiver, Entry entry) {
    double syncDbm = entry.syncDbm();
    double noiseDbm = receiver.radio().noiseDbm().orElse(Double.NaN);
    List<Link> links = entry.links();
    Link strongest = strongest(entry);
    table.add(
        receiver.id(),
        strongest.transmitter() + (entry.isOn() ? "" : " (off)"),
        level(entry.gainDb()),
        TextTable.fixed(delayChips(entry), 2),
        level(syncDbm),
        level(syncDbm - noiseDbm),
        level(entry.peakDbm()),
        level(entry.peakDbm() - noiseDbm),
        (links.size() == 1 ? paths(strongest) : "the sum of " + links.size() + " links")
            + carrier(strongest));
  }

  private static String carrier(Link link) {
    return link.shiftHz() == 0 ? "" : ", " + Numbers.show(link.shiftHz() / 1e6) + " MHz off";
  }

  static String level(double db) {
    return TextTable.fixed(Double.isFinite(db) ? db : null, 1);
  }

  private static String paths(Link link) {
    return link.trace()
        .map(
            trace ->
                trace.at(0).all().size()
                    + " traced"
                    + (link.fades() ? ", each " + fading(link) : ""))
        .orElseGet(() -> fading(link));
  }

  private static String fading(Link link) {
    if (!link.fades()) {
      return "static";
    }
    double cycles = link.course().at(1.0 / FrameStructure.FRAMES_PER_SECOND).dopplerCycles();
    double hertz = cycles * FrameStructure.FRAMES_PER_SECOND;
    return link.paths().size() + " fading at " + TextTable.fixed(hertz, 1) + " Hz";
  }
}
