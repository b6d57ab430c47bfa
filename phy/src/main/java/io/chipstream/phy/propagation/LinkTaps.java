package io.chipstream.phy.propagation;

import static java.util.Objects.requireNonNull;

import io.chipstream.kernels.FadingTaps;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Turns the links that a receiver sums together, chunk by chunk, into taps on their chips. */
final class LinkTaps {
  /** Where the sums of a pair go: the first ray's bin, and how many bins later the second lies. */
  private record PairPlace(int bin, long gap) {}

  /** A pair saves loads, but a batch of them stores two sums. Fewer than this gain nothing. */
  private static final int FEWEST_PAIRS = 4;

  private final int frameChips;
  private final Rays rays;
  private final ChipHistory[] histories;
  private final LinkFrames[] courses;

  /** Each link in {@link #frame}. */
  private final LinkFrame[] links;

  /** Whether each ray is summed together with the next. */
  private final boolean[] paired;

  private long frame;

  /** Makes the taps of links, each of which fades by its own key. */
  LinkTaps(
      List<Link> setups,
      Function<Link, RandomKey> keys,
      Map<String, ChipHistory> chips,
      FrameStructure structure,
      double carrierHz) {
    frameChips = structure.chips();
    rays = new Rays(setups, keys);
    histories =
        setups.stream()
            .map(link -> requireNonNull(chips.get(link.transmitter())))
            .toArray(ChipHistory[]::new);
    courses =
        setups.stream()
            .map(link -> new LinkFrames(link, structure, carrierHz))
            .toArray(LinkFrames[]::new);
    links = Arrays.stream(courses).map(course -> course.at(0)).toArray(LinkFrame[]::new);
    paired = pairs(rays, links);
  }

  /**
   * Pairs neighbouring rays of a link, where enough pairs go to one place at time 0. If they move
   * apart later, only the speed suffers.
   */
  private static boolean[] pairs(Rays rays, LinkFrame[] links) {
    Map<PairPlace, List<Integer>> byPlace = new HashMap<>();
    for (int link = 0; link < links.length; link++) {
      double linkDelay = links[link].delayChips().start();
      for (int ray = rays.first(link); ray + 1 < rays.first(link + 1); ray += 2) {
        long delay = rays.delay(ray, linkDelay);
        long gap = rays.delay(ray + 1, linkDelay) - delay;
        PairPlace place = new PairPlace(Math.floorMod(delay, DelayBins.PER_CHIP), gap);
        byPlace.computeIfAbsent(place, unused -> new ArrayList<>()).add(ray);
      }
    }
    boolean[] paired = new boolean[rays.count()];
    byPlace.forEach(
        (place, firstRays) -> {
          // Rounding may later widen a gap by one bin.
          if (place.gap() < TapBatches.MOST_GAP && firstRays.size() >= FEWEST_PAIRS) {
            firstRays.forEach(ray -> paired[ray] = true);
          }
        });
    return paired;
  }

  /** Adds every path for the chunk that starts at a chip of true time. */
  void addTo(Workspace workspace, long firstChip) {
    long now = Math.max(0, firstChip + Chunk.CHIPS / 2) / frameChips;
    if (now != frame) {
      frame = now;
      Arrays.setAll(links, link -> courses[link].at(now));
    }
    for (int link = 0; link < links.length; link++) {
      add(link, firstChip, workspace);
    }
    workspace.batches().finish();
  }

  private void add(int number, long firstChip, Workspace workspace) {
    LinkFrame link = links[number];
    ChipHistory history = histories[number];
    double inFrame = (double) (firstChip - frame * frameChips);
    double linkDelay = link.delayChips().at(inFrame + Chunk.CHIPS / 2.0);
    for (int ray = rays.first(number); ray < rays.first(number + 1); ray += paired[ray] ? 2 : 1) {
      long delay = rays.delay(ray, linkDelay);
      int start = history.find(firstChip - Chunk.MARGIN - Math.floorDiv(delay, DelayBins.PER_CHIP));
      long loudBlocks = history.loudBlocks(start);
      if (loudBlocks == 0) {
        continue;
      }
      int bin = Math.floorMod(delay, DelayBins.PER_CHIP);
      int gap = paired[ray] ? (int) (rays.delay(ray + 1, linkDelay) - delay) : TapBatches.ALONE;
      for (int n = 0; n < link.nodes().size(); n++) {
        GainNode node = link.nodes().get(n);
        FadingTaps taps = workspace.batches().taps(bin, gap, node, loudBlocks);
        double chip = inFrame - Chunk.MARGIN + node.chip();
        rays.fillGains(ray, link, chip, taps.gains(), history.addTap(taps, start), workspace);
        if (paired[ray]) {
          // The same chips reach the receiver whole chips later, and so meet a later gain.
          int later = (bin + gap) / DelayBins.PER_CHIP;
          int row = history.addTap(taps, start);
          rays.fillGains(ray + 1, link, chip + later, taps.gains(), row, workspace);
        }
      }
    }
  }
}
