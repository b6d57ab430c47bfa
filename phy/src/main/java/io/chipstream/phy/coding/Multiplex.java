package io.chipstream.phy.coding;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Says where each coded bit of each transport channel goes in a frame (TS 25.222, 4.2.5 to 4.2.12).
 * The encoder reads these routes forwards and the decoder backwards. One thread uses it.
 */
final class Multiplex {
  /** Traffic keeps to a few combinations, so routes are kept; this bounds them if it does not. */
  private static final int MOST_ROUTES = 256;

  private final CodedPayload payload;
  private final BurstFields fields;
  private final int[] capacity;
  private final Map<Integer, int[]> placesByCodes = new HashMap<>();
  private final Map<Key, Route> routes = new HashMap<>();

  /**
   * One transport channel's bits in one frame: coded bit {@code sources[k]} of the TTI, plus {@code
   * scrambling[k]}, is bit {@code places[k]} of the frame.
   *
   * @param codes how many codes the frame uses
   */
  record Route(int codes, int[] sources, byte[] scrambling, int[] places) {}

  private record Key(int combination, int channel, int place) {}

  Multiplex(CodedPayload payload, CellSetup cell, PhysicalChannel physical) {
    this.payload = payload;
    this.fields = new BurstFields(payload, cell, physical);
    this.capacity = new int[fields.codes() + 1];
    for (int code = 0; code < fields.codes(); code++) {
      capacity[code + 1] = capacity[code] + fields.dataBits(code);
    }
  }

  BurstFields fields() {
    return fields;
  }

  FrameFormat format(int combination) {
    return FrameFormat.of(payload, capacity, combination);
  }

  Route route(int combination, int channel, long frame) {
    if (routes.size() >= MOST_ROUTES) {
      routes.clear();
    }
    int place = (int) (frame % payload.transport().get(channel).ttiFrames());
    return routes.computeIfAbsent(new Key(combination, channel, place), this::newRoute);
  }

  private Route newRoute(Key key) {
    FrameFormat format = format(key.combination());
    int i = key.channel();
    TransportChannel channel = payload.transport().get(i);
    RateMatcher matcher =
        new RateMatcher(
            channel.coding(),
            channel.ttiFrames(),
            key.place(),
            format.bits()[i],
            format.matchedBits(i));
    int[] places =
        placesByCodes.computeIfAbsent(
            format.codes(), codes -> PhysicalMapping.places(fields, codes, payload.interleaving()));
    int from = format.bounds()[i];
    int to = format.bounds()[i + 1];
    return new Route(
        format.codes(),
        matcher.sources(),
        Arrays.copyOfRange(BitScrambler.sequence(to), from, to),
        Arrays.copyOfRange(places, from, to));
  }
}
