package io.chipstream.operators.serialization;

import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** For records that hold borrowed buffers, and so must never leave their operator chain. */
final class ChainedSerializer<T> extends StreamSerializer<T> {
  @Override
  public void serialize(T record, DataOutputView target) {
    throw brokenChain();
  }

  @Override
  public T deserialize(DataInputView source) {
    throw brokenChain();
  }

  private static IllegalStateException brokenChain() {
    return new IllegalStateException(
        "Chipstream's stages share buffers and must be chained:"
            + " leave pipeline.operator-chaining.enabled on, and give them one parallelism");
  }
}
