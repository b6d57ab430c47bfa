package io.chipstream.phy.search;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The searches of one thread. A search keeps nothing from window to window, so receivers with the
 * same settings take turns at one, whose megabytes of buffers then stay in the cache.
 */
public final class SearchPool {
  /** Tunings come and go as a run is steered. A receiver holds on to the search that it has. */
  private static final int MOST_KEPT = 8;

  private record Settings(int samplesPerChip, SearchSetup setup, int elements) {}

  private final AirInterface air;
  private final CodeTables tables;
  private final Map<Settings, ArraySearch> searches = new LinkedHashMap<>();

  public SearchPool(AirInterface air, CodeTables tables) {
    this.air = air;
    this.tables = tables;
  }

  AirInterface air() {
    return air;
  }

  /** The window's cells, strongest first. */
  public List<Detection> search(GatheredWindow window) {
    return search(window.samplesPerChip(), window.setup(), window.frames().get(0).size())
        .search(window.firstFrame(), window.frames());
  }

  ArraySearch search(int samplesPerChip, SearchSetup setup, int elements) {
    ArraySearch search =
        searches.computeIfAbsent(
            new Settings(samplesPerChip, setup, elements),
            settings -> new ArraySearch(air, tables, samplesPerChip, setup, elements));
    if (searches.size() > MOST_KEPT) {
      searches.remove(searches.keySet().iterator().next());
    }
    return search;
  }
}
