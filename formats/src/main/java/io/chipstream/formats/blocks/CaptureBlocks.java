package io.chipstream.formats.blocks;

import static java.util.Objects.requireNonNull;

import io.chipstream.formats.sort.ExternalSort;
import io.chipstream.formats.sort.ExternalSort.Entry;
import io.chipstream.phy.PackedBits;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.schemas.BlockValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Turns the packets of a capture into the blocks of one channel. */
final class CaptureBlocks implements AutoCloseable {
  private static final long LONG_SILENCE_SECONDS = 3600;
  private static final int PORTS_NAMED = 8;
  private static final String COPY = "copy of another packet";

  private final CaptureSetup setup;
  private final BiConsumer<Long, PacketLabel> labels;
  private final BlockFormat format;
  private final IubFrames iub;
  private final CfnClock cfnClock = new CfnClock();
  private final Map<String, Long> passedOver = new TreeMap<>();
  private final Set<Integer> iubPorts = new TreeSet<>();
  private final List<String> warnings = new ArrayList<>();

  /** What the packets hold, by time; for Iub, by frame. */
  private final ExternalSort taken = new ExternalSort();

  private long packets;
  private long earliestNs = Long.MAX_VALUE;
  private long lowestIubFrame;
  private long lastIubFrame;
  private long freeTti;

  /** Tells {@code labels} of each packet that it takes as payload, by its number. */
  CaptureBlocks(CaptureSetup setup, BiConsumer<Long, PacketLabel> labels) {
    this.labels = labels;
    this.setup = setup;
    this.format = setup.port().format();
    this.iub = new IubFrames(format, !setup.port().transmitter().baseStation(), setup.tfiBlocks());
  }

  void accept(Packet packet) {
    packets++;
    earliestNs = Math.min(earliestNs, packet.timeNs());
    try {
      switch (setup.kind()) {
        case GSMTAP_BCH -> take(packet.timeNs(), packet, Gsmtap.bchBlock(datagram(packet)));
        case IUB_FP -> takeIubFrame(packet, datagram(packet));
        case PAYLOAD -> takePayload(packet);
      }
    } catch (PassedOver e) {
      passedOver.merge(requireNonNull(e.getMessage()), 1L, Long::sum);
    }
  }

  private Datagram datagram(Packet packet) throws PassedOver {
    Datagram datagram = Datagram.in(packet);
    int port = datagram.destinationPort();
    PassedOver.unless(setup.udpPort().orElse(port) == port, "to another UDP port");
    return datagram;
  }

  private void takePayload(Packet packet) throws PassedOver {
    if (setup.udpPort().isPresent()) {
      datagram(packet);
    }
    PassedOver.unless(packet.whole(), PassedOver.CUT_BY_SNAP_LENGTH);
    PassedOver.unless(packet.bytes().length > 0, "empty");
    take(packet.timeNs(), packet, packet.bytes());
    labels.accept(packet.number(), PacketLabel.of(packet.linkType(), packet.bytes()));
  }

  private void takeIubFrame(Packet packet, Datagram datagram) throws PassedOver {
    IubFrames.Frame fp = iub.parse(datagram.payload());
    long frame = cfnClock.frame(fp.cfn(), packet.timeNs());
    PassedOver.unless(fp.blocks().length > 0, "holds no blocks");
    lowestIubFrame = taken.size() == 0 ? frame : Math.min(lowestIubFrame, frame);
    iubPorts.add(datagram.destinationPort());
    take(frame, packet, fp.blocks());
  }

  private void take(long order, Packet packet, byte[] content) {
    taken.add(order, packet.number(), PacketMark.of(packet, setup.kind()).before(content));
  }

