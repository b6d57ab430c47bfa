package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.PilotCorrelator.DELAYS;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.SyncBurst;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Whitening;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A transmitter that has bursts in the decoded channel's slots, and what was lately seen of it.
 * Each beam of a cell comes through a channel of its own, and so counts as one. The receiver knows
 * which channels share a beam, as their midambles tell a terminal, and nothing of the weights.
 */
final class KnownTransmitter {
  /** The frequency offsets read from its midambles alone. */
  final Recent<Frequency> pilotFrequencies;

  /** The frequency offsets read from its whole bursts. */
  final Recent<FrequencyLikelihood> burstFrequencies;

  private final TransmitterSetup transmitter;

  /** Whether it has the beam of the sync. */
  private final boolean broadcasts;

  /** Another beam of its cell, which has looked for the sync before it does. */
  private final @Nullable KnownTransmitter sibling;

  private final DecodeSetup setup;
  private final ChipMath math;
  private final PilotCorrelator correlator;
  private final NavigableMap<Integer, List<PlannedCode>> codes;
  private final Recent<Survey> midambleSurveys;
  private final Recent<Survey> syncSurveys;
  private Survey survey = new Survey();
  private Survey syncSurvey = new Survey();

  /** The coarse timing from which the surveys' delays count. */
  private long surveyedLateChips;

  /** The coarse frequency from which all that was seen counts. */
  private double tunedHz;

  private final List<Beam> beams;

  private KnownTransmitter(
      TransmitterSetup transmitter,
      List<Beam> beams,
      @Nullable KnownTransmitter sibling,
      DecodeSetup setup,
      List<KnownTransmitter> earlier,
      ChipMath math) {
    // What was seen of it outlasts a change of its powers.
    KnownTransmitter same =
        earlier.stream()
            .filter(
                known ->
                    known.transmitter.id().equals(transmitter.id())
                        && known.cell().equals(transmitter.cell())
                        && known.beams.equals(beams))
            .findAny()
            .orElse(null);
    pilotFrequencies = same == null ? new Recent<>() : same.pilotFrequencies;
    burstFrequencies = same == null ? new Recent<>() : same.burstFrequencies;
    midambleSurveys = same == null ? new Recent<>() : same.midambleSurveys;
    syncSurveys = same == null ? new Recent<>() : same.syncSurveys;
    surveyedLateChips = same == null ? 0 : same.surveyedLateChips;
    tunedHz = same == null ? 0 : same.tunedHz;
    this.beams = beams;
    this.transmitter = transmitter;
    this.broadcasts = beams.equals(List.of(transmitter.broadcast()));
    this.sibling = sibling;
    this.setup = setup;
    this.math = math;
    this.correlator = new PilotCorrelator(setup.structure(), math);
    this.codes = PlannedCode.bySlot(transmitter, beams, setup);
  }

  /** Those that have bursts in some slots, the decoded channel's own first. */
  static List<KnownTransmitter> in(
      Set<Integer> slotStarts, DecodeSetup setup, List<KnownTransmitter> earlier, ChipMath math) {
    List<KnownTransmitter> known = new ArrayList<>();
    TransmitterSetup own = setup.transmitter();
    for (TransmitterSetup sender :
        Stream.concat(
                Stream.of(own),
                setup.sameCell().stream().filter(other -> !other.id().equals(own.id())))
            .toList()) {
      Stream<ChannelSetup> first =
          sender.id().equals(own.id()) ? Stream.of(setup.channel()) : Stream.empty();
      KnownTransmitter sibling = null;
      for (List<Beam> beams :
          Stream.concat(first, sender.channels().stream()).map(sender::beams).distinct().toList()) {
        if (!Collections.disjoint(PlannedCode.bySlot(sender, beams, setup).keySet(), slotStarts)) {
          sibling = new KnownTransmitter(sender, beams, sibling, setup, earlier, math);
          known.add(sibling);
        }
      }
    }
    return known;
  }

  /** One of another cell. Nothing is kept of it from slot to slot. */
  static KnownTransmitter of(
      Neighbours.Neighbour neighbour, long frame, DecodeSetup setup, ChipMath math) {
    return new KnownTransmitter(
        neighbour.transmitter().at(frame), neighbour.beams(), null, setup, List.of(), math);
  }

