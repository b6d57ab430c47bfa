package io.chipstream.phy.acquire;

import io.chipstream.phy.ComplexBuffer;
import java.util.OptionalLong;

/** One carrier's samples, which are asked for in about the order of time. */
public interface CarrierSamples {
  int samplesPerChip();

  /** Those that the recording lacks read as silence. */
  ComplexBuffer read(long first, int count);

  /** The first sample that the recording has at or after one; empty past its end. */
  OptionalLong next(long sample);

  /** No earlier sample will be asked for again. */
  void forgetBefore(long sample);
}
