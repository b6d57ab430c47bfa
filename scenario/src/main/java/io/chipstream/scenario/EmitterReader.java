package io.chipstream.scenario;

import io.chipstream.input.BadInputException;
import io.chipstream.input.NamedFile;
import io.chipstream.input.recording.Datatype;
import io.chipstream.input.recording.PlayedFile;
import io.chipstream.input.recording.RecordingLevels;
import io.chipstream.input.recording.SampleOptions;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Warnings;
import io.chipstream.scenario.spec.EmitterSpec;
import java.util.List;

/** Reads an emitter. */
final class EmitterReader {
  private static final Type<Double> HERTZ =
      Types.number(PlayedFile.LEAST_RATE_HZ, PlayedFile.MOST_RATE_HZ);
  private static final Key<EmitterSpec.SignalKind> SIGNAL =
      Key.required(
          "signal", Types.keyword(List.of(EmitterSpec.SignalKind.values())), "What it sends.");
  private static final Key<String> FILE =
      Key.optional(
          "file", Types.text("a file's name or a URI"), "A recording: any file that search reads.");
  private static final Key<String> FORMAT =
      Key.optional(
          "format", Types.text("a sample type, such as cf32 or ci16"), "That of a raw recording.");
  private static final Key<Double> RATE =
      Key.optional("sample_rate_hz", HERTZ, "That of a stream, or of a raw recording.");
  private static final Key<Double> BANDWIDTH =
      Key.optional("bandwidth_hz", HERTZ, "That of noise, around its carrier.");
  private static final Key<Double> POWER =
      Key.optional(
          "power_dbm",
          Quantities.POWER_DBM,
          "Its mean power. Left out: 0, or what a recording's samples have.");
  private static final Key<Boolean> LOOP =
      Key.of("loop", Types.flag(), false, "Whether a recording starts again at its end.");
  static final Key<Long> START =
      Key.of("start_frame", Quantities.FRAME, 0, "Its sample 0 leaves at this frame's start.");

  static final Key<List<Section>> KEY =
      Key.of(
          "emitters",
          Shape.of(
                  Ids.ID,
                  SIGNAL,
                  FILE,
                  FORMAT,
                  RATE,
                  BANDWIDTH,
                  POWER,
                  LOOP,
                  START,
                  ScenarioFiles.DIGEST,
                  Carriers.KEY)
              .and(PlaceReader.MAST)
              .and(PlaceReader.SHAPE)
              .type()
              .list(0, Limits.EMITTERS),
          List.of(),
          "Signals that are not made from blocks: recordings, tones, noise and streams.");

  private EmitterReader() {}

  static Emitter read(String id, Section section, Band band, ScenarioFiles files) {
    EmitterSpec.SignalKind kind = section.get(SIGNAL);
    if (kind != EmitterSpec.SignalKind.RECORDING) {
      section.forbid("it is for signal: recording", FILE, FORMAT, LOOP, ScenarioFiles.DIGEST);
    }
    if (kind != EmitterSpec.SignalKind.NOISE) {
      section.forbid("it is for signal: noise", BANDWIDTH);
    }
    if (kind == EmitterSpec.SignalKind.TONE || kind == EmitterSpec.SignalKind.NOISE) {
      section.forbid("it is for a recording or a stream", RATE);
    }
    double powerDbm = section.find(POWER).orElse(0.0);
    EmitterSetup.Signal signal =
        switch (kind) {
          case TONE -> new EmitterSetup.Tone(powerDbm);
          case NOISE -> new EmitterSetup.Noise(section.get(BANDWIDTH), powerDbm);
          case STREAM -> stream(section);
          case RECORDING -> recording(section, band, files);
        };
    return new Emitter(
        new EmitterSetup(id, section.get(START), signal),
        Carriers.hz(section, band),
        PlaceReader.placement(section),
        section);
  }

  private static EmitterSetup.Signal stream(Section section) {
    section.forbid("a stream's samples count as they stand; give its links a gain_db", POWER);
    if (section.get(RATE) < EmitterSetup.Streamed.LEAST_RATE_HZ
        || section.get(RATE) > EmitterSetup.Streamed.MOST_RATE_HZ) {
      throw section.unusable(RATE, "is out of range for a stream; allowed: 10 kHz to 100 MHz");
    }
    return new EmitterSetup.Streamed(section.get(RATE));
  }

  private static EmitterSetup.Signal recording(Section section, Band band, ScenarioFiles files) {
    section.requireSound(FORMAT, RATE);
    NamedFile name = files.locate(section, FILE);
    boolean loop = section.get(LOOP);
    if (files.ofRun()) {
      // Whoever records a run may not have the file, and needs only what the run noted of it.
      name.asPath().ifPresent(files::add);
      double powerDbm = section.get(POWER);
      return new EmitterSetup.Recorded(
          section.get(RATE),
          powerDbm,
          Double.NaN,
          () -> {
            PlayedFile file = open(section, name, band);
            return file.play(powerDbm - file.levels().meanDbm(), loop);
          });
    }
    PlayedFile file = ScenarioFiles.reading(section, FILE, () -> open(section, name, band));
    RecordingLevels levels = file.levels();
    double powerDbm = section.find(POWER).orElse(levels.meanDbm());
    if (levels.meanDbm() < -300 || levels.meanDbm() > 100) {
      throw section.unusable(
          FILE,
          "its mean power is %d dBm, so it is hardly of this format; allowed: -300 to 100"
              .formatted(Math.round(levels.meanDbm())));
    }
    file.files().forEach(files::add);
    files.store(section, ScenarioFiles.DIGEST, levels.digest());
    files.store(section, RATE, file.rateHz());
    files.store(section, POWER, powerDbm);
    warnOfEnd(section, levels.samples() / file.rateHz());
    double gainDb = powerDbm - levels.meanDbm();
    return new EmitterSetup.Recorded(
        file.rateHz(), powerDbm, levels.peakDbm() + gainDb, () -> file.play(gainDb, loop));
  }

  private static PlayedFile open(Section section, NamedFile name, Band band) {
    double slotSeconds = (double) band.frame().slotChips() / band.frame().chipRateHz();
    try {
      SampleOptions options =
          new SampleOptions(
              section.find(FORMAT).map(type -> Datatype.parse(type, "format")), section.find(RATE));
      PlayedFile file =
          new PlayedFile(name, options, slotSeconds, text -> section.warn(FILE, text));
      ScenarioFiles.requireSame(section, name, file.levels().digest());
      return file;
    } catch (BadInputException e) {
      // The reader speaks of search's options, for which an emitter has keys.
      throw new BadInputException(
          ("" + e.getMessage())
              .replace(" --format", " format")
              .replace(" --sample-rate-hz", " sample_rate_hz")
              .replace("The search needs", "An emitter needs")
              .replace("the option out", "the key out"),
          e);
    }
  }

  private static void warnOfEnd(Section section, double seconds) {
    long end =
        section.get(START) + (long) Math.ceil(seconds * FrameStructure.FRAMES_PER_SECOND - 1e-6);
    if (!section.has(LOOP)) {
      section.warnEach(
          "recording ends",
          FILE,
          "the recording ends before frame "
              + end
              + ", and is then silent; give loop: true or false",
          Warnings.Lengths.from(end + 1));
    }
  }
}
