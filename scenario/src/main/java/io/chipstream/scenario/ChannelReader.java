package io.chipstream.scenario;

import io.chipstream.input.Spelling;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.coding.Payload;
import io.chipstream.phy.coding.RawPayload;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads the channels of one transmitter. */
final class ChannelReader {
  static final Type<Fill> FILL_TYPE = Types.keyword(List.of(Fill.values()));

  private static final List<ChannelKind> KINDS =
      Stream.of(ChannelKind.values()).filter(kind -> kind != ChannelKind.P_CCPCH).toList();
  private static final Key<ChannelKind> KIND =
      Key.of("kind", Types.keyword(KINDS, ChannelKind::key), "dpch", "The physical channel.");
  private static final Key<Fill> FILL =
      Key.of("fill", FILL_TYPE, "none", "What goes out when no block came.");

  static final Key<List<Section>> KEY =
      Key.of(
          "channels",
          Shape.of(Ids.ID, KIND)
              .and(PhysicalReader.SHAPE)
              .and(Shape.of(FILL, AllocationReader.KEY))
              .and(PayloadReader.SHAPE)
              .and(BeamReader.SHAPE)
              .type()
              .list(0, Limits.CHANNELS_OF_A_CELL),
          List.of(),
          "What it sends.");

  private final CellSetup cell;
  private final Optional<String> terminal;
  private final double beaconDbm;
  private final Ids<ListedChannel> channels = new Ids<>("channel");
  private final Ids<BlockFormat> ports = new Ids<>("raw or transport channel");

  private ChannelReader(CellSetup cell, Optional<String> terminal, double beaconDbm) {
    this.cell = cell;
    this.terminal = terminal;
    this.beaconDbm = beaconDbm;
  }

  /** A cell's usable channels but the beacon, in a list that may be changed. */
  static List<ListedChannel> ofCell(Section section, CellSetup cell, ListedChannel beacon) {
    ChannelReader reader = new ChannelReader(cell, Optional.empty(), beacon.physical().powerDbm());
    reader.channels.put(ChannelSetup.BEACON_ID, section, Ids.ID, Optional.empty());
    for (BlockFormat format : beacon.setup().formats(cell)) {
      reader.ports.put(format.id(), beacon.section(), Ids.ID, Optional.of(format));
    }
    return new ArrayList<>(reader.readAll(section));
  }

  static List<ListedChannel> ofTerminal(Section section, CellSetup cell, String id) {
    return new ChannelReader(cell, Optional.of(id), 0).readAll(section);
  }

  /** Those that a layout gives a cell for its users. */
  static List<ListedChannel> ofUsers(Section section, CellSetup cell) {
    return new ChannelReader(cell, Optional.empty(), 0).readAll(section);
  }

  /** Whether every channel that a transmitter lists is among {@code read}. */
  static boolean allUsable(Section transmitter, List<ListedChannel> read) {
    return !transmitter.isFaulty(KEY) && read.size() == transmitter.get(KEY).size();
  }

  private List<ListedChannel> readAll(Section transmitter) {
    for (Section section : transmitter.get(KEY)) {
      channels.add(section, id -> new ListedChannel(read(id, section), section, terminal));
    }
    return channels.values();
  }

  private ChannelSetup read(String id, Section section) {
    ChannelKind kind = kind(section);
    boolean uplink = terminal.isPresent();
    Optional<PhysicalChannel> physical =
        Unusable.attempt(() -> new PhysicalReader(section, kind, cell, uplink).read(beaconDbm));
    Optional<Payload> payload =
        Unusable.attempt(() -> new PayloadReader(section, kind, cell, uplink).read(id, physical));
    if (kind == ChannelKind.PICH && section.get(FILL) != Fill.NONE) {
      section.fault(FILL, "a PICH is always sent, and with no block pages nobody; allowed: none");
    }
    // A channel with a faulty payload still takes its codes, so it stays for the rules on slots.
    ChannelSetup channel =
        new ChannelSetup(
            id,
            kind,
            physical.orElseThrow(Unusable::new),
            AllocationReader.read(section),
            payload.orElse(new RawPayload()),
            section.get(FILL));
    if (payload.isPresent()) {
      AllocationReader.checkWholeTtis(section, channel.allocation(), channel.formats(cell));
      claimPorts(section, channel);
    }
    return channel;
  }

  private void claimPorts(Section section, ChannelSetup channel) {
    List<BlockFormat> formats = channel.formats(cell);
    List<Section> listed = PayloadReader.transportSections(section);
    for (int i = 0; i < formats.size(); i++) {
      BlockFormat format = formats.get(i);
      Section source = listed.size() == formats.size() ? listed.get(i) : section;
      // Two raw channels with one id are reported as channels.
      boolean reported =
          !(channel.payload() instanceof CodedPayload) && channels.contains(format.id());
      if (!source.isFaulty(Ids.ID) && !reported) {
        ports.put(format.id(), source, Ids.ID, Optional.of(format));
      }
    }
  }

  private ChannelKind kind(Section section) {
    section.requireSound(KIND);
    ChannelKind kind =
        !section.has(KIND) && HighSpeedReader.reference(section).isPresent()
            ? ChannelKind.HS_PDSCH
            : section.get(KIND);
    if (!isSent(kind) || !exists(kind)) {
      String cause =
          exists(kind)
              ? (terminal.isPresent() ? "a terminal" : "a cell") + " does not send a " + kind.key()
              : kind.key()
                  + (kind == ChannelKind.HS_PDSCH
                      ? " exists only in tdd-1.28"
                      : " exists only at low rate");
      List<String> allowed =
          KINDS.stream().filter(k -> isSent(k) && exists(k)).map(ChannelKind::key).toList();
      throw section.unusable(KIND, cause + "; allowed: " + Spelling.list(allowed));
    }
    return kind;
  }

  private boolean isSent(ChannelKind kind) {
    return terminal.isPresent() ? kind.sentByTerminals() : kind.sentByCells();
  }

  private boolean exists(ChannelKind kind) {
    if (kind == ChannelKind.HS_PDSCH) {
      return HighSpeedReader.existsIn(cell.air());
    }
    return cell.air().frame().isLowRate()
        || (kind != ChannelKind.FPACH && kind != ChannelKind.UPPCH);
  }
}
