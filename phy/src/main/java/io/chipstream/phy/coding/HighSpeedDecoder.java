package io.chipstream.phy.coding;

import io.chipstream.phy.air.PhysicalChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the transmissions of each block of an HS-DSCH until its CRC holds. A block comes out
 * after its last turn however soon that was, so that blocks stay in order.
 */
final class HighSpeedDecoder implements ChannelDecoder {
  private static final class HarqProcess {
    final float[] soft;
    int transmissions;

    /** The log-likelihood ratio that anything was sent. */
    double evidence;

    @Nullable ReadBlock read;

    HarqProcess(int bits) {
      soft = new float[bits];
    }

    boolean holds() {
      return read != null && Boolean.TRUE.equals(read.crcOk());
    }
  }

  private final BlockFormat format;
  private final Turns turns;
  private final int codedBits;
  private final WordDecoder decoder;
  private final List<HarqRoute> routes;

  /** By the sub-frame of the first transmission. */
  private final NavigableMap<Long, HarqProcess> open = new TreeMap<>();

  HighSpeedDecoder(HighSpeedPayload payload, BlockFormat format, PhysicalChannel physical) {
    this.format = format;
    turns = payload.turns();
    codedBits = payload.codedBits();
    decoder = new WordDecoder(payload.transport());
    routes =
        payload.redundancyVersions().stream()
            .map(version -> HarqRoute.of(payload, physical, version))
            .toList();
  }

  @Override
  public List<ReadBlock> decode(long frame, @Nullable SoftFrame soft) {
    for (int index = 0; soft != null && index < 2; index++) {
      int turn = turns.of(2 * frame + index);
      long first = 2 * frame + index - (long) turn * turns.processes();
      HarqProcess process =
          turn == 0
              ? open.computeIfAbsent(first, unused -> new HarqProcess(codedBits))
              : open.get(first);
      if (process != null && !process.holds()) {
        combine(process, first, soft, index, routes.get(turn));
      }
    }
    Map<Long, HarqProcess> ended = open.headMap(2 * (frame + 2 - format.spanFrames()));
    List<ReadBlock> blocks =
        ended.values().stream()
            .filter(process -> process.holds() || process.evidence > 0)
            .flatMap(process -> Stream.ofNullable(process.read))
            .toList();
    ended.clear();
    return blocks;
  }

  private void combine(
      HarqProcess process, long first, SoftFrame soft, int index, HarqRoute route) {
    int bursts = soft.evidence().length / 2;
    process.evidence += Arrays.stream(soft.evidence(), index * bursts, (index + 1) * bursts).sum();
    process.transmissions++;
    int[] sources = route.sources();
    boolean heard = process.read != null;
    for (int k = 0; k < sources.length; k++) {
      float bit = soft.bits()[index * sources.length + k];
      process.soft[sources[k]] += bit * (1 - 2 * route.flips()[k]);
      heard |= bit != 0;
    }
    if (heard) {
      ReadBlock read = decoder.decode(process.soft, 1, first / 2).get(0);
      process.read =
          new ReadBlock(
              format,
              first / 2,
              new TtiBlock((int) (first % 2), read.block().bits()),
              read.crcOk(),
              process.transmissions);
    }
  }
}
