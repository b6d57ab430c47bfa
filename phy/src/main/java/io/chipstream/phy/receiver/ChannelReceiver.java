package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;
import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.coding.ChannelDecoder;
import io.chipstream.phy.coding.ReadBlock;
import io.chipstream.phy.coding.SoftFrame;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Receives and decodes one channel, a frame of its transmitter at a time. */
final class ChannelReceiver {
  private final DecodeSetup setup;
  private final SampleHistory samples;
  private final ChipAlgebra algebra = new ChipAlgebra();
  private final ChannelDecoder decoder;
  private final List<Burst> bursts;
  private final NavigableSet<Integer> slotStarts = new TreeSet<>();

  /** The channel's own transmitter first. */
  private final List<Station> stations = new ArrayList<>();

  private SymbolWatcher watcher = (channel, frame, levels) -> {};
  private long nextFrame = -1;

  /** The receiver's chip at which the latest burst heard ended, by its strongest path. */
  private long heardUntil;

  ChannelReceiver(DecodeSetup setup, SampleHistory samples) {
    this.setup = setup;
    this.samples = samples;
    ChannelSetup channel = setup.channel();
    CellSetup cell = setup.transmitter().cell();
    this.decoder = ChannelDecoder.of(channel.payload(), channel.id(), cell, channel.physical());
    this.bursts = channel.physical().bursts(cell);
    bursts.forEach(burst -> slotStarts.add(burst.start()));
    stations.add(new Station(setup.transmitter(), setup, algebra));
    for (TransmitterSetup other : setup.sameCell()) {
      boolean meets = !Collections.disjoint(PlannedCode.bySlot(other, setup).keySet(), slotStarts);
      if (meets && !other.id().equals(setup.transmitter().id())) {
        stations.add(new Station(other, setup, algebra));
      }
    }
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
    if (nextFrame < 0 || setup.nominalChip(nextFrame, slotStarts.last()) >= samples.endChip()) {
      return List.of();
    }
    heardUntil = Long.MAX_VALUE;
    List<Decoded> blocks = receive(nextFrame++);
    return heardUntil <= samples.endChip() ? blocks : List.of();
  }

  private List<Decoded> receive(long frame) {
    SoftFrame soft = setup.channel().allocation().includes(frame) ? demodulate(frame) : null;
    return decoder.decode(frame, soft).stream().map(this::label).toList();
  }

  private SoftFrame demodulate(long frame) {
    stations.forEach(station -> station.look(frame, slotStarts, samples));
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

  private void demodulateSlot(long frame, int slotStart, SoftFrame soft) {
    List<Source> sources = new ArrayList<>();
    for (Station station : stations) {
      List<PlannedCode> planned = station.codes(frame, slotStart);
      if (!planned.isEmpty()) {
        sources.add(new Source(station, planned, frame, algebra));
      }
    }
    List<Leads> leads = Leads.of(sources, setup.structure());
    for (int i = 0; i < sources.size(); i++) {
      sources.get(i).tune(leads.get(i).omega());
    }
    Source own = sources.get(0);
    long first = setup.nominalChip(frame, slotStart) - DecodeSetup.EARLIEST_CHIPS;
    new SlotReceiver(frame, read(first, own, leads.get(0)), sources, leads, algebra).receive();
    if (own.isHeard()) {
      for (PlannedCode code : own.planned.stream().filter(PlannedCode::wanted).toList()) {
        Symbols symbols = requireNonNull(own.symbols.get(code));
        symbols.copySoftBits(soft.bits());
        soft.evidence()[code.place()] = own.evidence.getOrDefault(code, SlotReceiver.UNHEARD);
        if (soft.evidence()[code.place()] > 0) {
          watcher.burst(setup, frame, symbols.levels());
        }
      }
      heardUntil = first + own.taps.strongest() + own.burst().end();
    }
  }

  private ComplexBuffer read(long firstChip, Source own, Leads leads) {
    int count = setup.structure().slotChips() + DELAYS;
    ComplexBuffer chips = samples.read(firstChip, 0, count, setup.tunedHz());
    double phase =
        samples.isOversampled()
            ? SamplingPhase.of(chips, own.reference(), leads.anchor(), algebra)
            : 0;
    return phase == 0 ? chips : samples.read(firstChip, phase, count, setup.tunedHz());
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
