package io.chipstream.tests.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.chipstream.formats.folder.RunFolder;
import io.chipstream.formats.report.Report;
import io.chipstream.schemas.avro.ChannelScore;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.RunTotals;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the report says of links and errors, from scenarios and scores written here. */
class ErrorFiguresTest {
  @TempDir Path folder;

  private JsonNode report(String scenario, List<ChannelScore> scores) throws IOException {
    for (String name :
        List.of(RunFolder.CELL_SEARCH, RunFolder.TRUTH, RunFolder.DECODED, RunFolder.REJECTED)) {
      Files.writeString(folder.resolve(name), "");
    }
    RunTotals totals = new RunTotals(0L, Map.of(), 0L, 0L, Map.of(), scores, "scalar", 0L);
    String text = "air_interface: tdd-1.28\n" + scenario;
    Report.write(folder, new RunEvent("run", "finished", text, 0L, 32L, totals));
    return Pages.figures(folder);
  }

  private static ChannelScore score(String receiver, String channel, long sent, long wrong) {
    return new ChannelScore(receiver, "home", channel, sent, wrong, 0L, 0L, 100 * sent, wrong);
  }

  /** The code is 30 dB over the noise, and each of the neighbour's 10 dB under the code. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0     | slots: 4, codes: [1, 2], fill: pn9                                      | 0.2
          0     | slots: 5, codes: [1, 2], fill: pn9                                      | 0
          0     | slots: 4, codes: [1, 2]                                                 | 0
          424   | slots: 4, codes: [1, 2], fill: pn9                                      | 0.1
          5536  | slots: 5, codes: [1, 2], fill: pn9                                      | 0.2
          0     | slots: 4, codes: [1, 2], fill: pn9, allocation: {duration_frames: 8}    | 0.05
          """)
  void sinrCountsWhatOtherCellsSendDuringTheBursts(int offset, String load, double share)
      throws IOException {
    String scenario =
        """
        cells:
          - id: home
            cell_parameter: 1
            channels:
              - {id: user, slots: 4, codes: 1, fill: pn9}
              - {id: other, slots: 4, codes: [2, 3], fill: pn9}
          - {id: next, cell_parameter: 9, offset_chips: %s, channels: [{id: load, %s}]}
        receivers: [{id: r, samples: false, noise_dbm: -100, decode: [home/user]}]
        links: [{from: home, to: r, gain_db: -70}, {from: next, to: r, gain_db: -80}]
        """
            .formatted(offset, load);
    JsonNode channel = report(scenario, List.of()).at("/receivers/0/channels/0");
    assertThat(channel.path("ec_n0_db").asDouble()).isEqualTo(30);
    assertThat(channel.path("sinr_db").asDouble())
        .isCloseTo(-10 * Math.log10(0.001 + share), within(0.1));
  }

  @Test
  void theRatiosAddAPairsLinksAsAmplitudes() throws IOException {
    String scenario =
        """
        cells: [{id: home, cell_parameter: 1}]
        receivers: [{id: r, samples: false, noise_dbm: -100, decode: [home/beacon]}]
        links:
          - {from: home, to: r, gain_db: -70}
          - {from: home, to: r, gain_db: -76.02, phase_deg: 180}
        """;
    JsonNode channel = report(scenario, List.of()).at("/receivers/0/channels/0");
    assertThat(channel.path("ec_n0_db").asDouble()).isEqualTo(24);
    assertThat(channel.path("sinr_db").asDouble()).as("of its two codes").isEqualTo(27);
  }

  @Test
  void aCollisionInRandomAccessIsOfTheOwnCell() throws IOException {
    String scenario =
        """
        cells: [{id: home, cell_parameter: 1}]
        terminals:
          - {id: a, cell: home, channels: [&c {id: c, kind: prach, slots: 2, codes: 8, fill: pn9}]}
          - {id: b, cell: home, channels: [*c]}
        receivers: [{id: r, samples: false, noise_dbm: -90, decode: [a/c]}]
        links: [{from: a, to: r, gain_db: -70}, {from: b, to: r, gain_db: -73}]
        """;
    assertThat(report(scenario, List.of()).at("/receivers/0/channels/0/sinr_db").asDouble())
        .isEqualTo(20);
    assertThat(folder.resolve(RunFolder.CHANNELS))
        .content()
        .contains("-70.00,-73.00,,-90.00,20.00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          position_m: [0, 0], decode: [phone/call]              | phone
          position_m: [0, 0], decode: [phone/call, home/beacon] | phone
          position_m: [0, 0]                                    | phone
          position_m: [20, 0], decode: [phone/call]             | phone
          position_m: [20, 0]                                   | home
          position_m: [0, 0], decode: [home/beacon]             | home
          position_m: [900, 0], decode: [home/beacon]           | home
          position_m: [900, 0]                                  | home
          """)
  void aStationsOwnTransmitterIsNotItsStrongestLink(String receiver, String strongest)
      throws IOException {
    String scenario =
        """
        cells: [{id: home, cell_parameter: 1, position_m: [0, 0]}]
        terminals:
          - {id: phone, cell: home, position_m: [900, 0], channels: [{id: call, slots: 1, codes: 1}]}
        receivers: [{id: r, samples: false, %s}]
        propagation: {path_loss: macro}
        """
            .formatted(receiver);
    assertThat(report(scenario, List.of()).at("/receivers/0/links/0/from").asText())
        .isEqualTo(strongest);
  }

  @Test
  void thePageDrawsEveryChannelUnjoinedAndPoolsNoRates() throws Exception {
    StringBuilder channels = new StringBuilder();
    StringBuilder receivers = new StringBuilder("receivers:\n");
    StringBuilder links = new StringBuilder("links:\n");
    List<String> names = new ArrayList<>();
    List<ChannelScore> scores = new ArrayList<>();
    for (int user = 1; user <= 4; user++) {
      channels.append(
          "  - {id: u%s, slots: 4, codes: [%s, %s], service: rmc-12.2, fill: pn9}\n"
              .formatted(user, 2 * user - 1, 2 * user));
      names.add("home/u" + user);
    }
    for (int n = 1; n <= 3; n++) {
      receivers.append(
          "- {id: r%s, samples: false, noise_dbm: %s, decode: %s}\n".formatted(n, n, names));
      links.append("- {from: home, to: r%s}\n".formatted(n));
      for (int user = 1; user <= 4; user++) {
        scores.add(score("r" + n, "u" + user + "-dtch", 100, user == 2 ? 30 : user - 1));
        scores.add(score("r" + n, "u" + user + "-dcch", user == 4 ? 0 : 50, user == 4 ? 0 : 1));
      }
    }
    report(
        "cells:\n- id: home\n  cell_parameter: 1\n  channels:\n" + channels + receivers + links,
        scores);

    String page = Pages.show(folder, "r1");

    String network =
        page.substring(page.indexOf("id=\"network\""), page.indexOf("id=\"receiver\""));
    assertThat(network).contains(">0.300<", "<bdi>home/u2-dtch</bdi>");
    String sweep = page.substring(page.indexOf("id=\"sweep\""), page.indexOf("id=\"rejected\""));
    assertThat(sweep).contains("SINR (dB)", "21 of 24 are drawn", "with no blocks: 3.");
    assertThat(Pattern.compile("<circle").matcher(sweep).results()).hasSize(21);
    // The only lines are the upright bars.
    assertThat(Pattern.compile("d=\"M([\\d.]+) [-\\d.]+h0L([\\d.]+) ").matcher(sweep).results())
        .hasSize(18)
        .allMatch(line -> line.group(1).equals(line.group(2)));
    List<Double> clean = heights(sweep, "0 of 100");
    assertThat(clean).hasSize(3);
    assertThat(Collections.min(clean)).isGreaterThan(Collections.max(heights(sweep, "[1-9].*?")));
  }

  /** How far down the chart the points with such a count of wrong blocks lie. */
  private static List<Double> heights(String chart, String count) {
    return Pattern.compile("cy=\"([\\d.]+)\"[^>]*><title>[^:]*: " + count + " blocks wrong")
        .matcher(chart)
        .results()
        .map(point -> Double.valueOf(point.group(1)))
        .toList();
  }
}
