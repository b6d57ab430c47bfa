package io.chipstream.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.phy.air.CodeTable;
import io.chipstream.phy.air.CodeTables;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every key either has its effect, or is named with what would give it one. */
class IdleKeysTest {
  private static final String BASE =
      """
      air_interface: tdd-1.28
      frames: 40
      cells:
        - {id: c, cell_parameter: 1, channels: [{id: d, slots: 4, codes: 1}]}
      receivers: [{id: r, noise_dbm: -100}]
      links: [{from: c, to: r, gain_db: -70}]
      """;

  private static final String PLACED =
      "links=; cells.c.position_m=[0, 0]; receivers.r.position_m=[500, 0]; propagation={}";
  private static final String ARRAY = "cells.c.array.elements=2";
  private static final String BEAM = "cells.c.channels.d.beam.azimuth_deg=5";
  private static final String TRACKED = PLACED + "; receivers.r.position_m=; receivers.r.track=";
  private static final String CODED =
      "cells.c.channels.d.transport=[{id: t, block_bits: 20, tti_ms: 10, coding: conv-1/2}]";
  private static final String LAYOUT =
      "cells=; links=; receivers.r.position_m=[500, 0]; propagation={}; layout.sites=1";
  private static final String USERS =
      "cells=; links=; receivers=; propagation={}; layout.sites=1; layout.users={per_cell: 1, service: rmc-12.2}";

  /**
   * A key without effect.
   *
   * @param setup overrides of {@link #BASE}, with semicolons between them
   * @param remedy those that do what the warning says, after which there is none
   */
  record Idle(String setup, String path, String says, String remedy) {}

