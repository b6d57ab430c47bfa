package io.chipstream.operators;

import io.chipstream.phy.search.Detection;
import io.chipstream.schemas.avro.CellSearchResult;
import io.chipstream.schemas.avro.FoundCell;
import java.util.List;

/** Makes the record of a search window, for the job and for the {@code search} command alike. */
public final class SearchResults {
  private SearchResults() {}

  public static CellSearchResult toRecord(
      String runId, String receiver, long firstFrame, int frames, List<Detection> detections) {
    List<FoundCell> cells = detections.stream().map(SearchResults::toRecord).toList();
    return new CellSearchResult(runId, receiver, firstFrame, frames, cells);
  }

  private static FoundCell toRecord(Detection cell) {
    return new FoundCell(
        cell.cellParameter(),
        cell.codeGroup(),
        cell.timingChips(),
        cell.frequencyOffsetHz(),
        cell.syncPowerDbm(),
        cell.beaconPowerDbm(),
        cell.schCase(),
        cell.schBits(),
        cell.confidence());
  }
}
