package io.chipstream.phy.propagation;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.antenna.Beam;
import io.chipstream.phy.antenna.Ports;
import io.chipstream.phy.dsp.ChipMath;
import io.chipstream.phy.dsp.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * The latest chips of one transmitter, as its links take them: those of each beam. Where more beams
 * share a slot than there are elements in use, the beams are formed here, once for all links, and
 * the chips are those of each element.
 */
final class PortHistories {
  private final Ports ports;
  private final List<Beam> beams;
  private final List<ChipHistory> histories;

  /** How many elements' chips are formed here; 0 if the beams are kept as they come. */
  private final int formed;

  /** Made when first needed, since most views of a {@link ChipStore} only read. */
  private final List<ComplexBuffer> elements = new ArrayList<>();

  private final ChipMath math = new ChipMath();
  private long weighedFrame = -1;
  private List<List<Complex>> weights = List.of();

  private PortHistories(Ports ports, IntFunction<List<ChipHistory>> historiesOf) {
    this.ports = ports;
    int used = ports.beams().stream().mapToInt(beam -> beam.at(0).size()).max().orElseThrow();
    // A switch must come in the transmitter's own time, and links know only their receivers'.
    boolean switched = ports.beams().stream().anyMatch(Beam.Switched.class::isInstance);
    formed = switched ? ports.array().size() : used < ports.mostAtOnce() ? used : 0;
    beams =
        formed == 0 ? ports.beams() : IntStream.range(0, formed).mapToObj(Beam::element).toList();
    histories = historiesOf.apply(beams.size());
  }

  static PortHistories empty(String transmitter, Ports ports, int length) {
    return new PortHistories(
        ports,
        count -> Stream.generate(() -> new ChipHistory(transmitter, length)).limit(count).toList());
  }

  /** The same chips for another thread, whose ports are the same but follow its own dials. */
  PortHistories seenWith(Ports own) {
    return new PortHistories(own, count -> histories);
  }

  boolean hasChipsOf(PortHistories other) {
    return histories.equals(other.histories);
  }

  /** Takes a frame of one of the transmitter's ports. They come in order. */
  void accept(int port, long frame, ComplexBuffer chips) {
    if (formed == 0) {
      histories.get(port).accept(frame, chips);
      return;
    }
    while (elements.size() < formed) {
      elements.add(new ComplexBuffer(chips.length()));
    }
    if (port == 0) {
      elements.forEach(ComplexBuffer::clear);
    }
    List<Complex> own =
        ports.beams().get(port).at((frame + 0.5) / FrameStructure.FRAMES_PER_SECOND);
    for (int start = 0; start < chips.length(); start += ChipHistory.RUN) {
      for (int n = 0; n < own.size() && ChipHistory.isLoud(chips, start); n++) {
        math.add(chips, new Span(start, ChipHistory.RUN), own.get(n), elements.get(n), 0);
      }
    }
    for (int n = 0; port == ports.beams().size() - 1 && n < elements.size(); n++) {
      histories.get(n).accept(frame, elements.get(n));
    }
  }

  Ports ports() {
    return ports;
  }

  /** Takes over what was sent before a beam was first switched. It forms every element by now. */
  void takeOver(PortHistories earlier, int frameChips) {
    ChipHistory first = earlier.histories.get(0);
    ComplexBuffer chips = new ComplexBuffer(ChipHistory.RUN);
    ComplexBuffer sum = new ComplexBuffer(ChipHistory.RUN);
    for (long run = first.firstRun(); run < first.endRun(); run++) {
      double seconds =
          Math.max(0, Math.floorDiv(run * ChipHistory.RUN, frameChips) + 0.5)
              / FrameStructure.FRAMES_PER_SECOND;
      List<List<Complex>> then = earlier.beams.stream().map(beam -> beam.at(seconds)).toList();
      for (int n = 0; n < histories.size(); n++) {
        sum.clear();
        for (int port = 0; port < then.size(); port++) {
          if (n < then.get(port).size()) {
            earlier.histories.get(port).copyRun(run, chips);
            math.add(chips, new Span(0, ChipHistory.RUN), then.get(port).get(n), sum, 0);
          }
        }
        histories.get(n).accept(run, sum);
      }
    }
  }

  /** That of each history. */
  List<Beam> beams() {
    return beams;
  }

  List<ChipHistory> histories() {
    return histories;
  }

  /** The most histories that have chips at one time. */
  int mostAtOnce() {
    return formed == 0 ? ports.mostAtOnce() : formed;
  }

  /** Each beam's at the start of a frame. */
  List<List<Complex>> weights(long frame) {
    if (frame != weighedFrame) {
      weighedFrame = frame;
      weights =
          beams.stream()
              .map(beam -> beam.at((double) frame / FrameStructure.FRAMES_PER_SECOND))
              .toList();
    }
    return weights;
  }
}