  static Stream<Idle> idle() {
    return Stream.of(
        new Idle(
            USERS + "; layout.users.max_power_dbm=20",
            "layout.users.max_power_dbm",
            "target_sinr_db",
            "layout.users.target_sinr_db=0"),
        new Idle(
            USERS + "; layout.users.target_sinr_db=0; layout.users.power_dbm=9",
            "layout.users.power_dbm",
            "beside target_sinr_db",
            "layout.users.target_sinr_db="),
        new Idle(
            USERS + "; layout.users.direction=down; layout.users.up_slots=[1]",
            "layout.users.up_slots",
            "direction",
            "layout.users.direction=up"),
        new Idle(
            USERS + "; layout.users.direction=up; layout.users.down_slots=[4]",
            "layout.users.down_slots",
            "direction",
            "layout.users.direction=down"),
        new Idle(
            USERS + "; layout.users.direction=down; layout.base_station.noise_dbm=-99",
            "layout.base_station",
            "up or both",
            "layout.users.direction=both"),
        new Idle(
            LAYOUT + "; layout.sites=7; propagation=; layout.wrap_around=true",
            "layout.wrap_around",
            "propagation: {}",
            "propagation={}"),
        new Idle(
            PLACED + "; propagation.shadowing_seed=9",
            "propagation.shadowing_seed",
            "shadowing_db",
            "propagation.shadowing_db=8"),
        new Idle("cells.c.height_m=30", "cells.c.height_m", "position_m", PLACED),
        new Idle(
            "receivers.r.multi_cell_detection=false",
            "receivers.r.multi_cell_detection",
            "decode",
            "receivers.r.decode=c/d"),
        new Idle(
            "seed=5; cells.c.beacon.fill=pn9; receivers.r.noise_dbm=",
            "seed",
            "without noise",
            "receivers.r.noise_dbm=-90"),
        new Idle(ARRAY + "; links.0.departure_deg=9", "cells.c.array", "beam or diversity", BEAM),
        new Idle(
            "links.0.departure_deg=9",
            "links.0.departure_deg",
            "array at the transmitter",
            ARRAY + "; " + BEAM),
        new Idle(
            "links.0.arrival_deg=9",
            "links.0.arrival_deg",
            "array at the receiver",
            "receivers.r.array.elements=2"),
        new Idle(
            "receivers.r.array.elements=2", "links.0.to", "no direction", "links.0.arrival_deg=9"),
        new Idle(
            "receivers.r.array.elements=2; links.0.arrival_deg=9; links.0.arrival_spread_deg=5",
            "links.0.arrival_spread_deg",
            "fading profile",
            "links.0.profile=case-1"),
        new Idle(
            PLACED + "; propagation={profile: case-1, departure_spread_deg: 5}",
            "propagation.departure_spread_deg",
            "array at the transmitter",
            ARRAY + "; " + BEAM),
        new Idle(
            "links.0.profile=case-1; links.0.fading_id=f",
            "links.0.fading_id",
            "no other link",
            "links=[{from: c, to: r, profile: case-1, fading_id: f}, {from: c, to: r, profile: case-1, fading_id: f}]"),
        new Idle(
            ARRAY
                + "; links.0.departure_deg=9; cells.c.channels=[{id: d, slots: 4, codes: 1, diversity: tstd}, {id: e, slots: 4, codes: 2, midamble: 1}]",
            "cells.c.channels.e.midamble",
            "its own midamble",
            "cells.c.channels.e.midamble=2"),
        new Idle("clock=wall; reorder_frames=3", "reorder_frames", "clock: wall", "clock=input"),
        new Idle(
            "code_tables.sync_ul=" + table(CodeTables.Replaceable.SYNC_UL),
            "code_tables.sync_ul",
            "kind: uppch",
            "terminals=[{id: t, cell: c, channels: [{id: p, kind: uppch}]}]; links=[{from: c, to: r}, {from: t, to: r}]"),
        new Idle(
            "code_tables.midambles_456=" + table(CodeTables.Replaceable.MIDAMBLES_456),
            "code_tables.midambles_456",
            "at 1.28 Mcps",
            "air_interface=tdd-3.84"),
        new Idle(
            "air_interface=tdd-3.84; code_tables.midambles_192="
                + table(CodeTables.Replaceable.MIDAMBLES_192),
            "code_tables.midambles_192",
            "burst_type: 2",
            "cells.c.channels.d.burst_type=2"),
        new Idle(
            "cells=[{id: c, cell_parameter: 1}, {id: e, cell_parameter: 60}]",
            "cells.e.id",
            "list a link",
            "links=[{from: c, to: r}, {from: e, to: r}]"),
        new Idle(
            "terminals=[{id: t, cell: c, channels: [{id: u, slots: 1, codes: 1}]}]; links.0.from=t; cells.c.channels=; cells.c.sync.power_dbm=9",
            "cells.c.sync.power_dbm",
            "list a link",
            "links=[{from: c, to: r}, {from: t, to: r}]"),
        new Idle(
            PLACED + "; terminals=[{id: t, cell: c, channels: [{id: u, slots: 1, codes: 1}]}]",
            "terminals.t.id",
            "give it position_m",
            "terminals.t.position_m=[0, 300]"),
        new Idle(
            "terminals=[{id: t, cell: c}]; links=[{from: c, to: r}, {from: t, to: r}]",
            "terminals.t.id",
            "give it channels",
            "terminals.t.channels=[{id: u, slots: 1, codes: 1}]"),
        new Idle(
            "cells.c.midambles=16; cells.c.channels=",
            "cells.c.midambles",
            "outside the beacon's slot",
            "cells.c.channels=[{id: d, slots: 4, codes: 1}]"),
        new Idle(
            "frames=2; cells.c.offset_chips=25600",
            "cells.c.offset_chips",
            "frames: 3",
            "frames=3"),
        new Idle("cells.c.antenna.gain_dbi=3", "cells.c.antenna", "position_m", PLACED),
        new Idle(
            PLACED + "; cells.c.antenna={azimuth_deg: 9, beamwidth_deg: 360}",
            "cells.c.antenna.azimuth_deg",
            "beamwidth_deg",
            "cells.c.antenna.beamwidth_deg=90"),
        new Idle(
            "cells.c.channels.d.allocation.start_frame=40",
            "cells.c.channels.d.allocation",
            "frames: 41",
            "frames=41"),
        new Idle(
            "cells.c.channels.d.allocation.duration_frames=50",
            "cells.c.channels.d.allocation.duration_frames",
            "frames: 51",
            "frames=51"),
        new Idle(
            "cells.c.channels.d.allocation={period_frames: 2, length_frames: 2}",
            "cells.c.channels.d.allocation.period_frames",
            "length_frames",
            "cells.c.channels.d.allocation.length_frames=1"),
        new Idle(
            "cells.c.channels.d.allocation={period_frames: 64, offset_frames: 50}",
            "cells.c.channels.d.allocation",
            "frames: 51",
            "frames=51"),
        new Idle(
            CODED + "; cells.c.channels.d.puncturing_limit=0.5",
            "cells.c.channels.d.puncturing_limit",
            "one code",
            "cells.c.channels.d.codes=[1, 2]"),
        new Idle(
            CODED + "; cells.c.channels.d.interleaving=slot",
            "cells.c.channels.d.interleaving",
            "more slots",
            "cells.c.channels.d.slots=[4, 5]"),
        new Idle(
            CODED + "; cells.c.channels.d.transport.t.rate_matching=9",
            "cells.c.channels.d.transport.t.rate_matching",
            "second transport channel",
            "cells.c.channels.d.transport.t.rate_matching=256"),
        new Idle(
            "receivers.r.full_scale_dbm=-40",
            "receivers.r.full_scale_dbm",
            "format: ci16",
            "receivers.r.format=ci16"),
        new Idle(
            "receivers.r.samples=false; receivers.r.cell_search=false",
            "receivers.r.samples",
            "decode",
            "receivers.r.decode=c/d"),
        new Idle(
            "receivers.r.cell_search.window_frames=64",
            "receivers.r.cell_search",
            "frames: 64",
            "frames=64"),
        new Idle("links.0.delay_chips=600000", "links.0.delay_chips", "frames: 47", "frames=47"),
        new Idle(
            "links.0.delay_chips=0.00001",
            "links.0.delay_chips",
            "1/32 chip",
            "links.0.delay_chips=0.04"),
        new Idle(
            "links.0.doppler_hz=5; links.0.paths=[{}, {delay_ns: 0.5}]",
            "links.0.paths.1.delay_ns",
            "1/32 chip",
            "links.0.paths.1.delay_ns=500"),
        new Idle(
            "links.0.doppler_hz=5; links.0.paths=[{power_db: -9}]",
            "links.0.paths.0.power_db",
            "second path",
            "links.0.paths=[{power_db: -9}, {}]"),
        new Idle(
            "links.0.profile=rayleigh", "links.0.profile", "doppler_hz", "links.0.doppler_hz=5"),
        new Idle(
            "events=[{frame: 0, from: c, to: r, gain_db: -9}]",
            "links.0.gain_db",
            "move that later",
            "events.0.frame=1"),
        new Idle(
            "events=[{frame: 9, from: c, to: r, gain_db: -70}]",
            "events.0.gain_db",
            "already",
            "events.0.gain_db=-71"),
        new Idle(
            "events=[{frame: 40, cell: c, enabled: false}]",
            "events.0.frame",
            "frames: 41",
            "frames=41"),
        new Idle(
            "events=[{frame: 9, cell: c, enabled: false, ramp_frames: 4}]",
            "events.0.ramp_frames",
            "without a number",
            "events=[{frame: 9, from: c, to: r, gain_db: -9, ramp_frames: 4}]"),
        new Idle(
            "events=[{frame: 9, cell: c, enabled: true}]",
            "events.0.enabled",
            "already on",
            "events.0.enabled=false"),
        new Idle(
            "events=[{frame: 0, cell: c, enabled: false}]",
            "events.0.enabled",
            "never sends",
            "events.0.frame=1"),
        new Idle("cells.c.position_m=[0, 0]", "cells.c.position_m", "propagation: {}", PLACED),
        new Idle(
            "receivers.r.track=[{time_s: 0, position_m: [90, 0]}, {time_s: 1, position_m: [99, 0]}]",
            "receivers.r.track",
            "propagation: {}",
            "links=; propagation={}; cells.c.position_m=[0, 0]"),
        new Idle(
            PLACED + "; links=[{from: c, to: r}]",
            "receivers.r.position_m",
            "links lists",
            "links="),
        new Idle(PLACED + "; links=[{from: c, to: r}]", "propagation", "links lists", "links="),
        new Idle(
            PLACED + "; receivers.r.position_m=[0.5, 1]",
            "receivers.r.position_m",
            "least path loss, 70 dB",
            "propagation.path_loss=free-space"),
        new Idle(
            PLACED
                + "; propagation.path_loss=free-space; cells.c.position_m=[2.35, 48.85]; receivers.r.position_m=[2.29, 48.86]",
            "cells.c.position_m",
            "degrees",
            "receivers.r.position_m=[-4400, 1100]"),
        new Idle(
            PLACED + "; propagation.shadowing_distance_m=9",
            "propagation.shadowing_distance_m",
            "shadowing_db",
            "propagation.shadowing_db=8"),
        new Idle(
            TRACKED + track(0, 1) + "; propagation={profile: rayleigh, speed_kmh: 3}",
            "propagation.speed_kmh",
            "moves",
            "propagation.speed_kmh="),
        new Idle(
            TRACKED + track(5),
            "receivers.r.track",
            "never moves",
            "receivers.r.track=" + track(0, 5)),
        new Idle(TRACKED + track(1, 2), "receivers.r.track.0.time_s", "frames: 101", "frames=101"),
        new Idle(
            TRACKED + track(0, 1, 2), "receivers.r.track.2.time_s", "frames: 101", "frames=101"),
        new Idle(
            TRACKED + track(43200, 43201) + "; frames=; clock=wall",
            "receivers.r.track.0.time_s",
            "start the track at 0",
            "receivers.r.track.0.time_s=0"),
        new Idle(
            LAYOUT + "; layout.speed_kmh=9",
            "layout.speed_kmh",
            "layout.receivers",
            "layout.receivers=1"),
        new Idle(
            LAYOUT + "; layout.receiver.noise_dbm=-99",
            "layout.receiver",
            "layout.receivers",
            "layout.receivers=1"),
        new Idle(
            LAYOUT + "; layout.site_distance_m=500",
            "layout.site_distance_m",
            "second site",
            "layout.sites=2"),
        new Idle(
            LAYOUT + "; receivers=; layout.receivers=2; layout.site_distance_m=1",
            "layout.site_distance_m",
            "metres",
            "layout.site_distance_m=1000"),
        new Idle(
            LAYOUT + "; layout.cell.midambles=16",
            "layout.cell.midambles",
            "outside the beacon's slot",
            "layout.cell.channels=[{id: d, slots: 4, codes: 1}]"),
        new Idle(
            LAYOUT + "; propagation=; layout.cell.antenna.gain_dbi=9",
            "layout.cell.antenna",
            "propagation: {}",
            "propagation={}"));
  }

