package io.chipstream.phy.propagation;

import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.antenna.Ports;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Holds each transmitter's latest chips once, for every {@link Propagation} that is given it.
 *
 * <p>Just one of them must accept each transmitter, and none may receive a step before all have
 * accepted theirs. While one is made or steered, no other may accept or receive.
 */
public final class ChipStore {
  private final Map<String, PortHistories> latest = new HashMap<>();
  private final int leadFrames;

  /** It has room for so many frames to be accepted beyond the step that is still received. */
  public ChipStore(int leadFrames) {
    this.leadFrames = leadFrames;
  }

  /**
   * One thread's view of a transmitter's chips, of which at least {@code length} are kept.
   *
   * @param earlier its view so far, which stays unless the ports have changed
   */
  synchronized PortHistories view(
      String id, Ports ports, int length, @Nullable PortHistories earlier, FrameStructure frame) {
    int needed = length + leadFrames * frame.chips();
    PortHistories kept = latest.get(id);
    PortHistories view;
    if (earlier != null && earlier.ports().equals(ports)) {
      view = earlier;
    } else if (kept != null && (earlier == null || !earlier.hasChipsOf(kept))) {
      view = kept.seenWith(ports);
    } else if (earlier == null) {
      view = PortHistories.empty(id, ports, needed);
    } else {
      // Another's links may reach further back than this one's.
      int held = earlier.histories().get(0).length();
      view = PortHistories.empty(id, ports, Math.max(needed, held - 1));
      view.takeOver(earlier, frame.chips());
    }
    view.histories().forEach(history -> history.growTo(needed));
    latest.put(id, view);
    return view;
  }
}
