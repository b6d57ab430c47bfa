package io.chipstream.formats.blocks;

import io.chipstream.formats.sort.ExternalSort;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.scenario.BlockPort;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.BlockValue;
import io.chipstream.schemas.UndecodableException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Turns decoded blocks into a packet capture, for {@code --pcap}. */
public final class BlockCapture implements AutoCloseable {
  private static final long FRAME_MICROS = CfnClock.FRAME_NS / 1000;
  private static final int RAW_IP = 101;

  /** Each stream of Iub frames has two UDP ports of its own, from this one on. */
  private static final int FIRST_PORT = 30_000;

  private static final int MOST_STREAMS = 16_384;

  /**
   * What was written.
   *
   * @param blocksLeftOut those of a TTI in which a CRC failed, or that no frame can hold
   * @param packetsLost of a payload capture, counted at each receiver that decoded any of it
   */
  public record Counts(long packets, long blocksLeftOut, long packetsLost) {}

  /** One channel at one receiver, and its blocks that are in no packet yet. */
  private record Bearer(
      BlockPort port, int number, Deque<Decoded> blocks, @Nullable SentPackets sent) {}

  private final Scenario scenario;

  /** By transmitter and channel. */
  private final Map<List<String>, SentPackets> sent = new HashMap<>();

  private final Map<List<String>, Bearer> bearers = new LinkedHashMap<>();
  private final List<String> receivers = new ArrayList<>();
  private final ExternalSort packets = new ExternalSort();
  private final Set<Integer> synchronised = new HashSet<>();
  private long blocksLeftOut;
  private long wholePackets;

  public BlockCapture(Scenario scenario) {
    this.scenario = scenario;
  }

  /** Learns of a block that was sent, before any is added. It matters if a packet starts in it. */
  public void expect(byte[] value, @Nullable String packet) {
    Optional<PacketLabel> label = Optional.ofNullable(packet).flatMap(PacketLabel::parse);
    if (label.isEmpty()) {
      return;
    }
    try {
      BlockValue block = BlockValue.parse(value);
      scenario
          .port(block.transmitter(), block.channel())
          .ifPresent(
              port ->
                  sent.computeIfAbsent(
                          List.of(block.transmitter(), block.channel()),
                          ids -> new SentPackets(port.format().blockBits()))
                      .add(label.get(), block.bits()));
    } catch (UndecodableException e) {
      // The run has rejected it, and said so.
    }
  }

  /** Each channel's blocks come in order. */
  public void add(String receiver, Decoded block) {
    Bearer bearer =
        bearers.computeIfAbsent(
            List.of(receiver, block.transmitter(), block.channel()),
            ids -> {
              receivers.add(receiver);
              return new Bearer(
                  scenario.port(block.transmitter(), block.channel()).orElseThrow(),
                  bearers.size(),
                  new ArrayDeque<>(),
                  sent.get(ids.subList(1, 3)));
            });
    if (bearer.sent != null) {
      bearer.blocks.add(block);
      takePackets(bearer, bearer.sent, bearer.sent.mostBlocks());
      return;
    }
    // A high-speed channel's TTI is one block.
    if (!bearer.blocks.isEmpty()
        && (bearer.blocks.element().frame() != block.frame()
            || bearer.port.format().turns().isPresent())) {
      takeTti(bearer);
    }
    bearer.blocks.add(block);
  }

  /** Takes them for as long as so many blocks wait. */
  private void takePackets(Bearer bearer, SentPackets own, int least) {
    while (bearer.blocks.size() >= least) {
      Optional<SentPackets.Found> found = own.at(bearer.blocks);
      found.ifPresent(packet -> put(bearer, packet.linkType(), packet.bytes()));
      wholePackets += found.isPresent() ? 1 : 0;
      for (int left = found.map(SentPackets.Found::blocks).orElse(1); left > 0; left--) {
        bearer.blocks.remove();
      }
    }
  }

  private void takeTti(Bearer bearer) {
    List<Decoded> blocks = List.copyOf(bearer.blocks);
    int port = FIRST_PORT + 2 * (bearer.number % MOST_STREAMS);
    boolean bch =
        bearer.port.channel().kind() == ChannelKind.P_CCPCH
            && bearer.port.channel().payload() instanceof CodedPayload;
    // Wireshark knows a bearer by its control frames.
    if (!bch && synchronised.add(bearer.number)) {
      put(
          bearer,
          RAW_IP,
          Datagram.ipv4(port, port + 1, IubFrames.synchronisation(blocks.get(0).frame())));
    }
    Optional<byte[]> packet =
        bch
            ? Optional.of(Gsmtap.around(blocks.get(0).bits(), blocks.get(0).frame()))
            : IubFrames.frame(blocks, !bearer.port.transmitter().baseStation())
                .map(frame -> Datagram.ipv4(port, port + 1, frame));
    if (packet.isPresent()
        && blocks.stream().noneMatch(block -> Boolean.FALSE.equals(block.crcOk()))) {
      put(bearer, RAW_IP, packet.get());
    } else {
      blocksLeftOut += blocks.size();
    }
    bearer.blocks.clear();
  }

  /** Its time is that of the first block that waits. */
  private void put(Bearer bearer, int linkType, byte[] bytes) {
    Decoded first = bearer.blocks.element();
    long micros =
        first.frame() * FRAME_MICROS
            + (bearer.port.format().turns().isPresent() ? first.index() * FRAME_MICROS / 2 : 0);
    packets.add(
        micros,
        packets.size(),
        ByteBuffer.allocate(2 * Integer.BYTES + bytes.length)
            .putInt(bearer.number)
            .putInt(linkType)
            .put(bytes)
            .array());
  }

  /** {@code startMs} is the time of frame 0, since 1970. */
  public Counts write(OutputStream out, long startMs) throws IOException {
    long packetsSent = 0;
    for (Bearer bearer : bearers.values()) {
      if (bearer.sent != null) {
        packetsSent += bearer.sent.count();
        takePackets(bearer, bearer.sent, 1);
      } else if (!bearer.blocks.isEmpty()) {
        takeTti(bearer);
      }
    }
    PcapngWriter writer = new PcapngWriter(out);
    for (ExternalSort.Entry entry : packets) {
      ByteBuffer value = ByteBuffer.wrap(entry.value());
      writer.add(
          receivers.get(value.getInt()),
          value.getInt(),
          1000 * startMs + entry.major(),
          Arrays.copyOfRange(entry.value(), value.position(), value.limit()));
    }
    return new Counts(
        packets.size(),
        blocksLeftOut,
        Math.max(
            0,
            Math.max(packetsSent, sent.values().stream().mapToLong(SentPackets::count).sum())
                - wholePackets));
  }

  @Override
  public void close() {
    packets.close();
  }
}
