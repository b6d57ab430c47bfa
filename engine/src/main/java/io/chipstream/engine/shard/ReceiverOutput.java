package io.chipstream.engine.shard;

import io.chipstream.phy.ComplexBuffer;
import java.util.List;
import java.util.Optional;

/** All that one frame of one receiver gave. */
public record ReceiverOutput(
    ReceivedFrame frame, Optional<PendingSearch> search, DecodingStage.Marked decoded) {
  /** Waits for the search of the window that ends with the frame, if one does. */
  public Optional<SearchWindow> window() {
    return search.map(PendingSearch::await);
  }

  /** The same for use after the call that lent it, with samples only if the receiver records. */
  ReceiverOutput kept() {
    List<ComplexBuffer> samples =
        frame.receiver().samples()
            ? frame.elements().stream().map(ComplexBuffer::copy).toList()
            : List.of();
    return new ReceiverOutput(
        new ReceivedFrame(frame.step(), frame.receiver(), frame.frame(), samples), search, decoded);
  }
}
