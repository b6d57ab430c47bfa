package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.input.BadInputException;
import io.chipstream.input.Fingerprint;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.document.JsonText;
import io.chipstream.scenario.document.Node;
import io.chipstream.scenario.document.Overrides;
import io.chipstream.scenario.document.Warnings;
import io.chipstream.scenario.document.YamlWriter;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import io.chipstream.scenario.spec.BlockedUser;
import io.chipstream.scenario.spec.EventSpec;
import io.chipstream.scenario.spec.ScenarioSpec;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who sends, who listens and what lies between them: an immutable value that has passed every rule.
 * Whatever makes one throws a {@link BadInputException} that lists every fault, each with its path
 * and, if it was read from text, its line.
 *
 * <p>Two are equal if they give the same keys the same values, planned ones included. Comments, the
 * order of keys and the spelling of numbers do not count; a default that is spelt out does.
 */
@Offered
public final class Scenario {
  private final ScenarioSpec spec;
  private final String text;
  private final String writtenText;
  private final Band band;
  private final RunSettings run;
  private final Network network;
  private final Wiring wiring;
  private final StationIndex stations;
  private final Schedule schedule;
  private final Warnings warnings;
  private final List<Path> files;
  private final List<String> lacking;

  /** What a planned layout stands for. */
  private @Nullable ScenarioSpec plain;

  Scenario(
      ScenarioSpec spec,
      String text,
      String writtenText,
      Band band,
      RunSettings run,
      Network network,
      Wiring wiring,
      Schedule schedule,
      Warnings warnings,
      List<Path> files,
      List<String> lacking) {
    this.files = files;
    this.lacking = lacking;
    this.spec = spec;
    this.writtenText = writtenText;
    this.text = text;
    this.band = band;
    this.run = run;
    this.network = network;
    this.wiring = wiring;
    this.schedule = schedule;
    this.stations = new StationIndex(network);
    this.warnings = warnings;
  }

  /** Reads a YAML or JSON file. The files that it names are looked for beside it. */
  public static Scenario read(Path file) {
    return ScenarioReader.read(file, List.of());
  }

  /** Reads YAML or JSON that names its recordings and traces in full, and no code table's file. */
  public static Scenario parse(String text) {
    return ScenarioReader.parse(text);
  }

  /** Starts a scenario that has nothing in it. */
  public static ScenarioBuilder builder(AirInterface airInterface) {
    return new ScenarioBuilder(airInterface);
  }

  /** Checks a value by the rules that a file meets. */
  public static Scenario of(ScenarioSpec spec) {
    return ScenarioReader.of(spec, (document, findings) -> document);
  }

  /** Starts from this one's parts. What was planned is planned again. */
  public ScenarioBuilder toBuilder() {
    return new ScenarioBuilder(spec);
  }

  /**
   * A copy with one key changed.
   *
   * @param path keys joined by dots, as in {@code receivers.probe.noise_dbm}; a step into a list is
   *     an id, an index from 0, or {@code *} for every entry
   * @param value a number, a boolean, a word or its constant, a {@link Path} of a code table, a
   *     part such as a {@link io.chipstream.scenario.spec.CellSpec}, or a {@link List} of them
   */
  public Scenario with(String path, Object value) {
    return changed(path, SpecWriter.node(value));
  }

  /** A copy without the key or the list's entry at {@code path}. */
  public Scenario without(String path) {
    return changed(path, SpecWriter.NOTHING);
  }

  private Scenario changed(String path, Node value) {
    boolean ofLayout =
        LayoutOverrides.of(SpecWriter.mapping(spec), List.of(path + "=")).written().isEmpty();
    return ScenarioReader.of(
        ofLayout ? withLayoutExpanded().spec : spec,
        (document, findings) -> Overrides.apply(document, path, value, findings));
  }

  /**
   * A copy with each {@code PATH=VALUE} applied in turn, as by {@code --set}. The value is YAML,
   * and the rules are checked after the last.
   */
  public Scenario withOverrides(String... overrides) {
    return ScenarioReader.withOverrides(spec, List.of(overrides));
  }

  /**
   * The scenario that gives the same samples with its layout's stations listed, so that each can be
   * changed alone.
   */
  public Scenario withLayoutExpanded() {
    return spec.layout().isEmpty()
        ? this
        : of(plain != null ? plain : LayoutExpansion.of(this, List.of()));
  }