  CellSetup cell() {
    return transmitter.cell();
  }

  /** The bursts that it may send in the slot that starts at a chip of a frame. */
  List<PlannedCode> codes(long frame, int slotStart) {
    return codes.getOrDefault(slotStart, List.of()).stream()
        .filter(code -> code.allocation().includes(frame))
        .toList();
  }

  /** Its SCH or DwPCH, at 1 mW. */
  List<SyncBurst> sync(long frame) {
    return broadcasts ? syncOfCell(frame) : List.of();
  }

  private List<SyncBurst> syncOfCell(long frame) {
    return transmitter.sendsSync() && frame >= 0
        ? cell().air().sync().bursts(cell().codeGroup(), cell().sync(), frame)
        : List.of();
  }

  /** All its pilots over the recent frames. */
  Survey survey() {
    return survey;
  }

  /** The part of {@link #survey} that its sync makes up. */
  Survey syncSurvey() {
    return syncSurvey;
  }

  /** Looks for its pilots, up to the last of the decoded channel's slots in a frame. */
  void look(long frame, NavigableSet<Integer> slotStarts, SampleHistory samples) {
    long lateChips = setup.acquisition().lateChips(frame);
    if (lateChips != surveyedLateChips) {
      surveyedLateChips = lateChips;
      midambleSurveys.clear();
      syncSurveys.clear();
    }
    if (setup.acquisition().tunedHzAt(frame) != tunedHz) {
      tunedHz = setup.acquisition().tunedHzAt(frame);
      Stream.of(pilotFrequencies, burstFrequencies, midambleSurveys, syncSurveys)
          .forEach(Recent::clear);
    }
    int end = slotStarts.last() + setup.structure().slotChips();
    Survey midambles = new Survey();
    for (int slotStart : surveyedSlots(slotStarts)) {
      long latest = slotStart < end ? frame : frame - 1;
      List<PlannedCode> planned = codes(latest, slotStart);
      if (!planned.isEmpty()) {
        BurstType type = planned.get(0).burst().type();
        ComplexBuffer pilot = PlannedCode.midambles(cell(), type, planned, latest, math);
        add(midambles, frame, latest, slotStart + type.midambleStart(), pilot, samples);
      }
    }
    Survey sync = new Survey();
    for (long sent = frame - 1; sent <= frame && sibling == null; sent++) {
      for (SyncBurst burst : syncOfCell(sent)) {
        if ((burst.start() < end) == (sent == frame)) {
          add(sync, frame, sent, burst.start(), burst.chips(), samples);
        }
      }
    }
    midambleSurveys.add(frame, midambles);
    syncSurveys.add(frame, sync);
    List<Survey> recent = syncSurveys.upTo(frame);
    syncSurvey = sibling == null ? Survey.sum(recent, math) : sibling.syncSurvey;
    List<Survey> all = new ArrayList<>(midambleSurveys.upTo(frame));
    all.add(syncSurvey);
    survey = Survey.sum(all, math);
  }

  /** A cell's paths are the same in every slot, so its beacon's and one more are enough. */
  private Set<Integer> surveyedSlots(NavigableSet<Integer> slotStarts) {
    if (!transmitter.baseStation() || !broadcasts) {
      return slotStarts;
    }
    int beacon = setup.structure().slotStart(0, cell().beaconSlot());
    return new TreeSet<>(List.of(beacon, slotStarts.first()));
  }

  private void add(
      Survey to, long frame, long sentFrame, int chip, ComplexBuffer pilot, SampleHistory samples) {
    int sent = (int) (sentFrame - frame) * setup.structure().chips() + chip;
    long first = setup.expectedChip(frame, sent) - Acquisition.EARLIEST_CHIPS;
    List<ComplexBuffer> elements = samples.read(first, 0, pilot.length() + DELAYS, tunedHz);
    for (ComplexBuffer axis : Whitening.levelled(elements, math)) {
      to.add(axis, pilot, correlator);
    }
  }
}
