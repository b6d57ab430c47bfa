package io.chipstream.operators.serialization;

import io.chipstream.engine.plan.Bytes;
import io.chipstream.engine.plan.Changes;
import io.chipstream.engine.plan.PlacedBlock;
import io.chipstream.engine.plan.Step;
import io.chipstream.engine.plan.StreamPiece;
import io.chipstream.engine.plan.Written;
import io.chipstream.phy.propagation.SampleFormat;
import io.chipstream.scenario.events.Setting;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * Writes a {@link Step}, padded to a least size. Flink bounds what is in flight in bytes, not in
 * records: thousands of small steps would queue ahead of a checkpoint's barrier, until the Kafka
 * transaction timed out.
 */
final class StepSerializer extends StreamSerializer<Step> {
  private static final int VERSION = 2;

  private final int leastBytes;

  StepSerializer(int leastBytes) {
    this.leastBytes = leastBytes;
  }

  @Override
  public void serialize(Step step, DataOutputView out) throws IOException {
    out.writeByte(VERSION);
    out.writeUTF(step.runId());
    out.writeInt(step.shard());
    out.writeLong(step.frame());
    out.writeLong(step.endFrame());
    out.writeBoolean(step.replay());
    out.writeBoolean(step.migrated());
    out.writeInt(step.blocks().size());
    long payload = 0;
    for (PlacedBlock block : step.blocks()) {
      block.write(out);
      payload += block.block().bits().length;
    }
    out.writeInt(step.streams().size());
    for (StreamPiece piece : step.streams()) {
      out.writeUTF(piece.emitter());
      out.writeLong(piece.first());
      byte[] samples = piece.samples().interleaved().array();
      Bytes.write(samples, out);
      payload += samples.length;
    }
    Setting.write(step.changes().settings(), out);
    out.writeLong(step.changes().oldestFrame());
    out.writeLong(step.written().countedBefore());
    out.writeInt(step.written().positions().size());
    for (Map.Entry<String, Long> position : step.written().positions().entrySet()) {
      out.writeUTF(position.getKey());
      out.writeLong(position.getValue());
    }
    out.writeBoolean(step.written().hashedChips());
    Bytes.write(new byte[(int) Math.max(0, leastBytes - payload)], out);
  }

  @Override
  public Step deserialize(DataInputView in) throws IOException {
    Bytes.requireVersion("a step", in.readByte(), VERSION);
    Step step =
        new Step(
            in.readUTF(),
            in.readInt(),
            in.readLong(),
            in.readLong(),
            in.readBoolean(),
            in.readBoolean(),
            blocks(in),
            streams(in),
            new Changes(Setting.read(in), in.readLong()),
            written(in));
    in.skipBytesToRead(in.readInt());
    return step;
  }

  private static List<PlacedBlock> blocks(DataInputView in) throws IOException {
    List<PlacedBlock> blocks = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      blocks.add(PlacedBlock.read(in));
    }
    return blocks;
  }

  private static List<StreamPiece> streams(DataInputView in) throws IOException {
    List<StreamPiece> pieces = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      pieces.add(
          new StreamPiece(
              in.readUTF(),
              in.readLong(),
              SampleFormat.CF32.decode(ByteBuffer.wrap(Bytes.read(in)), 0)));
    }
    return pieces;
  }

  private static Written written(DataInputView in) throws IOException {
    long countedBefore = in.readLong();
    Map<String, Long> positions = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      positions.put(in.readUTF(), in.readLong());
    }
    return new Written(countedBefore, positions, in.readBoolean());
  }
}
