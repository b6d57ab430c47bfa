package io.chipstream.jobs.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.DecodedBlock;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RejectedBlock;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.schemas.avro.TransportBlock;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/** The topics of a run. Each is named by a prefix, a dot and its suffix. */
public enum Topic {
  BLOCKS,
  CHIPS,
  CELL_SEARCH,
  DECODED,
  REJECTED,
  RUNS,
  /** Made and needed only if the scenario has a stream emitter. */
  IQ,
  /** Made and needed only with {@code --control}, as is the next. Its values are JSON. */
  CONTROL,
  EVENTS;

  /** Those of every run. */
  public static final Set<Topic> USUAL = Collections.unmodifiableSet(EnumSet.range(BLOCKS, RUNS));

  /** Those that every run writes. */
  public static final Set<Topic> OUTPUTS = Collections.unmodifiableSet(EnumSet.range(CHIPS, RUNS));

  /** The header that names the run for which a blocks file or an event was published. */
  public static final String RUN_HEADER = "chipstream.run";

  /** The header that gives a block's line in that file, in decimal. */
  public static final String LINE_HEADER = "chipstream.line";

  /** The header of a block in which a packet of a {@code payload} capture starts. */
  public static final String PACKET_HEADER = "chipstream.packet";

  /** Whether a record was published for that run. */
  public static boolean isOfRun(ConsumerRecord<?, ?> record, String runId) {
    Header run = record.headers().lastHeader(RUN_HEADER);
    return run != null && Arrays.equals(run.value(), runId.getBytes(UTF_8));
  }

  /** That of its records. */
  public Schema schema() {
    return switch (this) {
      case BLOCKS -> TransportBlock.getClassSchema();
      case CHIPS, IQ -> ChipFrame.getClassSchema();
      case CELL_SEARCH -> CellSearchResult.getClassSchema();
      case DECODED -> DecodedBlock.getClassSchema();
      case REJECTED -> RejectedBlock.getClassSchema();
      case RUNS -> RunEvent.getClassSchema();
      case EVENTS -> EventResult.getClassSchema();
      case CONTROL -> Schema.create(Schema.Type.STRING);
    };
  }

  /** What a run sets on a topic that it makes, whatever the broker's defaults are. */
  public Map<String, String> settingsWhenMade() {
    return switch (this) {
      // The wall clock places blocks by when they came, which only the broker's stamp says truly.
      case BLOCKS -> Map.of("cleanup.policy", "delete", "message.timestamp.type", "LogAppendTime");
      // A run is found by its start, however long ago that was.
      case RUNS -> Map.of("retention.ms", "-1", "retention.bytes", "-1");
      default -> Map.of("cleanup.policy", "delete");
    };
  }

  public String named(String prefix) {
    return prefix + "." + suffix();
  }

  public String suffix() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
