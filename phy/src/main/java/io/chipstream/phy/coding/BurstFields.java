package io.chipstream.phy.coding;

import io.chipstream.phy.air.Burst;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.CodedPayload.Command;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where TFCI, TPC and SS lie in a coded channel's bursts, and what they leave for data (TS 25.221,
 * recalled). Codes are counted by slot and then by number; at low rate each has two bursts.
 */
final class BurstFields {
  private final CodedPayload payload;
  private final List<Burst> bursts;
  private final int subframes;
  private final int codesPerSlot;
  private final byte[] commands;

  BurstFields(CodedPayload payload, CellSetup cell, PhysicalChannel physical) {
    this.payload = payload;
    this.bursts = physical.bursts(cell);
    this.subframes = cell.air().frame().subframes();
    this.codesPerSlot = physical.codes().size();
    byte[] ss = symbol(payload.ss());
    byte[] tpc = symbol(payload.tpc());
    this.commands = ByteBuffer.allocate(ss.length + tpc.length).put(ss).put(tpc).array();
  }

  int subframes() {
    return subframes;
  }

  int codesPerSlot() {
    return codesPerSlot;
  }

  int codes() {
    return bursts.size() / subframes;
  }

  /** The bits of all the bursts of a frame. */
  int frameBits() {
    return bursts.size() * bursts.get(0).bits();
  }

  /** The place of a code's burst among {@link PhysicalChannel#bursts}. */
  int burst(int code, int subframe) {
    return subframe * codes() + code;
  }

  /** Whether a code carries TFCI, TPC and SS: a slot's lowest, in each slot at low rate. */
  boolean signals(int code) {
    return subframes > 1 ? code % codesPerSlot == 0 : code == 0;
  }

  /** The data bits that a code has in a frame. */
  int dataBits(int code) {
    int signalling = payload.tfciBits() + subframes * commands.length;
    return subframes * bursts.get(0).bits() - (signals(code) ? signalling : 0);
  }

  /** The places, among a frame's bits, of one burst's data. */
  int[] dataPlaces(int code, int subframe) {
    Burst burst = bursts.get(burst(code, subframe));
    int midamble = midamble(code, subframe);
    int from = signals(code) ? midamble - tfciBefore() : midamble;
    int to = signals(code) ? midamble + commands.length + tfciAfter() : midamble;
    return IntStream.range(burst.firstBit(), burst.firstBit() + burst.bits())
        .filter(place -> place < from || place >= to)
        .toArray();
  }

  /** The place of bit {@code i} of the TFCI word on a code that {@link #signals}. */
  int tfciPlace(int code, int i) {
    int perBurst = payload.tfciBits() / subframes;
    int offset = i % perBurst - tfciBefore();
    return midamble(code, i / perBurst) + offset + (offset < 0 ? 0 : commands.length);
  }

  /** The place of the first bit after a burst's midamble. */
  int midamble(int code, int subframe) {
    Burst burst = bursts.get(burst(code, subframe));
    return burst.firstBit() + burst.fieldBits(0);
  }

  /** The bits of SS and then TPC, which follow the midamble. */
  byte[] commands() {
    return commands;
  }

  private static byte[] symbol(Command command) {
    return switch (command) {
      case NONE -> new byte[0];
      case DOWN -> new byte[] {0, 0};
      case HOLD -> new byte[] {0, 1};
      case UP -> new byte[] {1, 1};
    };
  }

  /** Half of a burst's TFCI bits, but never half a symbol. */
  private int tfciBefore() {
    int perBurst = payload.tfciBits() / subframes;
    return perBurst == 2 ? 2 : perBurst / 2;
  }

  private int tfciAfter() {
    return payload.tfciBits() / subframes - tfciBefore();
  }
}
