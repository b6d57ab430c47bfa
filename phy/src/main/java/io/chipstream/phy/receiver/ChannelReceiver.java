package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;
import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.ChannelDecoder;
import io.chipstream.phy.coding.ReadBlock;
import io.chipstream.phy.coding.SoftFrame;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.transmit.ChannelSetup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Receives and decodes one channel, a frame of its transmitter at a time. */
final class ChannelReceiver {
  /** What was made of a slot's branches. */
  private record Reading(ComplexBuffer chips, List<Source> sources, SlotReceiver receiver) {}

  private DecodeSetup setup;
  private final SampleHistory samples;
  private final ChipMath math = new ChipMath();
  private final ChannelDecoder decoder;
  private final List<Burst> bursts;
  private final NavigableSet<Integer> slotStarts = new TreeSet<>();

  /** The channel's own transmitter first. */
  private List<KnownTransmitter> senders;

  /** The set-up by which they were made. */
  private DecodeSetup told;

  private SymbolWatcher watcher = seen -> {};
  private long nextFrame = -1;

  /** The neighbours are ranked anew every few frames. */
  private long rankedFrame = -1;

  private Map<Integer, List<Neighbours.Neighbour>> neighbours = Map.of();

  /**
   * The receiver's chip at which the latest burst ended: by its strongest path, if it was heard.
   */
  private long heardUntil;

  ChannelReceiver(DecodeSetup setup, SampleHistory samples) {
    this.setup = setup;
    this.samples = samples;
    ChannelSetup channel = setup.channel();
    CellSetup cell = setup.transmitter().cell();
    this.decoder = ChannelDecoder.of(channel.payload(), channel.id(), cell, channel.physical());
    this.bursts = channel.physical().bursts(cell);
    bursts.forEach(burst -> slotStarts.add(burst.start()));
    told = setup.at(0);
    senders = KnownTransmitter.in(slotStarts, told, List.of(), math);
  }

  void steer(DecodeSetup steered) {
    setup = steered;
    rankedFrame = -1;
  }

  void watch(SymbolWatcher newWatcher) {
    watcher = newWatcher;
  }

  /** Takes in every frame of the transmitter that has fully arrived by the end of this one. */
  List<Decoded> catchUp(long receiverFrame) {
    if (nextFrame < 0) {
      nextFrame = setup.firstFrameReadyAt(receiverFrame);
    }
    List<Decoded> blocks = new ArrayList<>();
    while (setup.readyFrame(nextFrame) <= receiverFrame) {
      blocks.addAll(receive(nextFrame++));
    }
    return blocks;
  }

  /** Takes in the next frame early, if its paths turn out short enough for it to have arrived. */
  List<Decoded> finish() {
    if (nextFrame < 0 || setup.expectedChip(nextFrame, slotStarts.last()) >= samples.endChip()) {
      return List.of();
    }
    heardUntil = 0;
    List<Decoded> blocks = receive(nextFrame);
    if (heardUntil > samples.endChip()) {
      return List.of();
    }
    nextFrame++;
    return blocks;
  }

  long nextFrame() {
    return nextFrame;
  }

  private List<Decoded> receive(long frame) {
    SoftFrame soft = setup.channel().allocation().includes(frame) ? demodulate(frame) : null;
    return decoder.decode(frame, soft).stream().map(this::label).toList();
  }

  private SoftFrame demodulate(long frame) {
    DecodeSetup now = setup.at(frame);
    if (!now.equals(told)) {
      told = now;
      senders = KnownTransmitter.in(slotStarts, now, senders, math);
    }
    senders.forEach(sender -> sender.look(frame, slotStarts, samples));
    SoftFrame soft =
        new SoftFrame(
            new float[setup.channel().physical().bitsPerFrame(setup.structure())],
            new double[bursts.size()]);
    Arrays.fill(soft.evidence(), SlotReceiver.UNHEARD);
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
    long first = setup.expectedChip(frame, slotStart) - Acquisition.EARLIEST_CHIPS;
    List<Source> sources = sources(frame, slotStart);
    long onTime = Acquisition.EARLIEST_CHIPS - setup.acquisition().lateChips(frame);
    List<Leads> leads = Leads.of(sources, onTime, setup.structure());
    int pacer = Leads.pacer(leads);
    sources.get(pacer).tune(leads.get(pacer).omega());
    List<ComplexBuffer> elements = sample(frame, first, sources.get(pacer), leads.get(pacer));
    Reading reading =
        elements.size() == 1
            ? read(frame, elements.get(0), sources, leads)
            : combine(frame, () -> sources(frame, slotStart), elements, leads);
    reading.receiver.remember();
    Source own =
        amongNeighbours(reading, frame, slotStart, elements, leads)
            .orElseGet(
                () ->
                    reading.chips.length() > elements.get(0).length()
                        ? reading.sources.get(0)
                        : tracked(reading, frame, slotStart, onTime, leads));
    for (PlannedCode code : own.planned.stream().filter(PlannedCode::wanted).toList()) {
      float[] levels;
      if (own.isHeard()) {
        Symbols symbols = requireNonNull(own.symbols.get(code));
        symbols.copySoftBits(soft.bits());
        soft.evidence()[code.place()] = own.evidence.getOrDefault(code, SlotReceiver.UNHEARD);
        levels = symbols.levels();
      } else {
        levels = new float[code.burst().bits()];
      }
      watcher.see(
          new SymbolWatcher.Seen(
              setup, frame, code.place(), code.burst(), levels, soft.evidence()[code.place()] > 0));
    }
    int delay = own.isHeard() ? own.inBranch(own.taps.strongest()) : Acquisition.EARLIEST_CHIPS;
    heardUntil = first + delay + own.burst().end();
  }

