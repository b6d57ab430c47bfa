package io.chipstream.phy.receiver;

import static io.chipstream.phy.receiver.Trial.range;
import static org.assertj.core.api.Assertions.assertThat;

import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.Allocation;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.Block;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.coding.Payload;
import io.chipstream.phy.coding.RawPayload;
import io.chipstream.phy.coding.Service;
import io.chipstream.phy.propagation.Course;
import io.chipstream.phy.propagation.Profile;
import io.chipstream.phy.propagation.RadioPath;
import io.chipstream.phy.propagation.ReceiverFaults;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.transmit.ChannelSetup;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReferenceReceiverTest {
  static List<AirInterface> airs() {
    return AirInterface.all();
  }

  /** Sends 0 to all of a TTI's blocks, by a hash of its id and frame. */
  private static List<Block> sometimes(BlockFormat format, long frame) {
    RandomKey key = RandomKey.ofSeed(9);
    int count = Math.floorMod(key.with(format.id()).bitsAt(frame), format.maxBlocks() + 1);
    return Fill.RANDOM.blocks(key, format, frame).subList(0, count);
  }

  @ParameterizedTest
  @MethodSource("airs")
  void readsTheBeaconUnderItsSyncAndAChannelBesideIt(AirInterface air) {
    for (int samplesPerChip : ReceiverSetup.SAMPLES_PER_CHIP) {
      Trial trial = new Trial(air);
      trial
          .baseStation(trial.raw("user", 0, range(5, 8), 16))
          .link("cell", Trial.steady(299.5), -1800, new Course.Fixed(-90, 0, 0))
          .samplesPerChip(samplesPerChip)
          .decode("user", "beacon")
          .run(4)
          .assertPerfect();
    }
  }

  @ParameterizedTest
  @CsvSource({"tdd-3.84, 1, 5", "tdd-3.84, 2, -5", "tdd-1.28, 1, -5", "tdd-1.28, 4, 5"})
  void followsAReceiverWhoseClockAndMixerAreOff(String air, int samplesPerChip, double ppm) {
    Trial trial = new Trial(AirInterface.named(air).orElseThrow());
    trial
        .baseStation(trial.raw("user", 3, range(1, 4), 16))
        .link("cell", 12)
        .faults(new ReceiverFaults(ppm, OptionalDouble.of(10), 0.3, 2))
        .samplesPerChip(samplesPerChip)
        .noiseDbm(-10)
        .decode("user")
        .run(40)
        .assertPerfect();
  }

  @ParameterizedTest
  @CsvSource({"tdd-3.84, -3", "tdd-1.28, -3", "tdd-3.84, -200", "tdd-1.28, -200"})
  void givesABlockForExactlyTheTtisThatWereSent(String air, double noiseDbm) {
    Trial trial = new Trial(AirInterface.named(air).orElseThrow());
    Payload packets = Service.RMC_384.payload("packets", trial.cell.air().frame());
    Payload speech = Service.RMC_12_2.payload("speech", trial.cell.air().frame());
    trial
        .baseStation(
            Trial.channel(
                "packets", trial.physical(range(3, 6), range(1, 9), 16, 0), packets, Fill.NONE),
            Trial.channel(
                "raw",
                trial.physical(List.of(3), range(10, 11), 16, 3),
                new RawPayload(),
                Fill.NONE),
            Trial.channel(
                "loud",
                trial.physical(List.of(3), List.of(15), 16, 10),
                new RawPayload(),
                Fill.NONE))
        .terminal(
            Trial.channel(
                "speech", trial.physical(List.of(1), List.of(1), 8, 3), speech, Fill.NONE))
        .terminal(
            Trial.channel(
                "burst", trial.physical(List.of(1), List.of(2), 8, 6), new RawPayload(), Fill.NONE))
        .link("cell", 40)
        .link("speech", 3)
        .link("burst", 3, 6)
        .noiseDbm(noiseDbm)
        .decode("packets", "raw", "speech", "burst")
        .run(48, ReferenceReceiverTest::sometimes)
        .assertPerfect();
  }

  @ParameterizedTest
  @ValueSource(strings = {"tdd-3.84", "tdd-1.28"})
  void noiseAloneGivesNoBlock(String air) {
    Trial trial = new Trial(AirInterface.named(air).orElseThrow());
    Trial.Score score =
        trial
            .baseStation(
                Trial.channel(
                    "idle",
                    trial.physical(List.of(3), List.of(1), 16, 0),
                    new RawPayload(),
                    Fill.NONE))
            .terminal(
                Trial.channel(
                    "asleep",
                    trial.physical(List.of(1), List.of(1), 16, 0),
                    new RawPayload(),
                    Fill.NONE))
            .link("cell", 0)
            .noiseDbm(5)
            .decode("idle", "asleep")
            .run(200);
    assertThat(score.invented()).isZero();
  }

  @Test
  void keepsToAnAllocationInTime() {
    Trial trial = new Trial(AirInterface.TDD_1_28);
    ChannelSetup always =
        trial.service("user", Service.RMC_12_2, trial.physical(List.of(4), range(1, 2), 16, 0));
    Allocation allocation = new Allocation(8, 40, 16, 8, 4);
    Trial.Score score =
        trial
            .baseStation(
                new ChannelSetup(
                    "user",
                    always.kind(),
                    always.physical(),
                    allocation,
                    always.payload(),
                    Fill.PN9))
            .link("cell", 5)
            .noiseDbm(0)
            .decode("user")
            .run(64);
    score.assertPerfect();
    assertThat(score.sent()).isEqualTo(9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-6400, 777, 25_600})
  void takesTheNominalTimingAsItIsTold(double nominalDelayChips) {
    Trial trial = new Trial(AirInterface.TDD_1_28);
    PhysicalChannel physical = trial.physical(List.of(6), List.of(1), 4, 0);
    trial
        .terminal(trial.service("phone", Service.RMC_12_2, physical))
        .link("phone", Trial.steady(60), 0, new Course.Fixed(0, nominalDelayChips, 0))
        .nominalDelayChips(nominalDelayChips)
        .noiseDbm(-10)
        .decode("phone")
        .run(12)
        .assertPerfect();
  }

  @ParameterizedTest
  @CsvSource({"10, 1", "60, 0"})
  void aRunsLastBurstGivesABlockOnlyIfItArrivedWhole(double delayChips, int blocks) {
    Trial trial = new Trial(AirInterface.TDD_1_28);
    trial.baseStation(trial.raw("user", 6, List.of(1), 16)).link("cell", delayChips).decode("user");
    List<List<Decoded>> results = trial.receive(0, 4, BlockFeed.EMPTY);
    assertThat(results.stream().map(List::size)).containsExactly(0, 1, 1, 1, blocks);
  }

  @Test
  void aReceiverThatStartsLateSoonGivesTheSameBits() {
    Trial trial = new Trial(AirInterface.TDD_1_28);
    List<RadioPath> paths = Profile.named("case-2").orElseThrow().paths(FrameStructure.LOW_RATE);
    trial
        .baseStation(trial.raw("user", 6, range(1, 3), 16))
        .link("cell", paths, 900, new Course.Fixed(0, 30, 10))
        .noiseDbm(6)
        .decode("user");
    int frames = ReferenceReceiver.MEMORY_FRAMES + 30;
    List<List<Decoded>> whole = trial.receive(0, frames, BlockFeed.EMPTY);
    List<List<Decoded>> late = trial.receive(11, frames, BlockFeed.EMPTY);
    List<List<Decoded>> expected = whole.subList(10 + ReferenceReceiver.MEMORY_FRAMES, frames);
    assertThat(expected.stream().flatMap(List::stream)).hasSizeGreaterThan(15);
    assertThat(late.subList(ReferenceReceiver.MEMORY_FRAMES - 1, frames - 11))
        .usingRecursiveComparison()
        .isEqualTo(expected);
  }
}
