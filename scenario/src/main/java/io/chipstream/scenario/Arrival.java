package io.chipstream.scenario;

import io.chipstream.phy.Decibels;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.antenna.Ports;
import io.chipstream.phy.dsp.Pulse;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.phy.propagation.ReceiverFaults;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A transmitter's links together, in the middle of one of their receiver's frames, before fading.
 *
 * @param delayChips of its strongest path, by the receiver's clock
 * @param shiftHz its carrier less the receiver's
 */
public record Arrival(
    TransmitterSetup from,
    double gainDb,
    double delayChips,
    double shiftHz,
    List<Link> pair,
    long frame) {

  /** Those of all the cells and terminals that reach a receiver. */
  public static List<Arrival> all(Scenario scenario, Receiver receiver, long frame) {
    return all(scenario::transmitter, receiver.radio(), frame);
  }

  static List<Arrival> all(
      Function<String, Optional<TransmitterSetup>> senders, ReceiverSetup radio, long frame) {
    return PairGain.pairs(radio.links()).values().stream()
        .flatMap(
            pair ->
                senders
                    .apply(pair.get(0).transmitter())
                    .map(from -> of(from, radio.faults(), pair, frame))
                    .stream())
        .filter(arrival -> Double.isFinite(arrival.gainDb))
        .toList();
  }

  private static Arrival of(
      TransmitterSetup from, ReceiverFaults faults, List<Link> pair, long frame) {
    Link link = Collections.max(pair, Comparator.comparingDouble(l -> PairGain.db(l, frame)));
    double leadFrames = faults.clockLead(frame + 0.5);
    double trueFrames = frame + 0.5 - leadFrames;
    Course.Point point =
        Outline.of(link).course().at(trueFrames / FrameStructure.FRAMES_PER_SECOND);
    RadioPath path = Collections.max(link.paths(), Comparator.comparingDouble(RadioPath::powerDb));
    double othersDb = PairGain.db(pair, frame) - PairGain.db(link, frame);
    return new Arrival(
        from,
        point.gainDb() + link.course().gainStepDb((long) trueFrames) + othersDb,
        point.delayChips() + path.delayChips() + leadFrames * from.cell().air().frame().chips(),
        link.shiftHz(),
        pair,
        frame);
  }

  /** The share of its power that one sample a chip holds: a path between two chips loses some. */
  double sampledShare() {
    Link link = Collections.max(pair, Comparator.comparingDouble(l -> PairGain.db(l, frame)));
    double[] shares = link.shares();
    double strongest =
        Collections.max(link.paths(), Comparator.comparingDouble(RadioPath::powerDb)).delayChips();
    double lost = 0;
    for (int i = 0; i < shares.length; i++) {
      double late = delayChips - strongest + link.paths().get(i).delayChips();
      lost += shares[i] * (1 - StrictMath.cos(2 * Math.PI * late));
    }
    return 1 - Pulse.ROLL_OFF / 4 * lost;
  }

  /** The gain in power of beams that take turns. {@link #gainDb} is that of element 0. */
  public double gain(List<Beam> beams) {
    return Decibels.toPower(gainDb)
        * (beams.equals(Ports.ONE.beams())
            ? 1
            : PairGain.mean(pair, frame, beams) / PairGain.mean(pair, frame, Ports.ONE.beams()));
  }

  /** The transmitter's frame that arrives most nearly in step with one of the receiver's. */
  public long sentFrame(long receiverFrame) {
    return Math.max(0, receiverFrame - Math.round(delayChips / from.cell().air().frame().chips()));
  }
}
