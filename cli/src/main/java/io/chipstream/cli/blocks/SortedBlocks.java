package io.chipstream.cli.blocks;

import io.chipstream.cli.sort.ExternalSort;
import io.chipstream.cli.sort.ExternalSort.Entry;
import io.chipstream.operators.source.BlockValidator;
import io.chipstream.operators.source.Verdict;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.BlockValue;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.UndecodableException;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.TransportBlock;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A file's records as Kafka values, in the order of sending: an entry's major key is its frame, and
 * its minor key its line. Those that have no place in time come first, untouched.
 */
final class SortedBlocks implements BlockSink, AutoCloseable {
  private static final long NO_PLACE = Long.MIN_VALUE;
  private static final int FAULTS_NAMED = 5;

  private final BlockValidator validator;
  private final Wire<TransportBlock> wire = Wire.of(TransportBlock.class);
  private final ExternalSort sort = new ExternalSort();
  private final List<String> firstFaults = new ArrayList<>();
  private long faults;
  private long lastFrame = -1;

  SortedBlocks(Scenario scenario) {
    this.validator = new BlockValidator(scenario, scenario.wallClock());
  }

  void line(long line, byte[] text) {
    try {
      add(line, BlockValue.parse(text), () -> text);
    } catch (UndecodableException e) {
      addFaulty(line, text, "" + e.getMessage());
    }
  }

  @Override
  public void block(long line, BlockValue block) {
    add(line, block, () -> encode(block, block.bitCount(), block.bits()));
  }

  private void add(long line, BlockValue block, Supplier<byte[]> asWritten) {
    if (block.isHeartbeat()) {
      sort.add(block.frame() < 0 ? NO_PLACE : block.frame(), line, encode(block, 0, new byte[0]));
      lastFrame = Math.max(lastFrame, Math.max(0, block.frame()) - 1);
      return;
    }
    Verdict verdict = validator.check(block);
    if (verdict instanceof Verdict.Invalid invalid) {
      addFaulty(line, asWritten.get(), invalid.message());
    } else if (verdict instanceof Verdict.Valid valid) {
      BlockFormat format = valid.port().format();
      byte[] value = encode(block, format.blockBits(), valid.block().bits());
      if (valid.frame() == BlockValidator.NEXT_FREE_TTI) {
        sort.add(NO_PLACE, line, value);
      } else {
        sort.add(valid.frame(), line, value);
        lastFrame = Math.max(lastFrame, valid.frame() + format.ttiFrames() - 1);
      }
    }
  }

  private void addFaulty(long line, byte[] value, String fault) {
    if (faults++ < FAULTS_NAMED) {
      firstFaults.add(line + ": " + fault);
    }
    sort.add(NO_PLACE, line, value);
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

  Iterable<Entry> entries() {
    return sort;
  }

  long size() {
    return sort.size();
  }

  /** The last frame that a block's TTI or a heartbeat covers, or -1. */
  long lastFrame() {
    return lastFrame;
  }

  /** How many records the job is sure to reject. */
  long faults() {
    return faults;
  }

  /** The first few of those, each as its line, a colon and the cause. */
  List<String> firstFaults() {
    return firstFaults;
  }

  static boolean hasPlace(Entry entry) {
    return entry.major() != NO_PLACE;
  }

  /** An entry's Kafka key. */
  static @Nullable String transmitterOf(Entry entry) {
    try {
      return BlockValue.parse(entry.value()).transmitter();
    } catch (UndecodableException e) {
      return null;
    }
  }

  @Override
  public void close() {
    sort.close();
  }
}
