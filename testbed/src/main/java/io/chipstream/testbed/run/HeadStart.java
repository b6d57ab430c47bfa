package io.chipstream.testbed.run;

import io.chipstream.formats.folder.JsonLines;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Periodogram;
import io.chipstream.phy.propagation.Workers;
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

  public static void begin() {
    Workers.daemons("head-start").newThread(HeadStart::run).start();
  }

  /** In the order in which a run comes to them. */
  private static void run() {
    ComplexBuffer samples = new ComplexBuffer(256);
    new ChipMath().multiply(samples, samples, samples.length());
    JsonLines.line(RunRecords.started("", "", 0, null));
    ChipFrame.getClassSchema();
    CellSearchResult.getClassSchema();
    DecodedBlock.getClassSchema();
    Periodogram.density(samples, samples.length(), 1);
  }
}
