package io.chipstream.phy.coding;

import static java.util.Objects.requireNonNull;

import java.nio.IntBuffer;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * Finds the combination of a channel without a TFCI: it decodes under each, fullest first, until
 * the CRCs hold. That settles one transport channel's count, which narrows the search for the rest.
 */
final class BlindDetector implements FormatDetector {
  /** Each trial costs a decoding, and is a chance for a CRC to hold by accident. */
  private static final int MOST_TRIALS = 256;

  private final Combinations combinations;
  private final List<TtiDecoder> decoders;
  private final int leastCrcBits;

  /**
   * By frame and then by channel, the combination under which that channel's CRCs held. It proves
   * only that channel's count: a near miss on another's may leave it decodable.
   */
  private final NavigableMap<Long, Map<Integer, Integer>> proven = new TreeMap<>();

  private long searchedFrame = -1;

  /** A channel whose CRC is shorter than {@code leastCrcBits} is not searched. */
  BlindDetector(Combinations combinations, List<TtiDecoder> decoders, int leastCrcBits) {
    this.leastCrcBits = leastCrcBits;
    this.combinations = combinations;
    this.decoders = decoders;
  }

  /** The combinations under which a channel's CRCs hold, if there are any. */
  Optional<int[]> prove(int channel, Map<Integer, List<HeardFrame>> ending) {
    List<HeardFrame> frames = requireNonNull(ending.get(channel));
    long last = frames.get(frames.size() - 1).number();
    proven.headMap(last - last % BlockFormat.LONGEST_TTI_FRAMES).clear();
    if (last != searchedFrame) {
      searchedFrame = last;
      // Shorter TTIs go first: their counts may change within a longer one.
      ending.entrySet().stream()
          .sorted(Comparator.comparingInt(tti -> tti.getValue().size()))
          .forEachOrdered(tti -> search(tti.getKey(), tti.getValue()));
    }
    return proofs(frames.get(0)).containsKey(channel)
        ? Optional.of(
            frames.stream().mapToInt(f -> requireNonNull(proofs(f).get(channel))).toArray())
        : Optional.empty();
  }

  @Override
  public int[] detect(int channel, Map<Integer, List<HeardFrame>> ending) {
    List<HeardFrame> frames = requireNonNull(ending.get(channel));
    Optional<int[]> proof = combinations.count() > 2 ? prove(channel, ending) : Optional.empty();
    if (proof.isPresent()) {
      return proof.get();
    }
    // Beside other channels, a lost block and an empty TTI look alike. Give no block for either.
    if ((hasCrc(channel) && decoders.size() > 1) || !HeardFrame.anySent(frames)) {
      return new int[frames.size()];
    }
    int guess =
        proven.getOrDefault(frames.get(0).number(), Map.of()).values().stream()
            .findFirst()
            .orElse(combinations.count() - 1);
    return assume(guess, frames);
  }

  private void search(int channel, List<HeardFrame> frames) {
    if (combinations.channels().get(channel).crcBits() < leastCrcBits
        || frames.stream().noneMatch(HeardFrame::wasHeard)) {
      return;
    }
    int fullest = combinations.count() - 1;
    Set<IntBuffer> tried = new HashSet<>();
    for (int guess = fullest; guess > 0 && tried.size() < MOST_TRIALS; guess--) {
      int[] sent = assume(guess, frames);
      if (combinations.blocks(guess, channel) > 0
          && tried.add(IntBuffer.wrap(sent))
          && mostHold(decoders.get(channel).decode(frames, sent))) {
        for (int n = 0; n < sent.length; n++) {
          proofs(frames.get(n)).put(channel, sent[n]);
        }
        return;
      }
    }
  }

  /** Takes {@code guess} for every count that is not proven. */
  private int[] assume(int guess, List<HeardFrame> frames) {
    int[] sent = new int[frames.size()];
    for (int n = 0; n < sent.length; n++) {
      sent[n] = guess;
      for (Map.Entry<Integer, Integer> proof :
          proven.getOrDefault(frames.get(n).number(), Map.of()).entrySet()) {
        int blocks = combinations.blocks(proof.getValue(), proof.getKey());
        sent[n] = combinations.with(sent[n], proof.getKey(), blocks);
      }
    }
    return sent;
  }

  private Map<Integer, Integer> proofs(HeardFrame frame) {
    return proven.computeIfAbsent(frame.number(), unused -> new TreeMap<>());
  }

  private static boolean mostHold(List<ReadBlock> blocks) {
    long good = blocks.stream().filter(block -> Boolean.TRUE.equals(block.crcOk())).count();
    return 2 * good >= blocks.size();
  }

  private boolean hasCrc(int channel) {
    return combinations.channels().get(channel).crcBits() > 0;
  }
}
