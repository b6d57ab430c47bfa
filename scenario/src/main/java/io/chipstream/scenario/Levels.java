package io.chipstream.scenario;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.Allocation;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.dsp.ReceiverFilter;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterChanges;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * The power of a decoded channel, and of all that arrives with it, as the scenario implies them:
 * means over fading, over the run and over the chips of the channel's bursts. One thread uses it.
 */
public final class Levels {
  /** A longer run in which something changes is judged by this many of its frames. */
  private static final int MOST_FRAMES = 64;

  /** Steps of this share of the run spread evenly, and fall in with no allocation's period. */
  private static final double GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

  /** By this frame all is on the air in a network that never changes. */
  private static final int STEADY_FRAME = 4;

  /**
   * Milliwatts at one element. {@code interference} is not a number beside a stream, or a recording
   * that the receiver's filter cuts.
   *
   * @param signal of the channel's own codes; 0 if it is never on the air
   * @param ownCell of the other codes of its cell
   * @param interference of other cells, their terminals and emitters
   * @param codes how many it has in a slot, as a mean
   */
  public record Heard(
      double signal, double ownCell, double interference, double noise, double codes) {
    /** The mean of those that were on the air. */
    public static Heard mean(List<Heard> all) {
      List<Heard> on = all.stream().filter(each -> each.signal > 0).toList();
      List<Heard> some = on.isEmpty() ? all : on;
      ToDoubleFunction<ToDoubleFunction<Heard>> mean =
          part -> some.stream().mapToDouble(part).average().orElseThrow();
      return new Heard(
          mean.applyAsDouble(Heard::signal),
          mean.applyAsDouble(Heard::ownCell),
          mean.applyAsDouble(Heard::interference),
          mean.applyAsDouble(Heard::noise),
          all.get(0).codes);
    }

    public double sinrDb() {
      return Decibels.fromPower(signal / (interference + noise));
    }
  }

  private final Scenario scenario;
  private final long firstFrame;
  private final long endFrame;
  private final ToDoubleFunction<String> busy;
  private final int frameChips;
  private final ReceiverFilter matched;
  private final Map<Double, Double> carrierShares = new HashMap<>();
  private final Map<String, Sender> senders = new HashMap<>();

  /** What is the same of a transmitter in every frame, by channel. */
  private record Sender(List<Airtime> channels, double[] duties, Airtime sync, boolean isSteady) {}

  /**
   * Judges some frames of a scenario that shows its events in them.
   *
   * @param busy by {@code TRANSMITTER/CHANNEL}, the share of the run in which a raw or transport
   *     channel had blocks
   */
  public Levels(Scenario scenario, long firstFrame, long endFrame, ToDoubleFunction<String> busy) {
    this.scenario = scenario;
    this.firstFrame = firstFrame;
    this.endFrame = endFrame;
    this.busy = busy;
    frameChips = scenario.air().frame().chips();
    matched = new ReceiverFilter(1, scenario.air().frame().chipRateHz());
  }

  public Heard of(Receiver receiver, DecodeSetup setup) {
    return of(receiver, setup, new HashMap<>());
  }

