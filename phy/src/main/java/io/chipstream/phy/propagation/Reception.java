package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Makes one receiver's samples, a chunk at a time. Any chunk can be made without those before. */
final class Reception {
  /**
   * The links that share a frequency offset. They are shaped together and then turned, because
   * turning the chips first would shift the signal but not the pulse's band.
   */
  private record Carrier(double offsetHz, LinkTaps links) {}

  private final ReceiverSetup setup;
  private final FrameStructure structure;
  private final List<Carrier> carriers = new ArrayList<>();
  private final FrontEnd frontEnd;

  Reception(
      ReceiverSetup setup,
      FrameStructure structure,
      RandomKey seed,
      double carrierHz,
      Map<String, ChipHistory> histories) {
    this.setup = setup;
    this.structure = structure;
    this.frontEnd = new FrontEnd(setup, seed.with("noise").with(setup.id()));
    Map<Double, List<Link>> byOffset = new TreeMap<>();
    for (Link link : setup.links()) {
      double offsetHz = link.frequencyOffsetHz() + setup.faults().carrierOffsetHz(carrierHz);
      byOffset.computeIfAbsent(offsetHz, unused -> new ArrayList<>()).add(link);
    }
    Function<Link, RandomKey> keys =
        link -> seed.with("fading").with(link.transmitter()).with(setup.id()).with(link.place());
    byOffset.forEach(
        (offsetHz, links) ->
            carriers.add(
                new Carrier(offsetHz, new LinkTaps(links, keys, histories, structure, carrierHz))));
  }

  ReceiverSetup setup() {
    return setup;
  }

  /** Overwrites one chunk of {@code out}, which holds a frame. */
  void make(long frame, int chunk, ComplexBuffer out, Workspace workspace) {
    long clockChip = frame * structure.chips() + (long) chunk * Chunk.CHIPS;
    int count = Chunk.CHIPS * setup.samplesPerChip();
    frontEnd.drawNoise(clockChip / Chunk.CHIPS, out, chunk * count, count, workspace.phasors());
    for (Carrier carrier : carriers) {
      add(carrier, clockChip, out, chunk * count, workspace);
    }
    frontEnd.distort(out, chunk * count, count);
  }

  private void add(
      Carrier carrier, long clockChip, ComplexBuffer out, int start, Workspace workspace) {
    double lead = setup.faults().clockLead((double) clockChip);
    long trueChip = clockChip - Math.round(lead);
    DelayBins bins = workspace.bins();
    bins.clear();
    carrier.links().addTo(workspace, trueChip);
    if (bins.isEmpty()) {
      return;
    }
    int samplesPerChip = setup.samplesPerChip();
    double early = lead - (double) Math.round(lead);
    double drift = setup.faults().clockLead(1);
    if (carrier.offsetHz() == 0) {
      workspace.shaper().addSamples(bins, samplesPerChip, early, drift, out, start);
      return;
    }
    int count = Chunk.CHIPS * samplesPerChip;
    ComplexBuffer samples = workspace.samples();
    samples.clear(0, count);
    workspace.shaper().addSamples(bins, samplesPerChip, early, drift, samples, 0);
    double turnsPerChip = carrier.offsetHz() / structure.chipRateHz();
    double turns = turnsPerChip * ((double) trueChip - early);
    double step = turnsPerChip * (1 - drift) / samplesPerChip;
    workspace.phasors().addTurned(samples, turns, step, out, start, count);
  }
}
