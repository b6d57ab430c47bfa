package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Carries transmitters' chips to a group of receivers. One thread uses it, but several may {@link
 * #accept} different transmitters at once.
 *
 * <p>It goes in steps. At step s, frame s of each of its {@link #transmitters} is accepted; then
 * each receiver can make its frames up to {@link ReceiverSetup#completeFrames}. Steps may start at
 * any frame, and earlier frames read as silence. A receiver's samples depend neither on the other
 * receivers nor on the first step, from {@link ReceiverSetup#oldestFrameNeeded} on.
 */
public final class Propagation {
  /** Chooses the frames to make. */
  public interface FrameFilter {
    boolean wants(int receiverIndex, long frame);
  }

  /** Takes a frame of each element's samples, whose buffers are used again after the call. */
  public interface FrameSink {
    void accept(int receiverIndex, long frame, List<ComplexBuffer> elements);
  }

  private record Job(int receiverIndex, long frame, List<ComplexBuffer> elements) {}

  /** The frames made together, each chunk of chips being fetched from memory once for all. */
  private static final int FRAMES_PER_PASS = 16;

  private final FrameStructure structure;
  private final Workers workers;

  /** One for each worker. */
  private final List<ReceiverBank> banks;

  private final ReceiverBank first;
  private final Map<Integer, Deque<ComplexBuffer>> spareByLength = new HashMap<>();

  public Propagation(
      FrameStructure structure, long seed, double carrierHz, List<ReceiverSetup> receivers) {
    this(structure, seed, carrierHz, List.of(), receivers, new ChipStore(0), new Workers(1));
  }

  /**
   * Links that are not from one of the {@code emitters} carry chips. The {@code workers} divide
   * each frame by time, so no sum depends on their number.
   */
  public Propagation(
      FrameStructure structure,
      long seed,
      double carrierHz,
      List<EmitterSetup> emitters,
      List<ReceiverSetup> receivers,
      ChipStore store,
      Workers workers) {
    this.structure = structure;
    this.workers = workers;
    RandomKey key = RandomKey.ofSeed(seed);
    banks =
        Stream.generate(
                () -> new ReceiverBank(structure, key, carrierHz, emitters, receivers, store))
            .limit(workers.count())
            .toList();
    first = banks.get(0);
  }

  /**
   * Takes the same emitters and receivers, which events change in more ways from this step's frame
   * on. Call it before any of that frame is accepted, and end the step with {@link #receiveAll}.
   */
  public void steer(List<EmitterSetup> emitters, List<ReceiverSetup> receivers) {
    banks.forEach(bank -> bank.steer(emitters, receivers));
  }

  /** The ids of the cells and terminals that any of the receivers hears. */
  public Set<String> transmitters() {
    return Collections.unmodifiableSet(first.senders().histories().keySet());
  }

  /** Copies a frame of a transmitter's port, if anyone hears it. Its ports come in order. */
  public void accept(String transmitter, int port, long frame, ComplexBuffer chips) {
    requireLength(chips, structure.chips());
    PortHistories histories = first.senders().histories().get(transmitter);
    if (histories != null) {
      histories.accept(port, frame, chips);
    }
  }

  /** Keeps the samples that a stream sends in the step's frame, which nobody may change. */
  public void acceptStream(String emitter, long firstSample, ComplexBuffer samples) {
    banks.forEach(bank -> bank.senders().acceptStream(emitter, firstSample, samples));
  }

  /** Makes one frame of element 0, which the latest step must have completed, into {@code out}. */
  public void receive(int receiverIndex, long frame, ComplexBuffer out) {
    requireLength(out, first.setup(receiverIndex).frameSamples(structure));
    make(List.of(new Job(receiverIndex, frame, List.of(out))));
  }

  /**
   * Makes the wanted frames among those that the latest step completed, each receiver's in order.
   * It gives the samples that {@link #receive} would, faster.
   */
  public void receiveAll(long step, FrameFilter filter, FrameSink sink) {
    List<Job> pass = new ArrayList<>();
    int buffers = 0;
    for (int index = 0; index < first.size(); index++) {
      ReceiverSetup setup = first.setup(index);
      for (long frame = setup.completeFrames(step - 1);
          frame < setup.completeFrames(step);
          frame++) {
        if (filter.wants(index, frame)) {
          int length = setup.frameSamples(structure);
          List<ComplexBuffer> elements = new ArrayList<>();
          while (elements.size() < setup.antennas().size()) {
            ComplexBuffer spare = spares(length).poll();
            elements.add(spare == null ? new ComplexBuffer(length) : spare);
          }
          pass.add(new Job(index, frame, elements));
          buffers += elements.size();
        }
      }
      if (buffers >= FRAMES_PER_PASS || index == first.size() - 1) {
        make(pass);
        for (Job job : pass) {
          sink.accept(job.receiverIndex(), job.frame(), job.elements());
          job.elements().forEach(samples -> spares(samples.length()).push(samples));
        }
        pass.clear();
        buffers = 0;
      }
    }
    banks.forEach(ReceiverBank::endStep);
  }

  private void make(List<Job> pass) {
    if (!pass.isEmpty()) {
      workers.run(worker -> make(pass, worker));
    }
  }

  /** Makes one worker's stretch of a pass, which goes chunk by chunk through all its elements. */
  private void make(List<Job> pass, int worker) {
    int chunks = structure.chips() / Chunk.CHIPS;
    long pieces = (long) chunks * pass.stream().mapToInt(job -> job.elements().size()).sum();
    long piece = 0;
    for (int chunk = 0; chunk < chunks; chunk++) {
      for (Job job : pass) {
        for (int m = 0; m < job.elements().size(); m++) {
          if (piece++ * banks.size() / pieces == worker) {
            banks
                .get(worker)
                .make(job.receiverIndex(), m, job.frame(), chunk, job.elements().get(m));
          }
        }
      }
    }
  }

  private Deque<ComplexBuffer> spares(int length) {
    return spareByLength.computeIfAbsent(length, unused -> new ArrayDeque<>());
  }

  private static void requireLength(ComplexBuffer buffer, int length) {
    if (buffer.length() != length) {
      throw new IllegalArgumentException("a frame has " + length + ", not " + buffer.length());
    }
  }
}
