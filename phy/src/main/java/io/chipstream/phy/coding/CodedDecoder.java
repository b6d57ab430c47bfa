package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The inverse of the coding and multiplexing chain of one coded channel. */
final class CodedDecoder implements ChannelDecoder {
  /** A shorter CRC would too often hold by chance in one of several trials. */
  private static final int SURE_CRC_BITS = 12;

  private final List<TransportChannel> channels;
  private final BurstFields fields;
  private final List<TtiDecoder> decoders;
  private final FormatDetector detector;
  private final boolean silentWhenIdle;

  /** Empty without a TFCI, when {@link #detector} already goes by the CRCs. */
  private final Optional<BlindDetector> byCrcs;

  /** The frames since the longest TTI could last begin. */
  private final List<HeardFrame> frames = new ArrayList<>();

  CodedDecoder(CodedPayload payload, CellSetup cell, PhysicalChannel physical) {
    Multiplex multiplex = new Multiplex(payload, cell, physical);
    Combinations combinations = new Combinations(payload.transport());
    channels = payload.transport();
    silentWhenIdle = payload.idle() == CodedPayload.Idle.SILENCE;
    fields = multiplex.fields();
    decoders =
        IntStream.range(0, channels.size())
            .mapToObj(i -> new TtiDecoder(i, combinations, multiplex))
            .toList();
    detector =
        payload.tfciBits() > 0
            ? new TfciDetector(payload, combinations, multiplex)
            : new BlindDetector(combinations, decoders, 1);
    byCrcs =
        payload.tfciBits() > 0
            ? Optional.of(new BlindDetector(combinations, decoders, SURE_CRC_BITS))
            : Optional.empty();
  }

  @Override
  public List<ReadBlock> decode(long frame, @Nullable SoftFrame soft) {
    if (frame % BlockFormat.LONGEST_TTI_FRAMES == 0) {
      frames.clear();
    }
    frames.add(HeardFrame.of(frame, soft, fields));
    Map<Integer, List<HeardFrame>> ending = new TreeMap<>();
    for (int i = 0; i < channels.size(); i++) {
      int first = frames.size() - channels.get(i).ttiFrames();
      boolean ends = channels.get(i).format().startsTti(frame + 1);
      if (ends && first >= 0 && frames.get(first).soft() != null) {
        ending.put(i, frames.subList(first, frames.size()));
      }
    }
    Map<Integer, List<ReadBlock>> read = new TreeMap<>();
    boolean seemsSilent = silentWhenIdle;
    for (Map.Entry<Integer, List<HeardFrame>> tti : ending.entrySet()) {
      int[] sent = detector.detect(tti.getKey(), ending);
      seemsSilent &= Arrays.stream(sent).allMatch(combination -> combination == 0);
      read.put(tti.getKey(), decoders.get(tti.getKey()).decode(tti.getValue(), sent));
    }
    // The TFCI may have been misread, and a real network numbers its combinations itself.
    // Trials on another channel's bits would invent blocks, so they need a failed CRC or bursts
    // with no owner.
    List<Boolean> crcs =
        read.values().stream()
            .flatMap(List::stream)
            .map(ReadBlock::crcOk)
            .filter(Objects::nonNull)
            .toList();
    if (byCrcs.isPresent() && (seemsSilent || !crcs.isEmpty()) && !crcs.contains(true)) {
      ending.forEach(
          (i, tti) ->
              byCrcs
                  .get()
                  .prove(i, ending)
                  .ifPresent(sent -> read.put(i, decoders.get(i).decode(tti, sent))));
    }
    return read.values().stream().flatMap(List::stream).toList();
  }
}
