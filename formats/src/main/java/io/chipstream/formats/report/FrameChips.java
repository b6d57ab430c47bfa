package io.chipstream.formats.report;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.MatchedFilter;
import io.chipstream.phy.dsp.Pulse;
import io.chipstream.scenario.Arrival;
import io.chipstream.scenario.Scenario;
import java.io.IOException;
import java.util.Optional;

/**
 * One frame through the matched filter, at the chip instants of the strongest link.
 *
 * @param timedBy that link; empty if no transmitter is on, and the receiver's own timing serves
 * @param frame the frame's number at the transmitter
 */
record FrameChips(ComplexBuffer chips, Optional<Arrival> timedBy, long frame) {

  static FrameChips read(Scenario scenario, Stretch recording, long receiverFrame)
      throws IOException {
    Optional<Arrival> strongest =
        Direction.strongestFirst(scenario, recording.receiver(), receiverFrame).stream()
            .filter(arrival -> arrival.from().isOn(arrival.sentFrame(receiverFrame)))
            .findFirst();
    long frame = strongest.map(arrival -> arrival.sentFrame(receiverFrame)).orElse(receiverFrame);
    double delay = strongest.map(Arrival::delayChips).orElse(0.0);
    long firstChip = frame * recording.structure().chips() + Math.round(delay);
    return new FrameChips(
        filter(recording, firstChip, delay - Math.round(delay)), strongest, frame);
  }

  private static ComplexBuffer filter(Stretch recording, long firstChip, double fraction)
      throws IOException {
    int perChip = recording.samplesPerChip();
    int reach = Pulse.REACH * perChip;
    ComplexBuffer samples =
        recording.read(firstChip * perChip - reach, recording.frameSamples() + 2 * reach);
    return MatchedFilter.of(perChip, Pulse.REACH).apply(samples, fraction, 0, new ChipMath());
  }

  /** The mean power of some of the chips, in milliwatts. */
  double power(int start, int count) {
    double energy = 0;
    for (int n = start; n < start + count; n++) {
      energy += (double) chips.re()[n] * chips.re()[n] + (double) chips.im()[n] * chips.im()[n];
    }
    return energy / count;
  }
}
