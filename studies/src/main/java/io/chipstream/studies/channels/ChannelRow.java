package io.chipstream.studies.channels;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.scenario.Levels;
import io.chipstream.scenario.geometry.Position;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One raw or transport channel at one receiver, in one run.
 *
 * @param place where its user starts: the terminal in the uplink, else the receiver
 * @param transmissions of a high-speed channel, the sub-frames that its blocks needed; else 0
 */
public record ChannelRow(
    String receiver,
    String transmitter,
    String channel,
    boolean uplink,
    int blockBits,
    @Nullable Position place,
    Levels.Heard heard,
    double detectedSinrDb,
    ErrorRate errors,
    double bitErrorRate,
    long transmissions) {

  public Optional<Position> position() {
    return Optional.ofNullable(place);
  }

  /** The id of its user's end. */
  public String user() {
    return uplink ? transmitter : receiver;
  }

  /** Not a number unless it is a high-speed channel with blocks; nor is the next. */
  public double meanTransmissions() {
    return transmissions == 0 ? Double.NaN : (double) transmissions / errors.blocks();
  }

  /** What it would have carried if each good block had ended its retransmissions. */
  public double throughputKbps() {
    double subframeMs =
        1000.0 / FrameStructure.FRAMES_PER_SECOND / FrameStructure.LOW_RATE.subframes();
    return (1 - errors.rate()) * blockBits / meanTransmissions() / subframeMs;
  }
}
