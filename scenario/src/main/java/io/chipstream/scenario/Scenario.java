package io.chipstream.scenario;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.document.Spelling;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** A scenario that has passed every rule. {@link ScenarioReader} makes them. */
public final class Scenario {
  private final String text;
  private final Band band;
  private final RunSettings run;
  private final Network network;
  private final List<String> warnings;

  /** By id, as written and in composed form. */
  private final Map<String, Sender> senders = new HashMap<>();

  private record Sender(TransmitterSetup setup, Map<String, BlockPort> ports) {}

  Scenario(String text, Band band, RunSettings run, Network network, List<String> warnings) {
    this.text = text;
    this.band = band;
    this.run = run;
    this.network = network;
    this.warnings = warnings;
    for (TransmitterSetup setup : network.transmitters()) {
      Sender sender = new Sender(setup, new HashMap<>());
      index(senders, setup.id(), sender);
      for (ChannelSetup channel : setup.channels()) {
        for (BlockFormat format : channel.formats(setup.cell())) {
          index(sender.ports(), format.id(), new BlockPort(setup, channel, format));
        }
      }
    }
  }

  private static <T> void index(Map<String, T> map, String id, T value) {
    map.put(id, value);
    map.put(Spelling.composed(id), value);
  }

  private static <T> Optional<T> lookUp(Map<String, T> map, String id) {
    T exact = map.get(id);
    return Optional.ofNullable(exact != null ? exact : map.get(Spelling.composed(id)));
  }

  /**
   * The whole scenario as YAML, with overrides applied and code tables written in, from which
   * {@link ScenarioReader#parse} makes it again. A file's comments and layout do not change it.
   */
  public String text() {
    return text;
  }

  public AirInterface air() {
    return band.air();
  }

  public CodeTables tables() {
    return band.tables();
  }

  public double carrierMhz() {
    return run.carrierMhz();
  }

  public double carrierHz() {
    return band.carrierHz();
  }

  public long seed() {
    return run.seed();
  }

  public OptionalLong frames() {
    return run.frames();
  }

  public boolean wallClock() {
    return run.wallClock();
  }

  public int reorderFrames() {
    return run.reorderFrames();
  }

  public int maxGapFrames() {
    return run.maxGapFrames();
  }

  /** The cells, then the terminals. */
  public List<TransmitterSetup> transmitters() {
    return network.transmitters();
  }

  public List<Receiver> receivers() {
    return network.receivers();
  }

  /** Finds a transmitter by its id in any Unicode form. */
  public Optional<TransmitterSetup> transmitter(String id) {
    return lookUp(senders, id).map(Sender::setup);
  }

  /** Finds where a block goes, by its ids in any Unicode form. */
  public Optional<BlockPort> port(String transmitterId, String channelId) {
    return lookUp(senders, transmitterId).flatMap(sender -> lookUp(sender.ports(), channelId));
  }

  /** Where a transmitter is, if the scenario says. */
  public Optional<Placement> placement(TransmitterSetup transmitter) {
    return Optional.ofNullable(network.transmitterPlaces().get(transmitter.id()));
  }

  /** Where a receiver is, if the scenario says. */
  public Optional<Track> track(Receiver receiver) {
    return Optional.ofNullable(network.receiverTracks().get(receiver.id()));
  }

  public List<DroppedLinks> droppedLinks() {
    return network.dropped();
  }

  /** What is allowed but probably not meant, each with its line. */
  public List<String> warnings() {
    return warnings;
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

  private static Optional<CodeTables.Replaceable> tableOf(ChannelSetup channel) {
    return channel.kind() == ChannelKind.UPPCH
        ? Optional.of(CodeTables.Replaceable.SYNC_UL)
        : CodeTables.Replaceable.ofMidambles(channel.physical().burstType());
  }
}