  /** This expansion, under the keys and with the warnings of the layout that it was made from. */
  Scenario standingFor(Scenario layout) {
    Scenario both = copy(layout.spec, network, schedule, layout.warnings, layout.files);
    both.plain = spec;
    return both;
  }

  /**
   * This changed expansion, with the warnings and the files of the layout that it was made from.
   */
  Scenario readAs(Scenario layout) {
    return copy(
        spec,
        network,
        schedule,
        layout.warnings,
        Stream.concat(layout.files.stream(), files.stream()).distinct().toList());
  }

  /** A layout's users that found no free code. */
  public List<BlockedUser> blockedUsers() {
    return network.blocked();
  }

  /** What it says, with the codes of its tables and without the values that were planned. */
  public ScenarioSpec spec() {
    return spec;
  }

  /** The files that were just read for it. */
  @Internal
  public List<Path> files() {
    return files;
  }

  /** Why a stored scenario lacks its events' file or the links of some traces, if it does. */
  @Internal
  public List<String> lackingFiles() {
    return lacking;
  }

  /** Its {@link #spec} as YAML, from which {@link #parse} makes it again. */
  public String toYaml() {
    return YamlWriter.write(SpecWriter.mapping(spec));
  }

  /** What a run knows it by: a SHA-256 in hex, which equal scenarios share. */
  public String digest() {
    return Fingerprint.of(text);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Scenario scenario && text.equals(scenario.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }

  /**
   * As {@link #toYaml}, with planned cell parameters, moved midambles and its files' digests
   * written in. A run stores it, and {@link #digest} is made of it.
   */
  @Internal
  public String text() {
    return text;
  }

  /**
   * The keys in the order and spelling in which they were written, without planned values. Release
   * 0.1.0 stored this text, and its checkpoints know their scenario by its digest.
   */
  @Internal
  public String writtenText() {
    return writtenText;
  }

  /** The version of UTRA TDD. */
  public AirInterface air() {
    return band.air();
  }

  @Internal
  public CodeTables tables() {
    return band.tables();
  }

  /** The carrier frequency. */
  public double carrierMhz() {
    return run.carrierMhz();
  }

  @Internal
  public double carrierHz() {
    return band.carrierHz();
  }

  /** What picks the noise, the fading and all else that is random. */
  public long seed() {
    return run.seed();
  }

  /** How many frames of 10 ms a run has, if the scenario says. */
  public OptionalLong frames() {
    return run.frames();
  }

  /** Whether time follows the wall clock, and not the blocks. */
  public boolean wallClock() {
    return run.wallClock();
  }

  /** How far a block may lag before it is late. */
  public int reorderFrames() {
    return run.reorderFrames();
  }

  /** How far a block may lead before it is too far ahead. */
  public int maxGapFrames() {
    return run.maxGapFrames();
  }

  /** Its own events. None of its other parts shows them. */
  @Internal
  public Schedule schedule() {
    return schedule;
  }

  /**
   * Checks an event that is not its own.
   *
   * @param frame serves if the JSON has none
   */
  @Internal
  public Event event(String json, long frame) {
    EventText.requireSmall(json);
    return EventRules.read(
        wiring, findings -> JsonText.value(json.replaceFirst("^\\uFEFF", ""), findings), frame);
  }

  /** The same for a built one. */
  @Internal
  public Event event(EventSpec event) {
    return EventRules.read(wiring, findings -> SpecWriter.mapping(event), event.frame());
  }

  /**
   * With parts that show its events up to a frame. It holds them all, as a {@link Timeline} need
   * not.
   */
  @Internal
  public Scenario steered(long lastFrame) {
    try (Timeline timeline = new Timeline(this, Schedule.EMPTY)) {
      return timeline.covering(0, lastFrame);
    }
  }

  Scenario with(Network steered) {
    return copy(spec, steered, Schedule.EMPTY, warnings, files);
  }

  private Scenario copy(
      ScenarioSpec keys, Network parts, Schedule events, Warnings doubts, List<Path> read) {
    return new Scenario(
        keys, text, writtenText, band, run, parts, wiring, events, doubts, read, lacking);
  }

  Network network() {
    return network;
  }

  Wiring wiring() {
    return wiring;
  }

  /** That of an id as the scenario spells it. */
  @Internal
  public Receiver receiver(String id) {
    return stations.receiver(id);
  }

  /** The cells, then the terminals. */
  @Internal
  public List<TransmitterSetup> transmitters() {
    return network.transmitters();
  }

  @Internal
  public List<EmitterSetup> emitters() {
    return network.emitters();
  }

  /** The emitters whose samples come during the run. */
  @Internal
  public List<EmitterSetup> streams() {
    return emitters().stream().filter(EmitterSetup::isStream).toList();
  }

  /** Finds an emitter by its id in any Unicode form. */
  @Internal
  public Optional<EmitterSetup> emitter(String id) {
    return stations.emitter(id);
  }

  /** The carrier of the cell, terminal or emitter of that id. */
  @Internal
  public double carrierHz(String id) {
    return requireNonNull(network.carriersHz().get(id));
  }

  @Internal
  public double carrierHz(Receiver receiver) {
    return carrierHz() + receiver.radio().tunedHz();
  }

  /** What the offset or the advance of the station of that id adds to its links' delays. */
  @Internal
  public double timingChips(String id) {
    return requireNonNull(network.timingsChips().get(id));
  }

  /** A receiver's links from the cells and terminals that it can search for and decode. */
  @Internal
  public List<Link> tunedLinks(Receiver receiver) {
    return network.tunedLinks(receiver);
  }

  @Internal
  public List<Receiver> receivers() {
    return network.receivers();
  }

  /** Those whose samples are written. */
  @Internal
  public List<Element> recordedElements() {
    return receivers().stream().flatMap(receiver -> receiver.recorded().stream()).toList();
  }

  /** Finds a transmitter by its id in any Unicode form. */
  @Internal
  public Optional<TransmitterSetup> transmitter(String id) {
    return stations.transmitter(id);
  }

  /** Finds where a block goes, if its ids name just one of the {@link #ports}. */
  @Internal
  public Optional<BlockPort> port(String transmitterId, String channelName) {
    List<BlockPort> named = ports(transmitterId, channelName);
    return named.size() == 1 ? Optional.of(named.get(0)) : Optional.empty();
  }

  /**
   * All that a name can mean: the raw or transport channel of that id, or else those that the
   * physical channel of that id carries. It may be in any Unicode form, and may start with its
   * transmitter's id and a slash, as tables print it.
   */
  @Internal
  public List<BlockPort> ports(String transmitterId, String channelName) {
    return stations.ports(transmitterId, channelName);
  }

  /** Where the cell, terminal or emitter of that id is, if the scenario says. */
  @Internal
  public Optional<Placement> placement(String id) {
    return Optional.ofNullable(network.transmitterPlaces().get(id));
  }

  /** Where a receiver is, if the scenario says. */
  @Internal
  public Optional<Track> track(Receiver receiver) {
    return Optional.ofNullable(network.receiverTracks().get(receiver.id()));
  }

  @Internal
  public List<DroppedLinks> droppedLinks() {
    return network.dropped();
  }

  /** What is allowed but probably not meant, each with its place. */
  public List<String> warnings() {
    if (frames().isPresent()) {
      return warnings(RunLength.of(frames().getAsLong()));
    }
    return warnings(wallClock() ? RunLength.ENDLESS : RunLength.TO_LAST_BLOCK);
  }

  /** The same, for a run whose length is not the scenario's own. */
  @Internal
  public List<String> warnings(RunLength length) {
    return warnings.forRun(length.frames(), length.describe());
  }

  /** The keys under {@code code_tables} of the stand-ins that some transmitter sends. */
  public List<String> standInTables() {
    return transmitters().stream()
        .flatMap(transmitter -> transmitter.channels().stream())
        .flatMap(channel -> tableOf(channel).stream())
        .filter(tables()::isStandIn)
        .distinct()
        .sorted()
        .map(CodeTables.Replaceable::key)
        .toList();
  }

  static Optional<CodeTables.Replaceable> tableOf(ChannelSetup channel) {
    return channel.kind() == ChannelKind.UPPCH
        ? Optional.of(CodeTables.Replaceable.SYNC_UL)
        : CodeTables.Replaceable.ofMidambles(channel.physical().burstType());
  }
}
