package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;
import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.SoftFrame;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Gives the soft bits of one channel, a frame of its transmitter at a time. One thread uses it. */
public final class Demodulator {
  private DecodeSetup setup;
  private final SampleHistory samples;
  private final ChipMath math = new ChipMath();
  private final int bursts;
  private final NavigableSet<Integer> slotStarts = new TreeSet<>();

  /** The channel's own transmitter first. */
  private List<KnownTransmitter> senders;

  /** The set-up by which they were made. */
  private DecodeSetup told;

  private SymbolWatcher watcher = seen -> {};

  /** The neighbours are ranked anew every few frames. */
  private long rankedFrame = -1;

  private Map<Integer, List<Neighbours.Neighbour>> neighbours = Map.of();
  private long heardUntil;

  /** One that is given its own frames, at one sample a chip. */
  public Demodulator(DecodeSetup setup) {
    this(setup, new SampleHistory(setup.structure(), 1, 1));
  }

  Demodulator(DecodeSetup setup, SampleHistory samples) {
    this.setup = setup;
    this.samples = samples;
    List<Burst> all = setup.channel().physical().bursts(setup.transmitter().cell());
    all.forEach(burst -> slotStarts.add(burst.start()));
    bursts = all.size();
    told = setup.at(0);
    senders = KnownTransmitter.in(slotStarts, told, List.of(), math);
  }

  /** Frames come in order. Each lets the one before be demodulated. */
  public void accept(long frame, ComplexBuffer chips) {
    samples.accept(frame, chips);
  }

  void steer(DecodeSetup steered) {
    setup = steered;
    rankedFrame = -1;
  }

  void watch(SymbolWatcher newWatcher) {
    watcher = newWatcher;
  }

  int lastSlotStart() {
    return slotStarts.last();
  }

  /**
   * The receiver's chip at which the latest burst ended: by its strongest path, if it was heard.
   */
  long heardUntil() {
    return heardUntil;
  }

  public SoftFrame demodulate(long frame) {
    DecodeSetup now = setup.at(frame);
    if (!now.equals(told)) {
      told = now;
      senders = KnownTransmitter.in(slotStarts, now, senders, math);
    }
    if (!setup.acquisition().exact()) {
      senders.forEach(sender -> sender.look(frame, slotStarts, samples));
    }
    SoftFrame soft =
        new SoftFrame(
            new float[setup.channel().physical().bitsPerFrame(setup.structure())],
            new double[bursts]);
    Arrays.fill(soft.evidence(), SoftFrame.UNHEARD);
    for (int slotStart : slotStarts) {
      demodulateSlot(frame, slotStart, soft);
    }
    return soft;
  }

  private List<Source> sources(long frame, int slotStart) {
    List<Source> sources = new ArrayList<>();
    for (KnownTransmitter sender : senders) {
      List<PlannedCode> planned = sender.codes(frame, slotStart);
      if (!planned.isEmpty()) {
        sources.add(new Source(sender, planned, frame, math));
      }
    }
    return sources;
  }

  private void demodulateSlot(long frame, int slotStart, SoftFrame soft) {
    FrameStructure structure = setup.structure();
    long first = setup.expectedChip(frame, slotStart) - Acquisition.EARLIEST_CHIPS;
    List<Source> sources = sources(frame, slotStart);
    long onTime = Acquisition.EARLIEST_CHIPS - setup.acquisition().lateChips(frame);
    boolean exact = setup.acquisition().exact();
    List<Leads> leads =
        exact
            ? sources.stream()
                .map(
                    source ->
                        Leads.told(
                            (int) onTime,
                            new Span(-source.window() / 4, 3 * source.window() / 4),
                            0,
                            structure))
                .toList()
            : Leads.of(sources, onTime, structure);
    int pacer = Leads.pacer(leads);
    sources.get(pacer).tune(leads.get(pacer).omega());
    Source own =
        new SlotReadings(frame, () -> sources(frame, slotStart), leads, math)
            .best(
                sample(frame, first, sources.get(pacer), leads.get(pacer)),
                sources,
                () -> strangers(frame, slotStart, leads.get(0)),
                () -> exact ? List.of() : Leads.inOneWindow(sources, onTime, structure));
    for (PlannedCode code : own.planned) {
      if (code.wanted()) {
        deliver(own, code, frame, soft);
      }
    }
    int delay = own.isHeard() ? own.inBranch(own.taps.strongest()) : Acquisition.EARLIEST_CHIPS;
    heardUntil = first + delay + own.burst().end();
  }

  private void deliver(Source own, PlannedCode code, long frame, SoftFrame soft) {
    float[] levels;
    if (own.isHeard()) {
      Symbols symbols = requireNonNull(own.symbols.get(code));
      symbols.copySoftBits(soft.bits());
      soft.evidence()[code.place()] = own.evidence.getOrDefault(code, SoftFrame.UNHEARD);
      levels = symbols.levels();
    } else {
      levels = new float[2 * code.burst().symbols()];
    }
    watcher.see(
        new SymbolWatcher.Seen(
            setup, frame, code.place(), code.burst(), levels, soft.evidence()[code.place()] > 0));
  }

  /** The strongest sources of other cells in a slot, by where the decoded channel is. */
  private List<SlotReadings.Stranger> strangers(long frame, int slotStart, Leads own) {
    long ranked = frame - frame % BlockFormat.LONGEST_TTI_FRAMES;
    if (ranked != rankedFrame) {
      rankedFrame = ranked;
      neighbours = setup.neighbours().strongest(setup, ranked);
    }
    List<SlotReadings.Stranger> strangers = new ArrayList<>();
    for (Neighbours.Neighbour neighbour : neighbours.getOrDefault(slotStart, List.of())) {
      KnownTransmitter sender = KnownTransmitter.of(neighbour, frame, setup, math);
      List<PlannedCode> planned = sender.codes(frame, slotStart);
      int anchor = own.anchor() + neighbour.lateChips();
      if (!planned.isEmpty() && anchor >= 0 && anchor < DELAYS) {
        Source source = new Source(sender, planned, frame, math);
        double omega =
            own.omega() + 2 * Math.PI * neighbour.offsetHz() / setup.structure().chipRateHz();
        strangers.add(
            new SlotReadings.Stranger(
                source,
                Leads.told(
                        anchor,
                        new Span(-source.window() / 2, 3 * source.window() / 2),
                        omega,
                        setup.structure())
                    .untuned()));
      }
    }
    return strangers;
  }

  private List<ComplexBuffer> sample(long frame, long firstChip, Source pacer, Leads leads) {
    int count = setup.structure().slotChips() + DELAYS;
    List<ComplexBuffer> chips =
        samples.read(firstChip, 0, count, setup.acquisition().tunedHzAt(frame));
    double phase =
        samples.isOversampled()
            ? SamplingPhase.of(chips, pacer.reference(), leads.anchor(), math)
            : 0;
    return phase == 0
        ? chips
        : samples.read(firstChip, phase, count, setup.acquisition().tunedHzAt(frame));
  }
}
