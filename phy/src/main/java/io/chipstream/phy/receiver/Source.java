package io.chipstream.phy.receiver;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.SyncBurst;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One transmitter in one slot: what it is thought to send, and the channel that it comes through.
 *
 * <p>Chip n arrives at {@code n + delay} with the gain {@code taps[delay] + ramp[n] slopes[delay]},
 * turned by {@code omega} for each chip from the middle of the midamble.
 */
final class Source {
  final Station station;
  final List<PlannedCode> planned;
  final BurstType type;
  final Taps taps = new Taps();
  final Taps slopes = new Taps();

  /** Each chip's distance from the middle of the midamble. */
  final float[] ramp;

  /** The latest detection of each code. */
  final Map<PlannedCode, Symbols> symbols = new LinkedHashMap<>();

  /** The log-likelihood ratio that each code was sent; empty until the source is heard. */
  final Map<PlannedCode, Double> evidence = new HashMap<>();

  private final long frame;
  private final ChipAlgebra algebra;
  private final ComplexBuffer scrambling;
  private final ComplexBuffer sync;
  private List<PlannedCode> sending;
  private double omega;
  private ComplexBuffer pilots;
  private Reference reference;

  Source(Station station, List<PlannedCode> planned, long frame, ChipAlgebra algebra) {
    this.station = station;
    this.planned = planned;
    this.frame = frame;
    this.algebra = algebra;
    // Types 1 and 3 may share a slot, and differ only in the length of the second field.
    this.type =
        planned.stream()
            .map(code -> code.burst().type())
            .max(Comparator.comparingInt(t -> t.fieldChips(1)))
            .orElseThrow();
    int chips = station.cell().air().frame().slotChips();
    this.scrambling = station.cell().scrambling(frame, chips);
    this.ramp = new float[chips];
    for (int n = 0; n < chips; n++) {
      ramp[n] = (float) (n - middle());
    }
    this.sync = syncInSlot(chips);
    this.sending = planned;
    this.pilots = pilotsOf(planned);
    this.reference = referenceOf(pilots, midamble(), 0);
  }

  Span midamble() {
    return new Span(type.midambleStart(), type.midambleChips());
  }

  Span burst() {
    return new Span(0, type.fieldStart(1) + type.fieldChips(1));
  }

  /** The longest channel that keeps neighbouring midambles apart. */
  int window() {
    return station.cell().midambleShifts(planned.get(0).burst().slot(), type).window();
  }

  /** The shifts of the midambles that it may send. */
  Set<Integer> shifts() {
    return planned.stream().map(code -> code.shift(station.cell())).collect(Collectors.toSet());
  }

  boolean isHeard() {
    return !taps.isEmpty();
  }

  /** The power with which its data arrive. */
  double power() {
    return taps.power() * sending.stream().mapToDouble(PlannedCode::milliwatts).sum();
  }

  List<PlannedCode> sending() {
    return sending;
  }

  double omega() {
    return omega;
  }

  /** The chips against which its channel is fitted. */
  Reference reference() {
    return reference;
  }

  /** Starts afresh from the midambles of these codes. */
  void assumeSending(List<PlannedCode> codes) {
    sending = codes;
    pilots = pilotsOf(codes);
    reference = referenceOf(pilots, midamble(), 0);
    taps.clear();
    slopes.clear();
  }

  void tune(double newOmega) {
    omega = newOmega;
    reference = referenceOf(reference.chips(), reference.span(), reference.doubt());
  }

  /** From now on, fits the channel against the whole burst as last detected. */
  void trustSymbols() {
    ComplexBuffer chips = new ComplexBuffer(ramp.length);
    double doubt = 0;
    for (PlannedCode code : sending) {
      doubt += requireNonNull(symbols.get(code)).addExpectedRows(chips);
    }
    algebra.hadamard(chips);
    algebra.multiply(chips, scrambling);
    algebra.add(pilots, 1, chips, 0);
    reference = referenceOf(chips, burst(), doubt);
  }

  /** What multiplies its spread data: the scrambling code, turning at its frequency offset. */
  ComplexBuffer carrier() {
    return ChipAlgebra.turned(scrambling, burst(), omega, middle());
  }

  /** Takes its midambles and its SCH out of {@code received}. */
  void cancelPilots(ComplexBuffer received) {
    Span slot = new Span(0, ramp.length);
    cancel(referenceOf(pilots, slot, 0), received);
  }

  void cancel(Reference known, ComplexBuffer received) {
    taps.send(known.turned(), known.span(), -1, received, algebra);
    slopes.send(known.ramped(), known.span(), -1, received, algebra);
  }

  private Reference referenceOf(ComplexBuffer chips, Span span, double doubt) {
    return Reference.of(
        chips, span, doubt, ChipAlgebra.turned(chips, span, omega, middle()), ramp, algebra);
  }

  private ComplexBuffer pilotsOf(List<PlannedCode> codes) {
    ComplexBuffer chips = sync.copy();
    ComplexBuffer midambles = PlannedCode.midambles(station.cell(), type, codes, frame, algebra);
    algebra.add(midambles, 1, chips, type.midambleStart());
    return chips;
  }

  private ComplexBuffer syncInSlot(int slotChips) {
    ComplexBuffer chips = new ComplexBuffer(slotChips);
    double amplitude = Decibels.toAmplitude(station.cell().sync().powerDbm());
    for (SyncBurst burst : station.sync(frame)) {
      int start = burst.start() - planned.get(0).burst().start();
      if (start >= 0 && start + burst.chips().length() <= slotChips) {
        algebra.add(burst.chips(), amplitude, chips, start);
      }
    }
    return chips;
  }

  /** The middle of the midamble. */
  double middle() {
    return type.midambleStart() + (type.midambleChips() - 1) / 2.0;
  }
}