  /**
   * The first source of a reading that also detects the strongest neighbours, if any disturb it.
   */
  private Optional<Source> amongNeighbours(
      Reading alone,
      long frame,
      int slotStart,
      List<ComplexBuffer> elements,
      List<Leads> ownLeads) {
    if (elements.size() > 1 || alone.receiver.isClear()) {
      return Optional.empty();
    }
    long ranked = frame - frame % BlockFormat.LONGEST_TTI_FRAMES;
    if (ranked != rankedFrame) {
      rankedFrame = ranked;
      neighbours = setup.neighbours().strongest(setup, ranked);
    }
    List<Source> sources = sources(frame, slotStart);
    List<Leads> leads = new ArrayList<>(ownLeads);
    for (Neighbours.Neighbour neighbour : neighbours.getOrDefault(slotStart, List.of())) {
      KnownTransmitter sender = KnownTransmitter.of(neighbour, frame, setup, math);
      List<PlannedCode> planned = sender.codes(frame, slotStart);
      int anchor = ownLeads.get(0).anchor() + neighbour.lateChips();
      if (!planned.isEmpty() && anchor >= 0 && anchor < DELAYS) {
        Source source = new Source(sender, planned, frame, math);
        sources.add(source);
        leads.add(
            Leads.around(
                anchor,
                source.window(),
                ownLeads.get(0).omega()
                    + 2 * Math.PI * neighbour.offsetHz() / setup.structure().chipRateHz()));
      }
    }
    return leads.size() == ownLeads.size()
        ? Optional.empty()
        : Optional.of(read(frame, elements.get(0), sources, leads).sources.get(0))
            .filter(Source::isHeard);
  }

  private Reading read(long frame, ComplexBuffer chips, List<Source> sources, List<Leads> leads) {
    SlotReceiver receiver = new SlotReceiver(frame, chips, sources, leads, math);
    receiver.receive();
    return new Reading(chips, sources, receiver);
  }

  /**
   * The midambles give an array its first branches, and the bursts detected in those give better
   * ones.
   */
  private Reading combine(
      long frame, Supplier<List<Source>> fresh, List<ComplexBuffer> elements, List<Leads> leads) {
    Combiner combiner = new Combiner(elements, leads, math);
    List<Source> sources = fresh.get();
    IntStream.range(0, sources.size()).forEach(i -> sources.get(i).tune(leads.get(i).omega()));
    Reading first = read(frame, combiner.branches(sources), sources, leads);
    return first.receiver.isUnsure()
        ? read(frame, combiner.branches(sources), fresh.get(), leads)
        : first;
  }

  /**
   * The first source of a reading of one branch, or that of a better one if it leaves much
   * unexplained.
   */
  private Source tracked(
      Reading reading, long frame, int slotStart, long onTime, List<Leads> leads) {
    Source own = reading.sources.get(0);
    OptionalDouble noiseToBeat = reading.receiver.noiseToBeat();
    if (noiseToBeat.isEmpty()) {
      return own;
    }
    double mostNoise = noiseToBeat.getAsDouble();
    List<List<Leads>> guesses =
        new ArrayList<>(Leads.inOneWindow(reading.sources, onTime, setup.structure()));
    guesses.add(Math.min(1, guesses.size()), leads);
    for (List<Leads> guess : guesses) {
      List<Source> again = sources(frame, slotStart);
      SlotReceiver tracking = new SlotReceiver(frame, reading.chips, again, guess, math);
      double noise = tracking.track(mostNoise);
      if (noise < mostNoise) {
        own = again.get(0);
        mostNoise = noise / SlotReceiver.BETTER;
        if (tracking.isEven()) {
          break;
        }
      }
    }
    return own;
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

  private Decoded label(ReadBlock read) {
    return new Decoded(
        setup.transmitter().id(),
        read.format().id(),
        read.frame(),
        read.block().index(),
        read.format().blockBits(),
        read.block().bits(),
        read.crcOk());
  }
}
