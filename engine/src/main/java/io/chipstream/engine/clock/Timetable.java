package io.chipstream.engine.clock;

import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.receiver.ReferenceReceiver;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.SteeredNetwork;
import java.util.Comparator;
import java.util.Optional;

/**
 * Relates steps to receivers' frames. At step s the transmitters make their frame s, and a receiver
 * with a perfect clock makes frame s - 1, since its filters look ahead. One with a clock error
 * drifts from that without bound.
 */
final class Timetable {
  private final Scenario scenario;
  private final int laterFrames;

  /** How long after its own frame a block may be sent again. */
  private final int againFrames;

  private final Optional<ReceiverSetup> slowest;
  private final Optional<ReceiverSetup> fastest;

  Timetable(Scenario scenario, boolean controlled) {
    laterFrames =
        controlled || scenario.schedule().size() > 0 ? SteeredNetwork.MOST_LATER_FRAMES : 0;
    this.scenario = scenario;
    againFrames =
        scenario.transmitters().stream()
            .flatMap(
                sender ->
                    sender.channels().stream()
                        .flatMap(channel -> channel.formats(sender.cell()).stream()))
            .mapToInt(format -> format.spanFrames() - format.ttiFrames())
            .max()
            .orElse(0);
    Comparator<ReceiverSetup> byClock = Comparator.comparingDouble(r -> r.faults().clockPpm());
    slowest = scenario.receivers().stream().map(Receiver::radio).min(byClock);
    fastest = scenario.receivers().stream().map(Receiver::radio).max(byClock);
  }

  /** How many frames every receiver has made once {@code step} is done. */
  long framesOfAll(long step) {
    return frames(slowest, step);
  }

  /** How many frames some receiver has made once {@code step} is done. */
  long framesOfAny(long step) {
    return frames(fastest, step);
  }

  private static long frames(Optional<ReceiverSetup> receiver, long step) {
    return receiver.isPresent() ? receiver.get().completeFrames(step) : Math.max(0, step);
  }

  /**
   * The step from which a restored job must run again, so that by {@code nextStep} every open TTI,
   * search window and delayed path is as it was.
   */
  long replayStart(long nextStep) {
    long start = nextStep;
    for (Receiver receiver : scenario.receivers()) {
      int window = receiver.search().map(SearchSetup::windowFrames).orElse(0);
      int memory = receiver.decode().isEmpty() ? 0 : ReferenceReceiver.MEMORY_FRAMES;
      long first = receiver.radio().completeFrames(nextStep - 1) - Math.max(window, memory);
      start = Math.min(start, receiver.radio().oldestFrameNeeded(scenario.air().frame(), first));
    }
    // The filter between a stream's samples reaches further back than a pulse.
    start = Math.max(0, start - laterFrames - againFrames - (scenario.streams().isEmpty() ? 0 : 1));
    return start - start % BlockFormat.LONGEST_TTI_FRAMES;
  }
}
