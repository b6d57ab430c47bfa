package io.chipstream.benchmarks.errorcurves;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.RandomKey;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.coding.Block;
import io.chipstream.phy.coding.BlockFeed;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.propagation.Propagation;
import io.chipstream.phy.propagation.ReceiverSetup;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.phy.receiver.ReferenceReceiver;
import io.chipstream.phy.transmit.Transmitter;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What became of the blocks sent on one transport channel or raw channel.
 *
 * @param lostBlocks those that came with a wrong bit or a failed CRC, or not at all
 * @param bits the bits of the blocks that came
 */
record ErrorCount(int blocks, int lostBlocks, long bits, long wrongBits) {
  private static final RandomKey CONTENT = RandomKey.ofSeed(0);

  /**
   * Sends full TTIs through a scenario's first receiver, as the job would but without Flink.
   *
   * @param scenario its first decoded channel's first transport channel is counted
   */
  static ErrorCount measure(Scenario scenario, int blocks) {
    Receiver receiver = scenario.receivers().get(0);
    DecodeSetup setup = receiver.decode().get(0);
    BlockFormat format = setup.channel().formats(setup.transmitter().cell()).get(0);
    int ttis = (blocks + format.maxBlocks() - 1) / format.maxBlocks();
    long frames = setup.resultFrame(format, (ttis - 1L) * format.ttiFrames()) + 1;
    int good = 0;
    long bits = 0;
    long wrongBits = 0;
    for (Decoded block : receive(scenario, receiver, frames)) {
      if (block.channel().equals(format.id())) {
        BitSet difference = BitSet.valueOf(block.bits());
        difference.xor(BitSet.valueOf(content(format, block.frame()).get(block.index()).bits()));
        good += difference.isEmpty() && !Boolean.FALSE.equals(block.crcOk()) ? 1 : 0;
        bits += block.bitCount();
        wrongBits += difference.cardinality();
      }
    }
    int sent = ttis * format.maxBlocks();
    return new ErrorCount(sent, sent - good, bits, wrongBits);
  }

  double blockErrorRate() {
    return (double) lostBlocks / blocks;
  }

  double bitErrorRate() {
    return (double) wrongBits / bits;
  }

  private static List<Block> content(BlockFormat format, long frame) {
    return Fill.RANDOM.blocks(CONTENT, format, frame);
  }

  private static List<Decoded> receive(Scenario scenario, Receiver receiver, long frames) {
    FrameStructure structure = scenario.air().frame();
    ReceiverSetup radio = receiver.radio();
    Map<String, Transmitter> transmitters = new LinkedHashMap<>();
    for (TransmitterSetup sender : scenario.transmitters()) {
      transmitters.put(sender.id(), new Transmitter(sender, scenario.seed()));
    }
    DecodeSetup counted = receiver.decode().get(0);
    List<BlockFormat> formats = counted.channel().formats(counted.transmitter().cell());
    BlockFeed feed =
        (format, frame) -> formats.contains(format) ? content(format, frame) : List.of();
    Propagation air =
        new Propagation(structure, scenario.seed(), scenario.carrierMhz() * 1e6, List.of(radio));
    ReferenceReceiver reference =
        new ReferenceReceiver(scenario.air(), radio.samplesPerChip(), receiver.decode());
    ComplexBuffer chips = new ComplexBuffer(structure.chips());
    List<Decoded> blocks = new ArrayList<>();
    for (long step = 0; radio.completeFrames(step - 1) < frames; step++) {
      for (Map.Entry<String, Transmitter> sender : transmitters.entrySet()) {
        sender.getValue().send(step, feed, chips);
        air.accept(sender.getKey(), step, chips);
      }
      air.receiveAll(
          step,
          (index, frame) -> frame < frames,
          (index, frame, samples) -> blocks.addAll(reference.accept(frame, samples)));
    }
    return blocks;
  }
}
