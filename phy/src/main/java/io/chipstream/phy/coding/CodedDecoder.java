package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The inverse of the coding and multiplexing chain of one coded channel. */
final class CodedDecoder implements ChannelDecoder {
  private final List<TransportChannel> channels;
  private final BurstFields fields;
  private final List<TtiDecoder> decoders;
  private final FormatDetector detector;

  /** The frames since the longest TTI could last begin. */
  private final List<HeardFrame> frames = new ArrayList<>();

  CodedDecoder(CodedPayload payload, CellSetup cell, PhysicalChannel physical) {
    Multiplex multiplex = new Multiplex(payload, cell, physical);
    Combinations combinations = new Combinations(payload.transport());
    channels = payload.transport();
    fields = multiplex.fields();
    decoders =
        IntStream.range(0, channels.size())
            .mapToObj(i -> new TtiDecoder(i, combinations, multiplex))
            .toList();
    detector =
        payload.tfciBits() > 0
            ? new TfciDetector(payload.tfciBits(), combinations, multiplex)
            : new BlindDetector(combinations, decoders);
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
    List<ReadBlock> blocks = new ArrayList<>();
    ending.forEach(
        (i, tti) -> blocks.addAll(decoders.get(i).decode(tti, detector.detect(i, ending))));
    return blocks;
  }
}
