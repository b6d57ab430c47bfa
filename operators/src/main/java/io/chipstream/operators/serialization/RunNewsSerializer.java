package io.chipstream.operators.serialization;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.engine.plan.Bytes;
import java.io.IOException;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/** Writes {@link RunNews}: its version, its kind, and its fields. */
final class RunNewsSerializer extends StreamSerializer<RunNews> {
  private static final int VERSION = 2;
  private static final int OPENED = 0;
  private static final int ADVANCED = 1;
  private static final int COUNTED = 2;

  @Override
  public void serialize(RunNews news, DataOutputView out) throws IOException {
    out.writeByte(VERSION);
    if (news instanceof RunNews.Opened opened) {
      out.writeByte(OPENED);
      out.writeUTF(opened.runId());
      out.writeLong(opened.startTimeMs());
      Bytes.write(opened.scenarioText().getBytes(UTF_8), out);
      out.writeUTF(opened.start().name());
      out.writeUTF(opened.end().name());
    } else if (news instanceof RunNews.Advanced advanced) {
      out.writeByte(ADVANCED);
      out.writeLong(advanced.frames());
      CountBytes.write(advanced.input(), out);
    } else {
      out.writeByte(COUNTED);
      CountBytes.write(((RunNews.Counted) news).totals(), out);
    }
  }

  @Override
  public RunNews deserialize(DataInputView in) throws IOException {
    Bytes.requireVersion("a message of the run", in.readByte(), VERSION);
    return switch (in.readByte()) {
      case OPENED ->
          new RunNews.Opened(
              in.readUTF(),
              in.readLong(),
              new String(Bytes.read(in), UTF_8),
              RunNews.Fate.valueOf(in.readUTF()),
              RunNews.Fate.valueOf(in.readUTF()));
      case ADVANCED -> new RunNews.Advanced(in.readLong(), CountBytes.readInput(in));
      default -> new RunNews.Counted(CountBytes.readTotals(in));
    };
  }
}
