package io.chipstream.benchmarks.errorcurves;

import io.chipstream.phy.Decibels;
import java.util.stream.IntStream;

/**
 * A channel from slot 3 and code 1 of a cell, which sends 0 dBm in the slot.
 *
 * @param keys the channel's further keys, each followed by a comma
 * @param shareDb its share of Ior, the cell's power in the slot; the next code carries the rest
 */
record Downlink(String air, int codes, int slots, String keys, double shareDb) {
  /** No oscillator is exact, so the receiver always has an offset to find. */
  private static final int FREQUENCY_OFFSET_HZ = 200;

  /** The cell over a profile. The noise is 0 dBm too, so the link's gain is Ior/Ioc. */
  SweptLink over(String profile, String name) {
    String slotList = run(3, slots);
    String rest =
        shareDb == 0
            ? ""
            : ", {id: rest, slots: %s, codes: [%s], fill: random, power_dbm: %.2f}"
                .formatted(slotList, codes + 1, Decibels.fromPower(1 - Decibels.toPower(shareDb)));
    return SweptLink.of(
        name,
        """
        air_interface: %s
        cells:
          - id: cell
            cell_parameter: 19
            channels: [{id: user, %s slots: %s, codes: %s, power_dbm: %.2f, fill: random}%s]
        receivers:
          - {id: probe, cell_search: false, noise_dbm: 0, decode: [cell/user]}
        links:
          - {from: cell, to: probe, profile: %s, delay_chips: 20, frequency_offset_hz: %s}
        """
            .formatted(
                air,
                keys,
                slotList,
                run(1, codes),
                shareDb - Decibels.fromPower(codes),
                rest,
                profile,
                FREQUENCY_OFFSET_HZ));
  }

  private static String run(int first, int count) {
    return IntStream.range(first, first + count).boxed().toList().toString();
  }
}
