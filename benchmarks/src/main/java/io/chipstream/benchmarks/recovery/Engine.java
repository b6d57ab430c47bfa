package io.chipstream.benchmarks.recovery;

import io.chipstream.kernels.Kernels;
import java.util.List;

/** The kernels of the JVMs that make samples. The two kinds round differently. */
enum Engine {
  VECTOR,
  /** Far cheaper to start, since the vector kernels need the optimising compiler. */
  SCALAR;

  List<String> jvmOptions() {
    return this == VECTOR ? List.of(Kernels.FLAG) : Jvm.QUICK_START;
  }
}
