package io.chipstream.scenario.spec;

import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.api.Offered;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The HS-DSCH of an HS-PDSCH.
 *
 * @param blockBits required without a service
 * @param modulation QPSK (the default) or 16QAM
 * @param softBits the receiver's buffer for each process; unlimited by default
 * @param processes 1 to 8; 4 by default
 * @param redundancyVersions one for each of up to 8 transmissions; by default just 0
 */
@Offered
public record HighSpeedSpec(
    Optional<Integer> blockBits,
    Optional<Modulation> modulation,
    Optional<Integer> softBits,
    Optional<Integer> processes,
    List<Integer> redundancyVersions) {
  /** Copies the lists. */
  public HighSpeedSpec {
    redundancyVersions = List.copyOf(redundancyVersions);
  }

  /** One with every key left out. */
  public static HighSpeedSpec defaults() {
    return Components.withOnly(HighSpeedSpec.class);
  }

  public HighSpeedSpec withBlockBits(int blockBits) {
    return Components.with(this, "blockBits", blockBits);
  }

  public HighSpeedSpec withModulation(Modulation modulation) {
    return Components.with(this, "modulation", modulation);
  }

  public HighSpeedSpec withSoftBits(int softBits) {
    return Components.with(this, "softBits", softBits);
  }

  public HighSpeedSpec withProcesses(int processes) {
    return Components.with(this, "processes", processes);
  }

  public HighSpeedSpec withRedundancyVersions(int... redundancyVersions) {
    return Components.with(
        this, "redundancyVersions", IntStream.of(redundancyVersions).boxed().toList());
  }
}
