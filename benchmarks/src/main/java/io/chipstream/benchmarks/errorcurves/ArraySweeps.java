package io.chipstream.benchmarks.errorcurves;

import io.chipstream.benchmarks.Chart;
import io.chipstream.benchmarks.Chart.Axis;
import io.chipstream.benchmarks.Chart.Style;
import java.util.List;

/** What arrays and transmit diversity gain, at 1.28 Mcps. */
final class ArraySweeps {
  private static final String UPLINK =
      """
      air_interface: tdd-1.28
      cells: [{id: cell, cell_parameter: 19}]
      terminals:
        - {id: phone, cell: cell, channels: [{id: user, slots: [1], codes: [1], spreading_factor: 8, service: rmc-12.2, fill: random}]}
      receivers:
        - {id: mast, samples: false, cell_search: false, noise_dbm: 0, array: {elements: %d}, decode: [phone/user]}
      links: [{from: phone, to: mast, delay_chips: 2, frequency_offset_hz: 200, arrival_deg: 20}]
      """;

  private static final String DOWNLINK =
      """
      air_interface: tdd-1.28
      cells:
        - id: cell
          cell_parameter: 19
          array: {elements: 2, spacing_wavelengths: 10}
          channels: [{id: user, slots: [4], codes: [1, 2], service: rmc-12.2, fill: random, %s}]
      receivers: [{id: phone, samples: false, cell_search: false, noise_dbm: 0, decode: [cell/user]}]
      links:
        - {from: cell, to: phone, delay_chips: 20, frequency_offset_hz: 200, profile: rayleigh, speed_kmh: 3,
           departure_deg: 0, departure_spread_deg: 35}
      """;

  private ArraySweeps() {}

  static Chart elements(int blocks) {
    System.out.println(
        "tdd-1.28, rmc-12.2 uplink, one static path: lost dtch blocks by Ec/N0 at one element in dB");
    Chart chart =
        new Chart(
            "rmc-12.2 on the uplink, in white noise",
            Axis.linear("Ec/N0 at one element, dB", -17, -4, 1),
            Sweeps.BLOCK_ERRORS);
    for (int doublings = 0; doublings <= 3; doublings++) {
      int elements = 1 << doublings;
      String name = elements + (elements == 1 ? " element" : " elements");
      Curve curve =
          Curve.measure(
              SweptLink.of("elements-" + elements, UPLINK.formatted(elements)),
              "%s:0.5:%s".formatted(-7.5 - 3 * doublings, -5.5 - 2.75 * doublings),
              blocks);
      Sweeps.print(name, curve);
      chart.add(name, doublings, Style.MEASURED, curve.rates());
    }
    return chart;
  }

  static Chart tstd(int blocks) {
    System.out.println(
        "tdd-1.28, rmc-12.2 downlink, flat fading at 3 km/h: lost dtch blocks by a code's mean Ec/N0 in dB");
    Chart chart =
        new Chart(
            "rmc-12.2 in flat fading at 3 km/h",
            Axis.linear("Mean Ec/N0 of a code, dB", -4, 16, 2),
            Sweeps.BLOCK_ERRORS);
    for (String keys : List.of("", "diversity: tstd")) {
      String name = keys.isEmpty() ? "One antenna" : "TSTD";
      Curve curve =
          Curve.measure(
              SweptLink.of(keys.isEmpty() ? "one-antenna" : "tstd", DOWNLINK.formatted(keys)),
              keys.isEmpty() ? "-4:3:17" : "-4:3:11",
              blocks);
      Sweeps.print(name, curve);
      chart.add(name, keys.isEmpty() ? 0 : 1, Style.MEASURED, curve.rates());
    }
    return chart;
  }
}
