package io.chipstream.formats.search;

import io.chipstream.input.recording.Recording;
import io.chipstream.input.recording.SampleReader;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.dsp.Resampler;
import io.chipstream.phy.propagation.ReceiverSetup;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Reads one carrier of a recording, at a rate that the searcher and the receiver take. */
final class CarrierReader implements Closeable {
  /** With more, resampling to two is faster. Our own recordings stay as a run searched them. */
  private static final int MOST_PLAIN_PER_CHIP = 8;

  private final Recording recording;
  private final double chipRateHz;
  private final double tuneHz;
  private final boolean resampling;
  private final int samplesPerChip;
  private final double outputsPerInput;
  private final SampleReader reader;
  private Optional<Resampler> resampler = Optional.empty();
  private Optional<SampleReader.Piece> waiting = Optional.empty();
  private long position;

  CarrierReader(Recording recording, AirInterface air, double tuneHz, long fromFrame)
      throws IOException {
    this.recording = recording;
    this.chipRateHz = air.frame().chipRateHz();
    this.tuneHz = tuneHz;
    double perChip = recording.sampleRateHz() / chipRateHz;
    resampling =
        tuneHz != 0
            || (perChip > MOST_PLAIN_PER_CHIP && recording.origin().runId().isEmpty())
            || ReceiverSetup.SAMPLES_PER_CHIP.stream().noneMatch(rate -> rate == perChip);
    samplesPerChip = resampling ? Resampler.SAMPLES_PER_CHIP : (int) perChip;
    outputsPerInput = samplesPerChip / perChip;
    reader =
        recording.readFrom(
            (long) (fromFrame * air.frame().chips() * samplesPerChip / outputsPerInput));
  }

  int samplesPerChip() {
    return samplesPerChip;
  }

  /** Its own index for one of the recording's samples. */
  long indexOf(long recorded) {
    return Math.round(recorded * outputsPerInput);
  }

  List<String> warnings() {
    return reader.warnings();
  }

  /** The next piece, with its own index; it may have no samples. */
  Optional<SampleReader.Piece> next() throws IOException {
    Optional<SampleReader.Piece> piece = waiting.isPresent() ? waiting : reader.next();
    waiting = Optional.empty();
    if (resampler.isPresent() && piece.map(SampleReader.Piece::followsBreak).orElse(true)) {
      ComplexBuffer rest = resampler.get().finish();
      resampler = Optional.empty();
      waiting = piece;
      return Optional.of(placed(false, rest));
    }
    if (piece.isPresent() && piece.get().followsBreak()) {
      resampler =
          resampling
              ? Optional.of(new Resampler(recording.sampleRateHz(), chipRateHz, tuneHz))
              : Optional.empty();
      position = indexOf(piece.get().index());
    }
    return piece.map(
        own ->
            placed(
                own.followsBreak(),
                resampler.map(running -> running.accept(own.samples())).orElse(own.samples())));
  }

  private SampleReader.Piece placed(boolean followsBreak, ComplexBuffer samples) {
    position += samples.length();
    return new SampleReader.Piece(position - samples.length(), followsBreak, samples);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
