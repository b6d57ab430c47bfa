package io.chipstream.records;

import io.chipstream.engine.shard.Totals;
import io.chipstream.schemas.avro.RunEvent;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * A run's last record, with the header that holds the rest of its totals. Neither a new field nor a
 * new topic would do: the schema is released, and a deployment's access rules name its topics.
 */
public final class MeasuredEnd extends RunEvent {
  public static final String HEADER = "chipstream.measures";

  private static final long serialVersionUID = 1;

  private final byte[] header;

  public MeasuredEnd(RunEvent end, byte[] header) {
    super(
        end.getRunId(),
        end.getState(),
        end.getScenario(),
        end.getStartTimeMs(),
        end.getFrames(),
        end.getTotals());
    this.header = header.clone();
  }

  static MeasuredEnd of(RunEvent end, Totals totals) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      MeasureBytes.write(totals, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new MeasuredEnd(end, bytes.toByteArray());
  }

  public byte[] header() {
    return header.clone();
  }

  Totals addedTo(Totals counts) {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(header))))) {
      return MeasureBytes.read(counts, in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
