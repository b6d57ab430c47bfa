package io.chipstream.scenario;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.Sch;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.spec.UsersSpec;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The slots that a layout's users have in each direction. All its cells switch together. */
record UserSlots(List<Integer> down, List<Integer> up) {
  /** {@code cell} is any of the layout's. */
  static UserSlots of(Section users, UsersSpec spec, Station cell) {
    FrameStructure frame = cell.cell().air().frame();
    UsersSpec.Traffic traffic = users.get(UsersReader.DIRECTION);
    for (Key<List<Integer>> key : List.of(UsersReader.DOWN_SLOTS, UsersReader.UP_SLOTS)) {
      if (users.find(key).orElse(List.of()).stream().anyMatch(slot -> slot >= frame.slots())) {
        throw users.unusable(
            key, "names a slot that the frame lacks; allowed: 0 to " + (frame.slots() - 1));
      }
    }
    Set<Integer> sync =
        new HashSet<>(frame.isLowRate() ? List.of(0) : Sch.slots(cell.cell().sync()));
    Set<Integer> downlink = new HashSet<>(sync);
    cell.channels().forEach(channel -> downlink.addAll(channel.physical().slots()));
    downlink.addAll(spec.downSlots());
    List<Integer> traffics =
        IntStream.range(0, frame.slots()).filter(slot -> !sync.contains(slot)).boxed().toList();
    int most =
        UserDrop.services(spec).stream()
            .mapToInt(each -> CodeTree.Need.of(each.service(), frame, false).slots())
            .max()
            .orElseThrow();
    int split = Math.min(traffics.size() / 2, traffics.size() - most);
    // At low rate the uplink is one run from slot 1.
    Stream<Integer> earlier =
        traffics.stream().limit(traffic == UsersSpec.Traffic.UP ? Math.max(split, most) : split);
    List<Integer> up =
        spec.upSlots().isEmpty()
            ? (frame.isLowRate()
                    ? earlier.takeWhile(slot -> !downlink.contains(slot))
                    : earlier.filter(slot -> !downlink.contains(slot)))
                .toList()
            : spec.upSlots();
    List<Integer> down =
        spec.downSlots().isEmpty()
            ? traffics.stream()
                .skip(spec.upSlots().isEmpty() ? split : 0)
                .filter(
                    slot ->
                        !up.contains(slot)
                            && (!frame.isLowRate() || up.stream().allMatch(own -> own < slot)))
                .toList()
            : spec.downSlots();
    if (traffic != UsersSpec.Traffic.UP) {
      check(users, UsersReader.DOWN_SLOTS, down, most);
    }
    if (traffic != UsersSpec.Traffic.DOWN) {
      check(users, UsersReader.UP_SLOTS, up, most);
    }
    return new UserSlots(down, up);
  }

  private static void check(Section users, Key<?> key, List<Integer> slots, int needed) {
    if (slots.size() < needed) {
      throw users.unusable(
          users.has(key) ? key : UsersReader.SERVICE,
          "a service needs %s of the slots, and %s leaves %s".formatted(needed, key, slots.size()));
    }
  }
}
