package io.chipstream.formats.search;

import io.chipstream.input.recording.SampleReader;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.acquire.CarrierSamples;
import io.chipstream.phy.dsp.Span;
import io.chipstream.phy.receiver.DcOffset;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongConsumer;

/**
 * The stretch of a carrier that a decoder is at. It reads on as far as it is asked, so a pipe
 * serves too.
 */
final class HeldSamples implements CarrierSamples {
  private final CarrierReader reader;
  private final LongConsumer progress;
  private final NavigableMap<Long, ComplexBuffer> pieces = new TreeMap<>();
  private long end;
  private boolean ended;

  /** {@code progress} is told how many chips have been read. */
  HeldSamples(CarrierReader reader, LongConsumer progress) {
    this.reader = reader;
    this.progress = progress;
  }

  @Override
  public int samplesPerChip() {
    return reader.samplesPerChip();
  }

  private void reach(long sample) {
    try {
      while (!ended && (end <= sample || end == 0)) {
        Optional<SampleReader.Piece> piece = reader.next();
        ended = piece.isEmpty();
        piece.filter(own -> own.samples().length() > 0).ifPresent(this::hold);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void hold(SampleReader.Piece piece) {
    // Taking out the frequency offset would make a tone of the DC spike.
    DcOffset.remove(piece.samples(), new Span(0, piece.samples().length()));
    pieces.put(piece.index(), piece.samples());
    end = piece.index() + piece.samples().length();
    progress.accept(end / samplesPerChip());
  }

  private Map<Long, ComplexBuffer> from(long sample) {
    return pieces.tailMap(Objects.requireNonNullElse(pieces.floorKey(sample), sample));
  }

  @Override
  public ComplexBuffer read(long first, int count) {
    reach(first + count - 1);
    ComplexBuffer samples = new ComplexBuffer(count);
    for (Map.Entry<Long, ComplexBuffer> piece : from(first).entrySet()) {
      if (piece.getKey() >= first + count) {
        break;
      }
      piece.getValue().copyOverlap(piece.getKey(), samples, first);
    }
    return samples;
  }

  @Override
  public OptionalLong next(long sample) {
    reach(sample);
    return from(sample).entrySet().stream()
        .filter(piece -> piece.getKey() + piece.getValue().length() > sample)
        .mapToLong(piece -> Math.max(sample, piece.getKey()))
        .findFirst();
  }

  @Override
  public void forgetBefore(long sample) {
    pieces.headMap(Objects.requireNonNullElse(pieces.floorKey(sample), sample)).clear();
  }
}
