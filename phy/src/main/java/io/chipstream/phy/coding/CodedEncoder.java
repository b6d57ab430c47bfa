package io.chipstream.phy.coding;

import io.chipstream.phy.PackedBits;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.Multiplex.Route;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The coding and multiplexing chain of one coded channel (TS 25.222, 4.2). */
final class CodedEncoder implements ChannelEncoder {
  private final CodedPayload payload;
  private final Combinations combinations;
  private final Multiplex multiplex;
  private final List<TtiEncoder> encoders;
  private final Tti[] open;

  private record Tti(long startFrame, int blocks, byte[] coded) {}

  CodedEncoder(CodedPayload payload, CellSetup cell, PhysicalChannel physical) {
    this.payload = payload;
    this.combinations = new Combinations(payload.transport());
    this.multiplex = new Multiplex(payload, cell, physical);
    this.encoders = payload.transport().stream().map(TtiEncoder::new).toList();
    this.open = new Tti[encoders.size()];
    Arrays.fill(open, new Tti(0, 0, new byte[0]));
  }

  @Override
  public ChannelBits encode(long frame, BlockFeed feed) {
    int combination = openTtis(frame, feed);
    if (combination == 0 && payload.idle() == CodedPayload.Idle.SILENCE) {
      return ChannelBits.SILENT;
    }
    byte[] bits = new byte[multiplex.fields().frameBits()];
    int codes = multiplex.fields().codes();
    for (int k = 1; combination == 0 && k < bits.length; k += 2) {
      bits[k] = 1;
    }
    for (int i = 0; combination > 0 && i < open.length; i++) {
      Route route = multiplex.route(combination, i, frame);
      send(open[i].coded(), route, bits);
      codes = route.codes();
    }
    BitSet sending = new BitSet();
    BurstFields fields = multiplex.fields();
    for (int subframe = 0; subframe < fields.subframes(); subframe++) {
      sending.set(fields.burst(0, subframe), fields.burst(codes, subframe));
    }
    for (int code = 0; code < codes; code++) {
      if (fields.signals(code)) {
        signal(code, combination, bits);
      }
    }
    return new ChannelBits(PackedBits.pack(bits), sending);
  }

  /** Codes the TTIs that start at {@code frame}, and returns the frame's combination. */
  private int openTtis(long frame, BlockFeed feed) {
    int combination = 0;
    for (int i = 0; i < open.length; i++) {
      BlockFormat format = payload.transport().get(i).format();
      if (format.startsTti(frame)) {
        List<TtiBlock> blocks = feed.blocks(format, frame);
        open[i] = new Tti(frame, blocks.size(), encoders.get(i).encode(blocks));
      }
      // A TTI that began outside the channel's allocation was never opened, and is empty.
      if (frame - open[i].startFrame() < format.ttiFrames()) {
        combination = combinations.with(combination, i, open[i].blocks());
      }
    }
    return combination;
  }

  private static void send(byte[] coded, Route route, byte[] bits) {
    int[] sources = route.sources();
    int[] places = route.places();
    byte[] scrambling = route.scrambling();
    for (int k = 0; k < sources.length; k++) {
      bits[places[k]] = (byte) (coded[sources[k]] ^ scrambling[k]);
    }
  }

  private void signal(int code, int combination, byte[] bits) {
    BurstFields fields = multiplex.fields();
    for (int i = 0; i < payload.tfciBits(); i++) {
      bits[fields.tfciPlace(code, i)] = (byte) TfciCode.bit(payload.tfciBits(), combination, i);
    }
    byte[] commands = fields.commands();
    for (int subframe = 0; subframe < fields.subframes(); subframe++) {
      System.arraycopy(commands, 0, bits, fields.midamble(code, subframe), commands.length);
    }
  }
}
