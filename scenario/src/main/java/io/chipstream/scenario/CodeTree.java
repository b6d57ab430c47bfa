package io.chipstream.scenario;

import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.BurstType;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.Service;
import io.chipstream.scenario.spec.ChannelSpec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The codes and midambles that one cell still has free for its users, in one direction. */
final class CodeTree {
  private static final int LEAVES = OvsfCode.MAX_SPREADING_FACTOR;

  /** What a service takes. The downlink's is that of TS 25.102, annex A; the uplink's is ours. */
  record Need(int codes, int spreadingFactor, int slots, int burstType) {
    static Need of(Service service, FrameStructure frame, boolean uplink) {
      boolean low = frame.isLowRate();
      Need down =
          switch (service) {
            case RMC_64 -> new Need(low ? 8 : 5, LEAVES, 1, 1);
            case RMC_144 -> new Need(low ? 8 : 9, LEAVES, low ? 2 : 1, 2);
            case RMC_384 -> new Need(low ? 9 : 8, LEAVES, low ? 4 : 3, 2);
            default -> new Need(2, LEAVES, 1, 1);
          };
      // A terminal sends at most two codes, so it takes the one that spans as many.
      return uplink
          ? new Need(
              1, LEAVES / Integer.highestOneBit(2 * down.codes - 1), down.slots, down.burstType)
          : down;
    }
  }

  private final CellSetup cell;
  private final List<Integer> slots;

  /** By slot: a bit for each code at Q = 16 that is taken, and for each midamble. */
  private final int[] leaves;

  private final int[] midambles;
  private final Map<Integer, BurstType> types = new HashMap<>();

  /** Equally loaded slots are taken in the order given. */
  CodeTree(CellSetup cell, List<Integer> slots, List<ListedChannel> listed) {
    this.cell = cell;
    this.slots = slots;
    leaves = new int[cell.air().frame().slots()];
    midambles = new int[leaves.length];
    // m(1) and m(2) are kept for the beacon.
    midambles[cell.beaconSlot()] = 0b11;
    listed.forEach(channel -> take(channel.physical()));
  }

  private void take(PhysicalChannel channel) {
    for (Burst burst : channel.bursts(cell)) {
      leaves[burst.slot()] |= leaves(burst.code());
      midambles[burst.slot()] |= 1 << (burst.midamble() - 1);
      types.put(burst.slot(), burst.type());
    }
  }

  private static int leaves(OvsfCode code) {
    return ((1 << (LEAVES / code.spreadingFactor())) - 1) << (code.firstDescendant() - 1);
  }

  /** The lowest free codes and midamble in the least loaded slots that have room; it takes none. */
  Optional<PhysicalChannel> find(Need need) {
    FrameStructure frame = cell.air().frame();
    BurstType type =
        need.burstType() == 2 && !frame.isLowRate() ? BurstType.TYPE_2 : frame.defaultBurstType();
    List<Integer> chosen = new ArrayList<>();
    for (int slot :
        slots.stream().sorted(Comparator.comparingInt(s -> Integer.bitCount(leaves[s]))).toList()) {
      List<Integer> more = Stream.concat(chosen.stream(), Stream.of(slot)).toList();
      boolean fits =
          (types.getOrDefault(slot, type) == BurstType.TYPE_2) == (type == BurstType.TYPE_2);
      Optional<PhysicalChannel> channel = fits ? in(more, need, type) : Optional.empty();
      if (channel.isPresent() && more.size() == need.slots()) {
        return channel;
      }
      channel.ifPresent(room -> chosen.add(slot));
    }
    return Optional.empty();
  }

  private Optional<PhysicalChannel> in(List<Integer> some, Need need, BurstType type) {
    List<Integer> codes =
        IntStream.rangeClosed(1, need.spreadingFactor())
            .filter(
                k ->
                    some.stream()
                        .allMatch(
                            s ->
                                (leaves[s] & leaves(new OvsfCode(need.spreadingFactor(), k))) == 0))
            .limit(need.codes())
            .boxed()
            .toList();
    OptionalInt midamble =
        IntStream.rangeClosed(1, cell.midambles())
            .filter(
                k ->
                    some.stream()
                        .allMatch(
                            s ->
                                k <= cell.midambleShifts(s, type).count()
                                    && (midambles[s] >> (k - 1) & 1) == 0))
            .findFirst();
    return codes.size() < need.codes() || midamble.isEmpty()
        ? Optional.empty()
        : Optional.of(new PhysicalChannel(some, codes, need.spreadingFactor(), type, midamble, 0));
  }

  /** Takes what {@link #find} gave, and returns it as a user's channel. */
  ChannelSpec grant(PhysicalChannel channel, String id) {
    take(channel);
    ChannelSpec spec =
        ChannelSpec.of(id)
            .withSlots(channel.slots().stream().mapToInt(slot -> slot).toArray())
            .withCodes(channel.codes().stream().mapToInt(code -> code).toArray())
            .withSpreadingFactor(channel.spreadingFactor())
            .withMidamble(channel.midamble(cell, channel.slots().get(0), channel.codes().get(0)));
    return channel.burstType() == BurstType.TYPE_2 ? spec.withBurstType(2) : spec;
  }
}
