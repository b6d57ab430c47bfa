package io.chipstream.formats.blocks;

import io.chipstream.engine.clock.BlockValidator;
import io.chipstream.engine.clock.Verdict;
import io.chipstream.formats.sort.ExternalSort;
import io.chipstream.formats.sort.ExternalSort.Entry;
import io.chipstream.input.Fingerprint;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.records.BlockInputs;
import io.chipstream.scenario.RunLength;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.BlockValue;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.UndecodableException;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.TransportBlock;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * The file of {@code --blocks}: read whole, checked against the scenario and put in frame order.
 * Lines that have no place in time come first, and bad ones stay as they were written, so that the
 * frame clock rejects them.
 */
public final class BlockFile implements Iterable<BlockLine>, AutoCloseable {
  private static final int FAULTS_NAMED = 5;

  private final BlockValidator validator;
  private final Wire<TransportBlock> wire = Wire.of(TransportBlock.class);
  private final ExternalSort sort = new ExternalSort();
  private final List<String> firstFaults = new ArrayList<>();

  /** Of a payload capture, by the number of the packet. */
  private final Map<Long, PacketLabel> packets = new HashMap<>();

  private long faults;
  private long lastFrame = -1;

  private BlockFile(Scenario scenario) {
    this.validator = new BlockValidator(scenario, scenario.wallClock());
  }

  /** Reads a file, and tells {@code warnings} what it passed over. */
  public static BlockFile open(
      Path file,
      CaptureChoice choice,
      Scenario scenario,
      Consumer<String> warnings,
      Consumer<String> progress) {
    BlockFile blocks = new BlockFile(scenario);
    try {
      new BlockFileReader(file, choice, scenario, warnings, progress, blocks).read();
      return blocks;
    } catch (RuntimeException e) {
      blocks.close();
      throw e;
    }
  }

  void line(long line, byte[] text) {
    try {
      add(line, BlockValue.parse(text), () -> text);
    } catch (UndecodableException e) {
      addFaulty(line, text, "" + e.getMessage());
    }
  }

  void packet(long number, PacketLabel label) {
    packets.put(number, label);
  }

  void block(long line, BlockValue block) {
    add(line, block, () -> encode(block, block.bitCount(), block.bits()));
  }

  private void add(long line, BlockValue block, Supplier<byte[]> asWritten) {
    if (block.isHeartbeat()) {
      sort.add(
          block.frame() < 0 ? BlockLine.NO_PLACE : block.frame(),
          line,
          encode(block, 0, new byte[0]));
      lastFrame = Math.max(lastFrame, Math.max(0, block.frame()) - 1);
      return;
    }
    Verdict verdict = validator.check(BlockInputs.offer(block));
    if (verdict instanceof Verdict.Invalid invalid) {
      addFaulty(line, asWritten.get(), invalid.message());
    } else if (verdict instanceof Verdict.Valid valid) {
      BlockFormat format = valid.port().format();
      byte[] value = encode(block, format.blockBits(), valid.block().bits());
      if (valid.frame() == BlockValidator.NEXT_FREE_TTI) {
        sort.add(BlockLine.NO_PLACE, line, value);
      } else {
        sort.add(valid.frame(), line, value);
        lastFrame = Math.max(lastFrame, valid.frame() + format.spanFrames() - 1);
      }
    }
  }

  private void addFaulty(long line, byte[] value, String fault) {
    if (faults++ < FAULTS_NAMED) {
      firstFaults.add(line + ": " + fault);
    }
    sort.add(BlockLine.NO_PLACE, line, value);
  }

  private byte[] encode(BlockValue block, int bitCount, byte[] bits) {
    return wire.encode(
        new TransportBlock(
            block.transmitter(),
            block.channel(),
            block.frame(),
            block.index(),
            bitCount,
            ByteBuffer.wrap(bits)),
        Encoding.SINGLE_OBJECT);
  }

  /** The lines in the order of sending. */
  @Override
  public Iterator<BlockLine> iterator() {
    Iterator<Entry> sorted = sort.iterator();
    return new Iterator<>() {
      private long lastLine;

      @Override
      public boolean hasNext() {
        return sorted.hasNext();
      }

      @Override
      public BlockLine next() {
        Entry entry = sorted.next();
        PacketLabel packet = entry.minor() == lastLine ? null : packets.get(entry.minor());
        lastLine = entry.minor();
        return new BlockLine(
            entry.major(), entry.minor(), entry.value(), packet == null ? null : packet.text());
      }
    };
  }

  /** The number of lines, bad ones included. */
  public long size() {
    return sort.size();
  }

  /** The last frame that a block's TTI or a heartbeat covers, or -1. */
  public long lastFrame() {
    return lastFrame;
  }

  /** How many records the job is sure to reject. */
  public long faults() {
    return faults;
  }

  /** The first few of those, each as its line, a colon and the cause. */
  public List<String> firstFaults() {
    return firstFaults;
  }

  /** The length of a run that goes to its last block. */
  public RunLength runLength() {
    return lastFrame < 0 ? RunLength.TO_LAST_BLOCK : RunLength.of(lastFrame + 1);
  }

  /** A fingerprint of the lines' values. */
  public String digest() {
    MessageDigest digest = Fingerprint.start();
    forEach(line -> digest.update(line.value()));
    return Fingerprint.hex(digest);
  }

  @Override
  public void close() {
    sort.close();
  }
}
