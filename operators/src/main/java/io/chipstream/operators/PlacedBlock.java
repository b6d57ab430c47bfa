package io.chipstream.operators;

import io.chipstream.operators.serialization.Serialized;
import io.chipstream.phy.coding.Block;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** An accepted block, with the ids of its transmitter and its channel as the scenario has them. */
public record PlacedBlock(String transmitter, String channel, Block block) {
  /**
   * Writes it. Checkpoints hold this form, so a change needs a new version of the source's state.
   */
  public void write(DataOutputView out) throws IOException {
    out.writeUTF(transmitter);
    out.writeUTF(channel);
    out.writeInt(block.index());
    Serialized.writeBytes(block.bits(), out);
  }

  public static PlacedBlock read(DataInputView in) throws IOException {
    return new PlacedBlock(
        in.readUTF(), in.readUTF(), new Block(in.readInt(), Serialized.readBytes(in)));
  }
}
