package io.chipstream.engine.shard;

import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;

/**
 * What became of the blocks sent on a raw channel or a transport channel, at one receiver.
 *
 * @param blocksSent those that went on the air, fill included
 * @param blockErrors those of them that came back wrong, with a failed CRC, or not at all
 * @param blocksMissed those of the errors that did not come back at all
 * @param blocksInvented decoded blocks where none was sent
 * @param bitsCompared the bits of the sent blocks that came back
 * @param bitErrors how many of those were wrong
 * @param measures what else the run learnt of the channel; internal
 */
@Offered
public record Score(
    String receiver,
    String transmitter,
    String channel,
    long blocksSent,
    long blockErrors,
    long blocksMissed,
    long blocksInvented,
    long bitsCompared,
    long bitErrors,
    @Internal Measures measures) {
  @Internal
  public Score {}

  /** Not a number if no block was sent. */
  public double blockErrorRate() {
    return (double) blockErrors / blocksSent;
  }

  /** Not a number if no block came back. */
  public double bitErrorRate() {
    return (double) bitErrors / bitsCompared;
  }

  /** Of the detector's symbols against those sent, in dB. Not a number if none was heard. */
  public double detectedSinrDb() {
    return measures.symbols().sinrDb();
  }

  /** The counts of both, under the ids of this one. */
  public Score plus(Score more) {
    return new Score(
        receiver,
        transmitter,
        channel,
        blocksSent + more.blocksSent,
        blockErrors + more.blockErrors,
        blocksMissed + more.blocksMissed,
        blocksInvented + more.blocksInvented,
        bitsCompared + more.bitsCompared,
        bitErrors + more.bitErrors,
        measures.plus(more.measures));
  }
}
