package io.chipstream.phy.receiver;

/** A run of chips. */
record Span(int start, int chips) {
  int end() {
    return start + chips;
  }

  Span later(int lag) {
    return new Span(start + lag, chips);
  }
}
