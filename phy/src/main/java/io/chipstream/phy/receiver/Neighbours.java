package io.chipstream.phy.receiver;

import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.List;
import java.util.Map;

/**
 * What a receiver knows of the other cells on its carrier, as after a cell search and from the
 * network's neighbour list: their set-up, their coarse timing, and which are the strongest.
 */
public interface Neighbours {
  /** Every other cell counts as noise. */
  Neighbours NONE = (setup, frame) -> Map.of();

  /**
   * The channels of one transmitter that share some beams.
   *
   * @param lateChips how long after the decoded channel's strongest path its own comes
   * @param offsetHz its frequency less the decoded channel's
   */
  record Neighbour(
      TransmitterSetup transmitter, List<Beam> beams, int lateChips, double offsetHz) {}

  /** By the chip at which a slot of the decoded channel starts, those worth detecting in it. */
  Map<Integer, List<Neighbour>> strongest(DecodeSetup setup, long frame);
}