  /**
   * The keys that are in no row of their own. Each acts wherever the thing that has it does, is a
   * limit that holds whether or not it is met, or is refused where it does not apply.
   */
  private static final String ALWAYS_ACT =
      """
      air_interface frames carrier_mhz clock max_gap_frames code_tables cells terminals receivers
      links layout events cell_parameter sync case slot bits beacon fill service channels kind slots
      codes spreading_factor burst_type midamble signalled_by_midamble transport block_bits tti_ms
      coding max_blocks crc_bits tfci_bits tpc ss indicator_symbols paging_frames start_frame
      offset_frames length_frames gain_dbi beamwidth_deg cell advance_chips samples_per_chip format
      noise_dbm clock_ppm dc_offset_dbm iq_gain_db iq_phase_deg window_frames false_alarm_rate decode
      from to phase_deg frequency_offset_hz paths rice_k_db doppler_hz path_loss shadowing_db min_gain_db sites sectors cell_parameters
      emitters signal file sample_rate_hz bandwidth_hz loop digest
      trace traces between loop_s start origin position lat_deg lon_deg
      shape elements spacing_wavelengths positions_wavelengths broadcast_weights beam toward weights diversity
      terminal receiver emitter channel
      users per_cell share direction target_sinr_db down up drop_seed blocked_users carriers_mhz wrap_m cross_links circuit
      downtilt_deg vertical_beamwidth_deg modulation high_speed soft_bits processes redundancy_versions idle
      """;