  /** Also gives the interference by the ids of its transmitter and channel, or by one id. */
  Heard of(Receiver receiver, DecodeSetup setup, Map<List<String>, Double> interferers) {
    String own = setup.transmitter().id();
    int place = setup.transmitter().channels().indexOf(setup.channel());
    List<Airtime.Slot> slots = sender(setup.transmitter()).channels.get(place).slots();
    long[] frames = isSteady(receiver, setup) ? new long[] {STEADY_FRAME} : frames(setup);
    double weight = 1.0 / (frames.length * slots.size());
    Map<List<String>, Double> ownCell = new LinkedHashMap<>();
    double noise = 0;
    for (long frame : frames) {
      noise += Decibels.toPower(receiver.radio().noiseDbmAt(frame)) / frames.length;
      Set<String> sameCell =
          setup.at(frame).sameCell().stream().map(TransmitterSetup::id).collect(Collectors.toSet());
      List<Arrival> arrivals = Arrival.all(scenario, receiver, frame);
      Optional<Arrival> wanted = arrivals.stream().filter(a -> a.from().id().equals(own)).findAny();
      double delayChips = wanted.map(Arrival::delayChips).orElse(setup.acquisition().cellChips());
      double shiftHz = wanted.map(Arrival::shiftHz).orElse(0.0);
      addEmitters(receiver, shiftHz, frame, 1.0 / frames.length, interferers);
      for (Arrival other : arrivals) {
        boolean onCarrier = other.shiftHz() == shiftHz;
        double share =
            onCarrier
                ? (receiver.radio().samplesPerChip() == 1 ? other.sampledShare() : 1)
                : carrierShares.computeIfAbsent(other.shiftHz() - shiftHz, matched::shareOfCarrier);
        if (share > 0) {
          add(
              slots,
              other,
              other.delayChips() - delayChips,
              weight * share,
              other.from().id().equals(own) ? place : -1,
              sameCell.contains(other.from().id()) ? ownCell : interferers);
        }
      }
    }
    Double signal = ownCell.remove(List.of(own, setup.channel().id()));
    return new Heard(
        signal == null ? 0 : signal,
        sum(ownCell),
        sum(interferers),
        noise,
        slots.stream().mapToInt(Airtime.Slot::codes).average().orElse(0));
  }

  private static double sum(Map<List<String>, Double> parts) {
    return parts.values().stream().mapToDouble(milliwatts -> milliwatts).sorted().sum();
  }

  /** Adds what an arrival brings during some slots, when its frames come {@code lag} late. */
  private void add(
      List<Airtime.Slot> slots,
      Arrival arrival,
      double lag,
      double weight,
      int wanted,
      Map<List<String>, Double> parts) {
    TransmitterSetup from = arrival.from();
    Sender sender = sender(from);
    Map<Beam, Double> gains = new HashMap<>();
    for (long later = (long) Math.floor(-lag / frameChips); later < 1 - lag / frameChips; later++) {
      long frame = arrival.frame() + later;
      double frameLag = lag + (double) later * frameChips;
      if (frame < 0 || !from.isOn(frame)) {
        continue;
      }
      for (int place = 0; place < from.channels().size(); place++) {
        ChannelSetup channel = from.channels().get(place);
        double duty = place == wanted ? 1 : sender.duties[place];
        if (duty > 0 && channel.allocation().includes(frame) && from.isOn(channel, frame)) {
          double heard =
              during(
                  slots,
                  sender.channels.get(place),
                  frameLag,
                  subframe ->
                      gains.computeIfAbsent(
                          from.beam(channel, subframe), beam -> arrival.gain(List.of(beam))));
          if (heard > 0) {
            parts.merge(
                List.of(from.id(), channel.id()),
                weight
                    * duty
                    * heard
                    * Decibels.toPower(from.at(channel, frame).physical().powerDbm()),
                Double::sum);
          }
        }
      }
      double sync =
          during(slots, sender.sync, frameLag, subframe -> arrival.gain(List.of(from.broadcast())));
      if (sync > 0) {
        parts.merge(
            List.of(from.id()),
            weight * sync * Decibels.toPower(from.cell().sync().powerDbm()),
            Double::sum);
      }
    }
  }

  /** The sum over some slots of the codes that cover each, times their gain in that sub-frame. */
  private static double during(
      List<Airtime.Slot> slots, Airtime sent, double lag, IntToDoubleFunction gain) {
    double sum = 0;
    for (Airtime.Slot other : sent.slots()) {
      double covered = 0;
      for (Airtime.Slot slot : slots) {
        covered += slot.coveredBy(other, lag);
      }
      sum += covered == 0 ? 0 : covered * other.codes() * gain.applyAsDouble(other.subframe());
    }
    return sum;
  }

