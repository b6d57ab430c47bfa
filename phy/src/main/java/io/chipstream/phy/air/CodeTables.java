package io.chipstream.phy.air;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The code tables of a run: the standard's own, and stand-ins or the user's for the other three.
 */
public record CodeTables(Map<Replaceable, CodeTable> replacements) {
  /** With every stand-in in place. */
  public static final CodeTables BUILT_IN = new CodeTables(Map.of());

  /** TS 25.223, annex A. */
  public static final CodeTable SCRAMBLING = CodeTable.load("scrambling.txt");

  public static final CodeTable SYNC_DL = CodeTable.load("sync-dl.txt");
  private static final CodeTable MIDAMBLES_128 = CodeTable.load("midambles-128.txt");

  /** A table for which a stand-in is built in. */
  public enum Replaceable {
    MIDAMBLES_456,
    MIDAMBLES_192,
    SYNC_UL;

    private static final Map<Replaceable, CodeTable> STAND_INS = new ConcurrentHashMap<>();

    /** Its key under {@code code_tables}. */
    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }

    public CodeTable standIn() {
      return STAND_INS.computeIfAbsent(
          this, table -> CodeTable.load(table.key().replace('_', '-') + "-stand-in.txt"));
    }

    /** The table of a burst's basic midambles, unless the standard's own is built in. */
    public static Optional<Replaceable> ofMidambles(BurstType type) {
      return switch (type) {
        case LOW_RATE -> Optional.empty();
        case TYPE_1, TYPE_3 -> Optional.of(MIDAMBLES_456);
        case TYPE_2 -> Optional.of(MIDAMBLES_192);
      };
    }
  }

  public CodeTables {
    replacements = Map.copyOf(replacements);
  }

  public CodeTable get(Replaceable table) {
    CodeTable replacement = replacements.get(table);
    return replacement != null ? replacement : table.standIn();
  }

  public boolean isStandIn(Replaceable table) {
    return !replacements.containsKey(table);
  }

  public CodeTable basicMidambles(BurstType type) {
    return Replaceable.ofMidambles(type).map(this::get).orElse(MIDAMBLES_128);
  }
}
