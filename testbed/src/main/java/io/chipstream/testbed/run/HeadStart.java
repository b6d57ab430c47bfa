package io.chipstream.testbed.run;

import io.chipstream.formats.folder.JsonLines;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.records.RunRecords;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.ChipFrame;
import io.chipstream.schemas.avro.DecodedBlock;

/**
 * Sets up, on another core, the libraries that every run needs, while its scenario is still being
 * read.
 */
public final class HeadStart {
  private HeadStart() {}

  /**
   * Close it before anything logs: Avro starts the log, which a second thread would see half made.
   */
  public static SideTask begin() {
    SideTask task = new SideTask("head-start");
    task.execute(HeadStart::run);
    return task;
  }

  private static void run() {
    ComplexBuffer samples = new ComplexBuffer(256);
    new ChipMath().multiply(samples, samples, samples.length());
    JsonLines.line(RunRecords.started("", "", 0, null));
    ChipFrame.getClassSchema();
    CellSearchResult.getClassSchema();
    DecodedBlock.getClassSchema();
  }
}
