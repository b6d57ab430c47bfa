package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.antenna.Ports;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * All that one thread needs to make any chunk of some receivers. Two banks of the same receivers
 * give the same samples, so they can divide a frame between them.
 */
final class ReceiverBank {
  private final Workspace workspace = new Workspace();
  private final Senders senders;

  /** For each receiver, those of its elements. */
  private final List<List<Reception>> receptions = new ArrayList<>();

  private final Function<ReceiverSetup, List<Reception>> receptionsOf;

  /** The set-ups that take over after this step, by their receivers' indices. */
  private final Map<Integer, ReceiverSetup> coming = new HashMap<>();

  ReceiverBank(
      FrameStructure structure,
      RandomKey key,
      double carrierHz,
      List<EmitterSetup> emitters,
      List<ReceiverSetup> receivers,
      ChipStore store) {
    this.senders = new Senders(structure, key, emitters, receivers, workspace.phasors(), store);
    this.receptionsOf = r -> Reception.of(r, structure, key, carrierHz, senders, workspace);
    receivers.forEach(receiver -> receptions.add(receptionsOf.apply(receiver)));
  }

  /** As {@link Propagation#steer}. */
  void steer(List<EmitterSetup> emitters, List<ReceiverSetup> receivers) {
    senders.prepare(emitters, receivers);
    for (int index = 0; index < receivers.size(); index++) {
      ReceiverSetup now = setup(index);
      ReceiverSetup next = receivers.get(index);
      if (!portsOf(now).equals(portsOf(next))) {
        receptions.set(index, receptionsOf.apply(next));
      } else if (!now.equals(next)) {
        // This step still makes the frames before the event, which must keep every bit.
        coming.put(index, next);
      }
    }
  }

  private static List<Ports> portsOf(ReceiverSetup receiver) {
    return receiver.links().stream().map(link -> link.aim().sender()).toList();
  }

  void endStep() {
    coming.forEach((index, next) -> receptions.set(index, receptionsOf.apply(next)));
    coming.clear();
  }

  Senders senders() {
    return senders;
  }

  int size() {
    return receptions.size();
  }

  ReceiverSetup setup(int receiverIndex) {
    return receptions.get(receiverIndex).get(0).setup();
  }

  /** Overwrites one chunk of {@code out}, which holds an element's frame. */
  void make(int receiverIndex, int element, long frame, int chunk, ComplexBuffer out) {
    receptions.get(receiverIndex).get(element).make(frame, chunk, out, workspace);
  }
}
