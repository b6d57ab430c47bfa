package io.chipstream.phy.receiver;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * What was measured in the last few frames. It forgets by the frame number, so a receiver that
 * starts late soon holds the same as one that ran from frame 0.
 */
final class Recent<T> {
  static final int FRAMES = 8;

  private record Entry<T>(long frame, T value) {}

  private final Deque<Entry<T>> entries = new ArrayDeque<>();

  void add(long frame, T value) {
    entries.addLast(new Entry<>(frame, value));
  }

  void clear() {
    entries.clear();
  }

  /** Those of {@code frame} and the frames just before, oldest first. */
  List<T> upTo(long frame) {
    List<T> values = new ArrayList<>(entries.size());
    while (!entries.isEmpty() && entries.getFirst().frame() <= frame - FRAMES) {
      entries.removeFirst();
    }
    entries.forEach(entry -> values.add(entry.value()));
    return values;
  }
}
