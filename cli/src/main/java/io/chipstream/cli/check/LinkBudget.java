package io.chipstream.cli.check;

import io.chipstream.cli.TextTable;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.TransmitPower;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What each receiver gets from each transmitter at frame 0, before fading. */
final class LinkBudget {
  /** A table longer than this shows only each receiver's strongest links. */
  private static final int MOST_ROWS = 100;

  private static final int STRONGEST = 3;

  private LinkBudget() {}

  /** A link, with the gain and the strongest slot's power that it gives at frame 0. */
  private record Entry(Link link, TransmitterSetup from, double gainDb, double peakDbm) {}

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
    for (Receiver receiver : scenario.receivers()) {
      entries(scenario, receiver).stream().limit(shown).forEach(e -> add(table, receiver, e));
    }
    String rest =
        table.size() == links
            ? ""
            : "\n" + (links - table.size()) + " weaker links are not shown; --all lists them.";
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
        entries(scenario, receiver).stream().mapToDouble(e -> Decibels.toPower(e.peakDbm())).sum();
    return Decibels.fromPower(noise + links);
  }

  /** Strongest first. */
  private static List<Entry> entries(Scenario scenario, Receiver receiver) {
    List<Entry> entries = new ArrayList<>();
    for (Link link : receiver.radio().links()) {
      TransmitterSetup from = scenario.transmitter(link.transmitter()).orElseThrow();
      double gainDb = link.course().at(0).gainDb() + link.course().gainStepDb(0);
      entries.add(new Entry(link, from, gainDb, TransmitPower.peakDbm(from) + gainDb));
    }
    entries.sort(Comparator.comparingDouble(Entry::peakDbm).reversed());
    return entries;
  }

  private static void add(TextTable table, Receiver receiver, Entry entry) {
    TransmitterSetup from = entry.from();
    double syncDbm =
        from.baseStation() ? from.cell().sync().powerDbm() + entry.gainDb() : Double.NaN;
    double noiseDbm = receiver.radio().noiseDbm().orElse(Double.NaN);
    table.add(
        receiver.id(),
        from.id() + (from.isOn(0) ? "" : " (off)"),
        level(entry.gainDb()),
        TextTable.fixed(entry.link().course().at(0).delayChips(), 2),
        level(syncDbm),
        level(syncDbm - noiseDbm),
        level(entry.peakDbm()),
        level(entry.peakDbm() - noiseDbm),
        paths(entry.link()));
  }

  private static String level(double db) {
    return TextTable.fixed(Double.isFinite(db) ? db : null, 1);
  }

  private static String paths(Link link) {
    if (!link.fades()) {
      return "static";
    }
    double cycles = link.course().at(1.0 / FrameStructure.FRAMES_PER_SECOND).dopplerCycles();
    double hertz = cycles * FrameStructure.FRAMES_PER_SECOND;
    return link.paths().size() + " fading at " + TextTable.fixed(hertz, 1) + " Hz";
  }
}
