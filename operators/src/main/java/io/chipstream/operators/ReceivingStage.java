package io.chipstream.operators;

import io.chipstream.engine.plan.Step;
import io.chipstream.engine.plan.Written;
import io.chipstream.engine.shard.ReceivedFrame;
import io.chipstream.engine.shard.Totals;
import io.chipstream.records.StreamPlace;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A stage that turns receivers' frames into output records. After a restore it writes none that the
 * topics hold, and counts nothing twice.
 */
abstract class ReceivingStage<O> extends Stage<ReceiveEvent, O> {
  private transient @Nullable Written written;

  /** The frames of a step are about to come. */
  void begin(Step step) {}

  abstract void receive(ReceivedFrame frame);

  @Override
  final void process(ReceiveEvent event) {
    if (event instanceof ReceiveEvent.StepStart start) {
      if (!start.step().written().equals(Written.NOTHING)) {
        written = start.step().written();
      }
      begin(start.step());
    } else {
      receive(((ReceiveEvent.Samples) event).frame());
    }
  }

  final void write(O record, Function<O, StreamPlace> placeOf) {
    if (written != null) {
      StreamPlace place = placeOf.apply(record);
      if (written.has(place.stream(), place.position())) {
        return;
      }
    }
    emit(record);
  }

  final boolean hashesChips() {
    return written != null && written.hashedChips();
  }

  final void count(ReceivedFrame frame, Totals counted) {
    if (written == null || frame.step().frame() >= written.countedBefore()) {
      report(counted);
    }
  }
}
