package io.chipstream.cli.search;

import java.io.Closeable;
import java.io.IOException;

/** An open recording. */
record Recording(Origin origin, double sampleRateHz, SampleReader samples) implements Closeable {
  static final String META = ".sigmf-meta";
  static final String DATA = ".sigmf-data";

  @Override
  public void close() throws IOException {
    samples.close();
  }
}
