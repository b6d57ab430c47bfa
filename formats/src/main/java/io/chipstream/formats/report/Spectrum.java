package io.chipstream.formats.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.dsp.Periodogram;
import io.chipstream.studies.page.Figures;
import java.io.IOException;

/** Power spectral density by Welch's method, with Hann windows that overlap by half. */
final class Spectrum {
  private static final int FRAMES = 2;

  /** A Hann window's noise bandwidth, in bins. */
  private static final double NOISE_BINS = 1.5;

  private Spectrum() {}

  /** The density in dBm/Hz, rising in frequency from minus half the sample rate. */
  static ObjectNode of(Stretch recording, long firstFrame, Detail detail) throws IOException {
    int frames = (int) Math.min(FRAMES, recording.endFrame() - firstFrame);
    ComplexBuffer samples =
        recording.read(firstFrame * recording.frameSamples(), frames * recording.frameSamples());
    int bins = detail.spectrumBins() * (recording.samplesPerChip() > 2 ? 2 : 1);
    double rateHz = (double) recording.structure().chipRateHz() * recording.samplesPerChip();
    ObjectNode node = Figures.object().put("frames", frames);
    node.put("resolution_hz", Math.round(NOISE_BINS * rateHz / bins));
    return node.set("dbm_per_hz", Figures.dbm(Periodogram.density(samples, bins, rateHz)));
  }
}
