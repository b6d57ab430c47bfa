package io.chipstream.studies.sweep;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Optional;

/** The folder of a sweep, on whatever file system its host reaches. */
public interface SweepStore {
  /** Writes a file's whole content. */
  interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Empty if there is no such file. */
  Optional<InputStream> open(String name) throws IOException;

  /** Replaces a file at one stroke, and makes its folder if need be. */
  void replace(String name, Body body) throws IOException;
}