  @TempDir Path folder;

  private static String track(int... seconds) {
    return IntStream.range(0, seconds.length)
        .mapToObj(i -> "{time_s: %s, position_m: [%s, 0]}".formatted(seconds[i], 500 + 10 * i))
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private static String table(CodeTables.Replaceable table) {
    CodeTable codes = table.standIn();
    List<String> rows = new ArrayList<>();
    for (int row = 0; row < codes.size(); row++) {
      StringBuilder hex = new StringBuilder();
      byte[] chips = codes.code(row);
      for (int i = 0; i < chips.length; i += 4) {
        hex.append(
            Integer.toHexString(
                (8 * chips[i] + 4 * chips[i + 1] + 2 * chips[i + 2] + chips[i + 3] + 15) / 2));
      }
      rows.add("'" + hex + "'");
    }
    return rows.toString();
  }

  /** The scenario is written out and read again, so that each key has a line. */
  private List<String> warnings(String overrides) throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), BASE);
    Scenario changed = ScenarioReader.read(file, List.of(overrides.split("; ")));
    // The stored text of a layout with users lists its stations.
    Files.writeString(
        file, changed.spec().layout().isEmpty() ? changed.text() : changed.writtenText());
    return ScenarioReader.read(file, List.of()).warnings();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("idle")
  void aKeyWithoutEffectIsNamedWithWhatWouldGiveItOne(Idle idle) throws IOException {
    assertThat(warnings(idle.setup()))
        .as(idle.path())
        .anyMatch(
            w -> w.matches("line \\d+: \\Q" + idle.path() + "\\E: .*") && w.contains(idle.says()));
    assertThat(warnings(idle.setup() + "; " + idle.remedy())).as(idle.path()).isEmpty();
  }

  @Test
  void everyKeyHasBeenJudged() {
    Set<String> judged = new TreeSet<>(List.of(ALWAYS_ACT.strip().split("\\s+")));
    idle().forEach(idle -> judged.add(idle.path().replaceAll(".*\\.", "")));
    Set<String> keys = new TreeSet<>();
    collectKeys(ScenarioReader.SHAPE.schema(), keys);

    assertThat(judged).isEqualTo(keys);
  }

  private static void collectKeys(Object schema, Set<String> keys) {
    if (schema instanceof Map<?, ?> map) {
      if (map.get("properties") instanceof Map<?, ?> properties) {
        properties.keySet().forEach(key -> keys.add(key.toString()));
      }
      map.values().forEach(value -> collectKeys(value, keys));
    }
  }

  @Test
  void theParkedCarIsToldOfAllThreeSlips() {
    assertThat(Scenarios.testCase("parked-car").warnings())
        .satisfiesExactly(
            w -> assertThat(w).contains("line 14: events.0.frame", "the run has 48 frames"),
            w -> assertThat(w).contains("line 5: cells.mast.position_m", "degrees"),
            w -> assertThat(w).contains("line 9: receivers.car.track", "degrees"),
            w -> assertThat(w).contains("line 10: receivers.car.track.0.time_s", "until 43200 s"));
  }

  @Test
  void theRunsOwnLengthCountsAndNotTheScenarios() {
    Scenario scenario =
        ScenarioReader.parse(BASE + "events: [{frame: 150, cell: c, enabled: false}]");

    assertThat(scenario.warnings(RunLength.of(151))).isEmpty();
    assertThat(scenario.warnings(RunLength.ENDLESS)).isEmpty();
    assertThat(scenario.warnings(RunLength.TO_LAST_BLOCK))
        .singleElement()
        .asString()
        .endsWith("it needs frames: 151 or more; without blocks the run has 100 frames");
  }
}
