package io.chipstream.testbed.replay;

import io.chipstream.formats.blocks.BlockFile;
import io.chipstream.formats.blocks.BlockLine;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.scenario.Scenario;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.UndecodableException;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.TransportBlock;

/** Plays sorted blocks to the blocks topic, and moves time on every partition as it goes. */
public final class Replay {
  /** Decides when a frame's blocks are sent. */
  @FunctionalInterface
  public interface Pace {
    /** Waits until {@code frame} is due; false if the replay is to stop instead. */
    boolean await(long frame);
  }

  /** Beyond this, frame arithmetic could overflow. It is 700 million years. */
  public static final long LAST_FRAME = 1L << 61;

  /**
   * From a TTI's end until a job can decode it: a cell's offset of up to two frames, the delay and
   * filters, and the frame that a job must know beyond the one that it makes.
   */
  private static final int TAIL_FRAMES = 4;

  public static final long FRAME_MS = 1000 / FrameStructure.FRAMES_PER_SECOND;

  /** How far blocks run ahead of a job that keeps the wall clock, so that none is late. */
  private static final long WALL_LEAD_FRAMES = 100;

  private final BlockFile blocks;
  private final BlockPublisher publisher;
  private final Wire<TransportBlock> wire = Wire.of(TransportBlock.class);
  private final boolean everyFrame;
  private final Pace pace;
  private long frame = -1;
  private long sent;

  /** With {@code everyFrame}, silence gets a heartbeat a frame instead of one at its end. */
  public Replay(BlockFile blocks, BlockPublisher publisher, boolean everyFrame, Pace pace) {
    this.blocks = blocks;
    this.publisher = publisher;
    this.everyFrame = everyFrame;
    this.pace = pace;
  }

  /** Frame 0, or just ahead of a running job that keeps the wall clock. */
  public static long defaultStart(Scenario scenario, KafkaEndpoint endpoint) {
    if (!scenario.wallClock()) {
      return 0;
    }
    try (RunLog log = RunLog.open(endpoint, null)) {
      if (log.started().isEmpty() || log.finished().isPresent()) {
        return 0;
      }
      long now = (System.currentTimeMillis() - log.started().get().getStartTimeMs()) / FRAME_MS;
      return Replay.commonTtiStart(Math.max(0, now + WALL_LEAD_FRAMES));
    }
  }

  /** The first frame from {@code frame} on at which every channel starts a TTI. */
  public static long commonTtiStart(long frame) {
    return frame + Math.floorMod(-frame, BlockFormat.LONGEST_TTI_FRAMES);
  }

  /**
   * Sends the file {@code passes} times, its frame 0 first falling on {@code startFrame}, and then
   * moves time until a job can finish the last block, and at least {@code leastFrames} in all.
   */
  public void play(long startFrame, long passes, long leastFrames) {
    long period = commonTtiStart(blocks.lastFrame() + 1);
    long shift = startFrame;
    boolean playing = advanceTo(startFrame);
    for (long pass = 0; playing && pass < passes && shift <= LAST_FRAME; pass++) {
      shift = startFrame + pass * period;
      playing = playOnce(shift, pass == 0);
    }
    long end = Math.max(shift + blocks.lastFrame() + 1 + TAIL_FRAMES, startFrame + leastFrames + 1);
    if (!playing || !advanceTo(commonTtiStart(end))) {
      frame = commonTtiStart(frame + BlockFormat.LONGEST_TTI_FRAMES + TAIL_FRAMES);
      publisher.heartbeat(frame);
    }
    publisher.finish();
  }

  private boolean playOnce(long shift, boolean first) {
    for (BlockLine entry : blocks) {
      if (entry.hasPlace()) {
        if (!advanceTo(entry.frame() + shift)) {
          return false;
        }
        sendShifted(entry);
      } else if (first) {
        publisher.send(null, entry.transmitter(), entry.value(), entry);
        sent++;
      }
    }
    return true;
  }

  private void sendShifted(BlockLine entry) {
    TransportBlock block;
    try {
      block = wire.decode(entry.value());
    } catch (UndecodableException e) {
      throw new IllegalStateException("the sort changed line " + entry.line(), e);
    }
    // A heartbeat of the file's own has just been sent, to every partition.
    if (!block.getChannel().isEmpty()) {
      block.setFrame(frame);
      publisher.send(
          null, block.getTransmitter(), wire.encode(block, Encoding.SINGLE_OBJECT), entry);
      sent++;
    }
  }

  private boolean advanceTo(long target) {
    while (frame < target) {
      long next = everyFrame && frame >= 0 ? frame + 1 : target;
      if (!pace.await(next)) {
        return false;
      }
      frame = next;
      publisher.heartbeat(frame);
    }
    return true;
  }

  /** The frame of the latest heartbeat. */
  public long frame() {
    return frame;
  }

  public long sent() {
    return sent;
  }
}