  /** Adds the emitters, as they are behind the filter that is matched to a carrier. */
  private void addEmitters(
      Receiver receiver,
      double shiftHz,
      long frame,
      double weight,
      Map<List<String>, Double> parts) {
    for (List<Link> pair : PairGain.pairs(receiver.radio().links()).values()) {
      EmitterSetup emitter = scenario.emitter(pair.get(0).transmitter()).orElse(null);
      double apartHz = pair.get(0).shiftHz() - shiftHz;
      if (emitter != null
          && frame >= emitter.startFrame()
          && emitter.isOn(frame)
          && !matched.removes(apartHz, emitter.halfWidthHz())) {
        parts.merge(
            List.of(emitter.id()),
            weight
                * Decibels.toPower(PairGain.db(pair, frame) + emitter.signal().powerDbm())
                * emitter.shareThrough(matched, apartHz),
            Double::sum);
      }
    }
  }

  private Sender sender(TransmitterSetup from) {
    return senders.computeIfAbsent(
        from.id(),
        id ->
            new Sender(
                from.channels().stream().map(channel -> Airtime.of(channel, from.cell())).toList(),
                from.channels().stream().mapToDouble(channel -> duty(from, channel)).toArray(),
                from.sendsSync() ? Airtime.ofSync(from.cell()) : new Airtime(List.of()),
                from.changes().equals(TransmitterChanges.NONE)
                    && from.ports().beams().stream().noneMatch(Beam::moves)
                    && from.channels().stream()
                        .allMatch(channel -> channel.allocation().equals(Allocation.ALWAYS))));
  }

  /** The share of its frames in which a channel sends. */
  private double duty(TransmitterSetup from, ChannelSetup channel) {
    if (channel.fill() != Fill.NONE
        || channel.kind() == ChannelKind.PICH
        || (channel.payload() instanceof CodedPayload coded
            && coded.idle() == CodedPayload.Idle.SPECIAL_BURSTS)) {
      return 1;
    }
    double used =
        channel.formats(from.cell()).stream()
            .mapToDouble(format -> busy.applyAsDouble(from.id() + "/" + format.id()))
            .max()
            .orElse(0);
    return used == 0
        ? 0
        : Math.min(
            1,
            used
                * (endFrame - firstFrame)
                / Math.max(1, channel.allocation().framesIn(firstFrame, endFrame)));
  }

  /** Whether one frame is as good as any other. */
  private boolean isSteady(Receiver receiver, DecodeSetup setup) {
    ReceiverSetup radio = receiver.radio();
    return sender(setup.transmitter()).isSteady
        && radio.faults().clockPpm() == 0
        && radio.noiseChanges().isEmpty()
        && radio.links().stream()
            .allMatch(
                link ->
                    link.course() instanceof Course.Fixed
                        && link.place() == 0
                        && link.trace().isEmpty()
                        && link.maxDelayChips() < (STEADY_FRAME - 1) * frameChips
                        && scenario
                            .transmitter(link.transmitter())
                            .map(from -> sender(from).isSteady)
                            .or(
                                () ->
                                    scenario
                                        .emitter(link.transmitter())
                                        .map(e -> e.startFrame() == 0 && e.enabled().isEmpty()))
                            .orElseThrow());
  }

  /** Frames in which the channel is on the air, from all over the run. */
  private long[] frames(DecodeSetup setup) {
    Allocation allocation = setup.channel().allocation();
    long first = Math.max(firstFrame, allocation.startFrame());
    long length =
        Math.min(endFrame - first, allocation.durationFrames() - (first - allocation.startFrame()));
    // A channel may have one frame in a long period, so many more are tried than are kept.
    long tried = (long) MOST_FRAMES * Math.max(8, 2 * allocation.period());
    return LongStream.range(0, length > 0 ? tried : 0)
        .map(i -> first + (long) (i * GOLDEN_STEP % 1 * length))
        .distinct()
        .filter(f -> allocation.includes(f) && setup.transmitter().isOn(setup.channel(), f))
        .limit(MOST_FRAMES)
        .toArray();
  }
}
