package io.chipstream.benchmarks.errorcurves;

import io.chipstream.phy.Decibels;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.ScenarioReader;
import java.util.stream.IntStream;

/**
 * A channel from slot 3 and code 1 of a cell, with each code at 0 dBm.
 *
 * @param keys the channel's further keys, each followed by a comma
 * @param shareDb its share of Ior, the cell's power in the slot; the next code carries the rest
 */
record Downlink(String air, int codes, int slots, String keys, double shareDb) {
  /** No oscillator is exact, so the receiver always has an offset to find. */
  private static final int FREQUENCY_OFFSET_HZ = 200;

  /** The scenario in which the cell is heard over a profile at {@code iorIocDb} above the noise. */
  Scenario scenario(String profile, double iorIocDb) {
    double iorDbm = Decibels.fromPower(codes) - shareDb;
    String slotList = run(3, slots);
    String rest =
        shareDb == 0
            ? ""
            : ", {id: rest, slots: %s, codes: [%s], fill: random, power_dbm: %s}"
                .formatted(
                    slotList, codes + 1, Decibels.fromPower(Decibels.toPower(iorDbm) - codes));
    return ScenarioReader.parse(
        """
        air_interface: %s
        cells:
          - id: cell
            cell_parameter: 19
            channels: [{id: user, %s slots: %s, codes: %s}%s]
        receivers:
          - {id: probe, cell_search: false, noise_dbm: %s, decode: [cell/user]}
        links:
          - {from: cell, to: probe, profile: %s, delay_chips: 20, frequency_offset_hz: %s}
        """
            .formatted(
                air,
                keys,
                slotList,
                run(1, codes),
                rest,
                iorDbm - iorIocDb,
                profile,
                FREQUENCY_OFFSET_HZ));
  }

  private static String run(int first, int count) {
    return IntStream.range(first, first + count).boxed().toList().toString();
  }
}
