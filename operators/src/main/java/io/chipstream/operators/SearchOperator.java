package io.chipstream.operators;

import io.chipstream.engine.plan.RunPlan;
import io.chipstream.schemas.avro.CellSearchResult;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.streaming.api.operators.ProcessOperator;

/**
 * The operator of the cell search, whose windows may be searched beside the chain. It checkpoints
 * none of them, so their results all go out ahead of each barrier.
 */
public final class SearchOperator extends ProcessOperator<ReceiveEvent, CellSearchResult> {
  private final CellSearching searching;

  public SearchOperator(RunPlan plan) {
    this(new CellSearching(plan));
  }

  private SearchOperator(CellSearching searching) {
    super(searching);
    this.searching = searching;
  }

  @Override
  public void open() throws Exception {
    super.open();
    // A result must not wait for the next frame, which in a live run may never come.
    MailboxExecutor mailbox =
        getContainingTask()
            .getMailboxExecutorFactory()
            .createExecutor(getOperatorConfig().getChainIndex());
    searching.onSearchDone(() -> mailbox.execute(searching::writeDone, "search results"));
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpointId) {
    searching.writeAll();
  }

  @Override
  public void finish() throws Exception {
    searching.writeAll();
    super.finish();
  }
}
