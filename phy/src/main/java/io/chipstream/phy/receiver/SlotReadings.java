package io.chipstream.phy.receiver;

import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.ChipMath;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads one slot as the decoded channel's cell alone would have it, and if that leaves the channel
 * unclear, in the other ways that may do better.
 */
final class SlotReadings {
  /** What was made of a slot's branches. */
  private record Reading(ComplexBuffer chips, List<Source> sources, SlotReceiver receiver) {}

  /** A source of another cell, and where its paths are. */
  record Stranger(Source source, Leads leads) {}

  private final long frame;
  private final Supplier<List<Source>> fresh;
  private final List<Leads> leads;
  private final ChipMath math;

  /** {@code fresh} makes the sources of the cell anew, the decoded channel's first. */
  SlotReadings(long frame, Supplier<List<Source>> fresh, List<Leads> leads, ChipMath math) {
    this.frame = frame;
    this.fresh = fresh;
    this.leads = leads;
    this.math = math;
  }

  /**
   * Returns the decoded channel's source, with its symbols if it was heard.
   *
   * @param sources as {@code fresh} makes them
   * @param otherLeads for a slot that stays unexplained
   */
  Source best(
      List<ComplexBuffer> elements,
      List<Source> sources,
      Supplier<List<Stranger>> neighbours,
      Supplier<List<List<Leads>>> otherLeads) {
    Reading first =
        elements.size() == 1 ? read(elements.get(0), sources, leads) : combine(elements);
    first.receiver.remember();
    Source own = first.sources.get(0);
    if (first.chips.length() > elements.get(0).length() || first.receiver.isClear()) {
      return own;
    }
    List<Stranger> strangers = elements.size() == 1 ? neighbours.get() : List.of();
    Optional<ComplexBuffer> weighed = first.receiver.weighed();
    Optional<Source> tracked = strangers.isEmpty() ? tracked(first, otherLeads) : Optional.empty();
    if (tracked.isPresent() || (strangers.isEmpty() && weighed.isEmpty())) {
      return tracked.orElse(own);
    }
    List<Source> all =
        Stream.concat(fresh.get().stream(), strangers.stream().map(Stranger::source)).toList();
    SlotReceiver again =
        new SlotReceiver(
            frame,
            weighed.orElse(first.chips),
            all,
            Stream.concat(leads.stream(), strangers.stream().map(Stranger::leads)).toList(),
            math);
    if (weighed.isPresent()) {
      again.receiveStruck();
    } else {
      again.receive();
    }
    return weighed.isPresent() || all.get(0).isHeard() ? all.get(0) : own;
  }

  private Reading read(ComplexBuffer chips, List<Source> sources, List<Leads> theirs) {
    SlotReceiver receiver = new SlotReceiver(frame, chips, sources, theirs, math);
    receiver.receive();
    return new Reading(chips, sources, receiver);
  }

  /**
   * The midambles give an array its first branches, and the bursts detected in those give better
   * ones.
   */
  private Reading combine(List<ComplexBuffer> elements) {
    Combiner combiner = new Combiner(elements, leads, math);
    List<Source> sources = fresh.get();
    IntStream.range(0, sources.size()).forEach(i -> sources.get(i).tune(leads.get(i).omega()));
    Reading first = read(combiner.branches(sources), sources, leads);
    return first.receiver.isUnsure() ? read(combiner.branches(sources), fresh.get(), leads) : first;
  }

  /** The first source of a better reading of one branch, if this one leaves much unexplained. */
  private Optional<Source> tracked(Reading reading, Supplier<List<List<Leads>>> otherLeads) {
    OptionalDouble noiseToBeat = reading.receiver.noiseToBeat();
    if (noiseToBeat.isEmpty()) {
      return Optional.empty();
    }
    double mostNoise = noiseToBeat.getAsDouble();
    List<List<Leads>> guesses = new ArrayList<>(otherLeads.get());
    guesses.add(Math.min(1, guesses.size()), leads);
    Optional<Source> best = Optional.empty();
    for (List<Leads> guess : guesses) {
      List<Source> again = fresh.get();
      SlotReceiver tracking = new SlotReceiver(frame, reading.chips, again, guess, math);
      double noise = tracking.track(mostNoise);
      if (noise < mostNoise) {
        best = Optional.of(again.get(0));
        mostNoise = noise / SlotReceiver.BETTER;
        if (tracking.isEven()) {
          break;
        }
      }
    }
    return best;
  }
}
