package io.chipstream.kernels;

/** The real taps of a filter, at any offsets. It is filled and emptied again and again. */
public final class FilterTaps {
  final int[] offsets;
  final float[] weights;
  int count;

  public FilterTaps(int capacity) {
    offsets = new int[capacity];
    weights = new float[capacity];
  }

  /** Adds a tap, unless its weight is 0. */
  public void add(int offset, float weight) {
    if (weight != 0) {
      offsets[count] = offset;
      weights[count++] = weight;
    }
  }

  public int count() {
    return count;
  }

  public void clear() {
    count = 0;
  }
}