  /**
   * Gives every block, after the last packet. Copies are sought only now, since a file of several
   * interfaces need not be in the order of time.
   */
  void emit(BlockSink sink) throws MalformedFileException {
    if (taken.size() == 0) {
      throw new MalformedFileException(
          "the capture gives no block: " + (packets == 0 ? "it holds no packets" : passedOver()));
    }
    PacketCopies copies = new PacketCopies();
    for (Entry marked : taken) {
      byte[] value = marked.value();
      if (copies.isCopy(PacketMark.read(value))) {
        passedOver.merge(COPY, 1L, Long::sum);
        continue;
      }
      Entry packet =
          new Entry(
              marked.major(),
              marked.minor(),
              Arrays.copyOfRange(value, PacketMark.BYTES, value.length));
      if (setup.kind() == CaptureKind.IUB_FP) {
        emitByCfn(packet, sink);
      } else {
        emitByTime(packet, sink);
      }
    }
  }

  private void emitByCfn(Entry packet, BlockSink sink) {
    long firstCycle = lowestIubFrame - Math.floorMod(lowestIubFrame, CfnClock.CYCLE);
    int stride = Byte.SIZE * PackedBits.bytesFor(format.blockBits());
    long frame = packet.major() - firstCycle;
    noteSilence(packet, frame - lastIubFrame);
    for (int index = 0; index < Byte.SIZE * packet.value().length / stride; index++) {
      sink.block(packet.minor(), cut(packet.value(), index * stride, frame, index));
    }
    lastIubFrame = frame;
  }

  private void emitByTime(Entry packet, BlockSink sink) {
    long ttiNs = format.ttiFrames() * CfnClock.FRAME_NS;
    long firstTti = Math.max(freeTti, (packet.major() - earliestNs + ttiNs / 2) / ttiNs);
    noteSilence(packet, (firstTti - freeTti) * format.ttiFrames());
    int bits =
        setup.kind() == CaptureKind.PAYLOAD ? Byte.SIZE * packet.value().length : Gsmtap.BCH_BITS;
    long place = firstTti * format.maxBlocks();
    for (int first = 0; first < bits; place++) {
      long tti = place / format.maxBlocks();
      int index = (int) (place % format.maxBlocks());
      if (format.takes(tti * format.ttiFrames(), index)) {
        sink.block(packet.minor(), cut(packet.value(), first, tti * format.ttiFrames(), index));
        first += format.blockBits();
        freeTti = tti + 1;
      }
    }
  }

  /** The block that starts at {@code firstBit}, with zeros past the end of {@code bytes}. */
  private BlockValue cut(byte[] bytes, int firstBit, long frame, int index) {
    byte[] bits = new byte[PackedBits.bytesFor(format.blockBits())];
    int count = Math.min(format.blockBits(), Byte.SIZE * bytes.length - firstBit);
    for (int i = 0; i < count; i++) {
      if (PackedBits.get(bytes, firstBit + i) == 1) {
        PackedBits.set(bits, i);
      }
    }
    String transmitter = setup.port().transmitter().id();
    return new BlockValue(transmitter, format.id(), frame, index, format.blockBits(), bits, false);
  }

  /** One packet with an unset clock would otherwise make a run of decades, unexplained. */
  private void noteSilence(Entry packet, long frames) {
    long seconds = frames / FrameStructure.FRAMES_PER_SECOND;
    if (seconds >= LONG_SILENCE_SECONDS && warnings.isEmpty()) {
      warnings.add(
          "packet %d follows %d s of silence, which is replayed too; check the capture's times"
              .formatted(packet.minor(), seconds));
    }
  }

  long packets() {
    return packets;
  }

  /** What the user should know, after {@link #emit}. */
  List<String> warnings() {
    List<String> all = new ArrayList<>(warnings);
    if (!passedOver.isEmpty()) {
      all.add(passedOver());
    }
    if (iubPorts.size() > 1) {
      all.add(
          "frames came on %d UDP ports, such as %s; if those are different bearers, choose one with --udp-port"
              .formatted(iubPorts.size(), iubPorts.stream().limit(PORTS_NAMED).toList()));
    }
    return all;
  }

  private String passedOver() {
    long count = passedOver.values().stream().mapToLong(Long::longValue).sum();
    return passedOver.entrySet().stream()
        .map(reason -> reason.getKey() + " (" + reason.getValue() + ")")
        .collect(
            Collectors.joining(
                ", ", "passed over %d of %d packets: ".formatted(count, packets), ""));
  }

  @Override
  public void close() {
    taken.close();
  }
}
