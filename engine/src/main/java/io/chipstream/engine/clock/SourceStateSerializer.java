package io.chipstream.engine.clock;

import io.chipstream.engine.clock.HeldBlocks.Held;
import io.chipstream.engine.clock.HeldBlocks.Place;
import io.chipstream.engine.plan.Bytes;
import io.chipstream.engine.plan.PlacedBlock;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The frame source's part of a checkpoint. Every version that was released stays readable. Each
 * goes on where the one before ends.
 */
public final class SourceStateSerializer {
  private static final int VERSION = 5;
  private static final long NO_LINE = -1;

  public int getVersion() {
    return VERSION;
  }

  /** Held blocks that take more than {@code mostHeldBytes} are stored by reference. */
  public byte[] serialize(SourceState state, long mostHeldBytes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutput out = new DataOutputStream(bytes);
    out.writeUTF(state.runId);
    out.writeUTF(state.scenarioDigest);
    out.writeLong(state.startTimeMs);
    out.writeLong(state.nextStep);
    out.writeLong(state.blocksEnd);
    out.writeLong(state.accepted);
    out.writeLong(state.repeated);
    out.writeLong(state.afterEnd);
    out.writeInt(state.rejected.size());
    for (Map.Entry<String, Long> count : state.rejected.entrySet()) {
      out.writeUTF(count.getKey());
      out.writeLong(count.getValue());
    }
    out.writeInt(state.partitions.size());
    for (PartitionClock partition : state.partitions) {
      out.writeLong(partition.nextOffset);
      out.writeLong(partition.endOffset);
      out.writeLong(partition.highestFrame);
      out.writeLong(partition.promisedFrame);
    }
    boolean whole = state.held.bytes() <= mostHeldBytes;
    List<Held> blocks = whole ? state.held.all() : List.of();
    out.writeInt(blocks.size());
    for (Held held : blocks) {
      write(held, out);
    }
    HeldReference.write(
        whole ? List.of() : state.held.all().stream().map(Held::reference).toList(), out);
    writeLiveParts(state, out);
    out.writeInt(state.streams.size());
    for (Map.Entry<String, StreamMarks> stream : state.streams.entrySet()) {
      out.writeUTF(stream.getKey());
      stream.getValue().write(out);
    }
    state.events.write(out);
    out.writeBoolean(state.hashesChips);
    return bytes.toByteArray();
  }

  private static void writeLiveParts(SourceState state, DataOutput out) throws IOException {
    for (PartitionClock partition : state.partitions) {
      out.writeLong(partition.joinedAt);
      out.writeBoolean(partition.untried);
    }
    out.writeInt(state.takenBefore.size());
    for (Map.Entry<Place, Long> taken : state.takenBefore.entrySet()) {
      out.writeUTF(taken.getKey().transmitter());
      out.writeUTF(taken.getKey().channel());
      out.writeInt(taken.getKey().index());
      out.writeLong(taken.getValue());
    }
  }

  private static void readLiveParts(SourceState state, DataInput in) throws IOException {
    for (PartitionClock partition : state.partitions) {
      partition.joinedAt = in.readLong();
      partition.untried = in.readBoolean();
    }
    for (int left = in.readInt(); left > 0; left--) {
      state.takenBefore.put(new Place(in.readUTF(), in.readUTF(), in.readInt()), in.readLong());
    }
  }

  public SourceState deserialize(int version, byte[] bytes) throws IOException {
    Bytes.requireVersion("the frame source's state", version, VERSION);
    DataInput in = new DataInputStream(new ByteArrayInputStream(bytes));
    SourceState state = new SourceState(in.readUTF(), in.readUTF(), in.readLong());
    state.nextStep = in.readLong();
    state.blocksEnd = in.readLong();
    state.accepted = in.readLong();
    state.repeated = in.readLong();
    state.afterEnd = in.readLong();
    for (int left = in.readInt(); left > 0; left--) {
      state.rejected.put(in.readUTF(), in.readLong());
    }
    for (int number = 0, count = in.readInt(); number < count; number++) {
      PartitionClock partition = new PartitionClock(number, in.readLong(), in.readLong());
      partition.highestFrame = in.readLong();
      partition.promisedFrame = in.readLong();
      state.partitions.add(partition);
    }
    for (int left = in.readInt(); left > 0; left--) {
      state.held.put(new Held(in.readLong(), PlacedBlock.read(in), readOrigin(in)));
    }
    if (version >= 2) {
      state.references.addAll(HeldReference.read(in));
      readLiveParts(state, in);
    }
    for (int left = version >= 3 ? in.readInt() : 0; left > 0; left--) {
      state.streams.put(in.readUTF(), StreamMarks.read(in));
    }
    if (version >= 4) {
      state.events.read(in);
    }
    state.hashesChips = version < 5 || in.readBoolean();
    return state;
  }

  private static void write(Held held, DataOutput out) throws IOException {
    out.writeLong(held.frame());
    held.block().write(out);
    InputRecord origin = held.origin();
    out.writeInt(origin.partition());
    out.writeLong(origin.offset());
    out.writeLong(Objects.requireNonNullElse(origin.line(), NO_LINE));
    Bytes.write(origin.value(), out);
  }

  private static InputRecord readOrigin(DataInput in) throws IOException {
    int partition = in.readInt();
    long offset = in.readLong();
    long line = in.readLong();
    return new InputRecord(partition, offset, line == NO_LINE ? null : line, Bytes.read(in));
  }
}
