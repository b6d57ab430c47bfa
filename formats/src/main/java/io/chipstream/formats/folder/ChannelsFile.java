package io.chipstream.formats.folder;

import io.chipstream.engine.shard.Totals;
import io.chipstream.records.MeasuredEnd;
import io.chipstream.records.RunRecords;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.studies.channels.ChannelColumns;
import io.chipstream.studies.channels.ChannelRow;
import io.chipstream.studies.channels.ChannelRows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** {@code channels.csv}: the levels and errors of each decoded channel of a run. */
public final class ChannelsFile {
  private ChannelsFile() {}

  /**
   * {@code last} is the run's end, or its start if the recording was cut short after some frames.
   */
  public static List<ChannelRow> rows(Path folder, Scenario scenario, RunEvent last, long frames)
      throws IOException {
    boolean ended = last.getTotals() != null;
    return ChannelRows.of(
        scenario,
        LiveEvents.in(folder, scenario),
        ended ? RunRecords.totals(last) : Totals.NONE,
        frames,
        !(last instanceof MeasuredEnd) && (!ended || last.getTotals().getBlocksAccepted() > 0));
  }

  /** Writes nothing for a run that decodes nothing. */
  public static void write(Path folder, List<ChannelRow> rows) throws IOException {
    if (!rows.isEmpty()) {
      OutputFiles.replace(
          folder.resolve(RunFolder.CHANNELS), false, out -> ChannelColumns.write(rows, out));
    }
  }
}
