package io.chipstream.engine.clock;

import io.chipstream.engine.plan.PlacedBlock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The accepted blocks: those yet to be sent, and those that a restore would send again. */
final class HeldBlocks {
  /** The most that held blocks may take. Only blocks far ahead of the run can reach it. */
  static final long MOST_BYTES = 256L << 20;

  /** What a held block costs beyond its bits, roughly. */
  private static final int OVERHEAD_BYTES = 200;

  private final NavigableMap<Long, Map<Place, Held>> frames = new TreeMap<>();
  private long bytes;

  /** Where in a frame a block goes. */
  record Place(String transmitter, String channel, int index) {
    /**
     * Ids are numbered alike, and with a record's own small factor their hashes collide by the
     * dozen.
     */
    @Override
    public int hashCode() {
      return (transmitter.hashCode() * 1_000_003 + channel.hashCode()) * 1_000_003 + index;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Place place
          && index == place.index
          && channel.equals(place.channel)
          && transmitter.equals(place.transmitter);
    }
  }

  /** A block, and the record that brought it. */
  record Held(long frame, PlacedBlock block, InputRecord origin) {
    Place place() {
      return new Place(block.transmitter(), block.channel(), block.block().index());
    }

    HeldReference reference() {
      return new HeldReference(origin.partition(), origin.offset(), frame);
    }

    private long bytes() {
      return OVERHEAD_BYTES + (long) block.block().bits().length + origin.value().length;
    }
  }

  @Nullable Held get(long frame, Place place) {
    return frames.getOrDefault(frame, Map.of()).get(place);
  }

  /** Holds a block, in place of any that was there. */
  void put(Held held) {
    Held old =
        frames.computeIfAbsent(held.frame(), f -> new LinkedHashMap<>()).put(held.place(), held);
    bytes += held.bytes() - (old == null ? 0 : old.bytes());
  }

  List<PlacedBlock> at(long frame) {
    return frames.getOrDefault(frame, Map.of()).values().stream().map(Held::block).toList();
  }

  void dropBefore(long frame) {
    Map<Long, Map<Place, Held>> old = frames.headMap(frame);
    bytes -= in(old).mapToLong(Held::bytes).sum();
    old.clear();
  }

  /** How many are for {@code frame} or a later one. */
  long countFrom(long frame) {
    return in(frames.tailMap(frame)).count();
  }

  List<Held> all() {
    return in(frames).toList();
  }

  /** About how much heap they take. */
  long bytes() {
    return bytes;
  }

  boolean full() {
    return bytes > MOST_BYTES;
  }

  private static Stream<Held> in(Map<Long, Map<Place, Held>> frames) {
    return frames.values().stream().flatMap(places -> places.values().stream());
  }
}
