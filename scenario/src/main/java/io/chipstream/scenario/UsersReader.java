package io.chipstream.scenario;

import io.chipstream.phy.coding.Service;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Node;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.spec.UsersSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The keys of a layout's users. */
final class UsersReader {
  private static final int MOST_SERVICES = 16;

  private static final Type<Section> SINR = eachWay(Types.number(-50, 100));
  private static final Type<Section> POWER = eachWay(Quantities.POWER_DBM);

  static final Key<Double> PER_CELL =
      Key.required(
          "per_cell",
          Types.number(0, 1000),
          "On average. They are dropped evenly, and each joins its best cell.");
  private static final Key<Service> SERVICE_NAME =
      Key.required("service", PayloadReader.DEDICATED, "A reference measurement channel.");
  private static final Key<Double> SHARE =
      Key.of("share", Types.number(1e-6, 1e6), 1, "Its weight against the other services.");
  static final Key<Section> TARGET =
      Key.optional("target_sinr_db", SINR, "Powers are settled so that each sinr_db meets it.");
  static final Key<List<Section>> SERVICE =
      Key.optional("service", services(), "Theirs, or a list with shares. Left out: rmc-12.2.");
  static final Key<UsersSpec.Traffic> DIRECTION =
      Key.of(
          "direction",
          Types.keyword(List.of(UsersSpec.Traffic.values())),
          "down",
          "Which way they have traffic.");
  static final Key<Double> SPEED =
      Key.optional(
          "speed_kmh", Quantities.SPEED_KMH, "How fast their links fade. They keep their places.");
  static final Key<Section> POWER_DBM =
      Key.optional("power_dbm", POWER, "Of each code, without a target. Left out: the beacon's.");
  static final Key<Section> MAX_POWER =
      Key.optional(
          "max_power_dbm",
          POWER,
          "The most that a target gets for each code. Left out: 33 down and 24 up.");
  static final Key<List<Integer>> DOWN_SLOTS =
      Key.optional(
          "down_slots", PhysicalReader.SLOTS_TYPE, "Where they receive. Left out: the later half.");
  static final Key<List<Integer>> UP_SLOTS =
      Key.optional(
          "up_slots", PhysicalReader.SLOTS_TYPE, "Where they send. Left out: the earlier half.");
  static final Key<Long> SEED =
      Key.optional(
          "drop_seed",
          RunSettings.SEED_TYPE,
          "Picks their places and the shadowing. Left out: seed.");
  static final Key<Section> KEY =
      Key.optional(
          "users",
          Shape.of(
                  PER_CELL,
                  SERVICE,
                  DIRECTION,
                  SPEED,
                  TARGET,
                  POWER_DBM,
                  MAX_POWER,
                  DOWN_SLOTS,
                  UP_SLOTS,
                  SEED)
              .type(),
          "Users, each with its channels, its receiver and its terminal.");

  static final Key<List<Section>> BLOCKED =
      Key.of(
          "blocked_users",
          Shape.of(Ids.ID, Key.required("cell", Ids.TYPE, "Its best cell."), PlaceReader.WAYPOINT)
              .type()
              .list(0, Limits.RECEIVERS),
          List.of(),
          "The users that an expanded layout had no code for. They are only reported.");

  private UsersReader() {}

  static Optional<Section> in(Section root) {
    return root.find(LayoutReader.KEY).flatMap(layout -> layout.find(KEY));
  }

  static boolean hasUplink(Section layout) {
    return layout
        .find(KEY)
        .filter(users -> users.get(DIRECTION) != UsersSpec.Traffic.DOWN)
        .isPresent();
  }

  static int count(Section layout) {
    return (int)
        Math.round(
            layout.find(KEY).flatMap(users -> users.find(PER_CELL)).orElse(0.0)
                * LayoutReader.cellCount(layout));
  }

  /** Names the keys that the others leave without effect. */
  static void warnOfIdleKeys(Section users, Section propagation) {
    boolean targeted =
        users.has(TARGET)
            || users.find(SERVICE).orElse(List.of()).stream().anyMatch(each -> each.has(TARGET));
    if (!targeted) {
      users.warnIdle("without target_sinr_db", MAX_POWER);
    } else if (users.has(TARGET) && users.get(TARGET).written().size() == 2) {
      users.warnIdle("beside target_sinr_db", POWER_DBM);
    }
    if (users.get(DIRECTION) != UsersSpec.Traffic.BOTH) {
      users.warnIdle(
          "without traffic that way; change direction",
          users.get(DIRECTION) == UsersSpec.Traffic.UP ? DOWN_SLOTS : UP_SLOTS);
    }
    if (!propagation.changes(FadingReader.PROFILE) && !propagation.has(FadingReader.PATHS)) {
      users.warnIdle("without fading; give propagation a profile", SPEED);
    }
  }

  /** One number for both directions, or one for each. */
  private static Type<Section> eachWay(Type<Double> level) {
    Type<Section> both =
        Shape.of(
                Key.optional("down", level, "From the cell."),
                Key.optional("up", level, "To the cell."))
            .type();
    Map<String, Object> schema = new HashMap<>(level.schema());
    schema.putAll(both.schema());
    schema.put("type", List.of("number", "object"));
    return new Type<>(
        level.allowed() + ", or " + both.allowed(),
        schema,
        (node, place, findings) -> {
          Node keys = node;
          if (node instanceof Node.Scalar) {
            level.reading().read(node, place, findings);
            keys = new Node.Mapping(node.origin(), Map.of()).with("down", node).with("up", node);
          }
          return both.reading().read(keys, place, findings);
        });
  }

  private static Type<List<Section>> services() {
    Type<List<Section>> list =
        Shape.of(SERVICE_NAME, SHARE, TARGET).orOnly(SERVICE_NAME).list(1, MOST_SERVICES);
    Map<String, Object> schema = new HashMap<>(list.schema());
    schema.put("type", List.of("string", "array"));
    return new Type<>(list.allowed(), schema, list.reading());
  }
}
