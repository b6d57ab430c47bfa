package io.chipstream.scenario;

import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.PhysicalChannel;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.coding.CodedPayload.Command;
import io.chipstream.phy.coding.CodedPayload.Interleaving;
import io.chipstream.phy.coding.CodingCheck;
import io.chipstream.phy.coding.PagingPayload;
import io.chipstream.phy.coding.Payload;
import io.chipstream.phy.coding.RawPayload;
import io.chipstream.phy.coding.Service;
import io.chipstream.phy.coding.SyncUlPayload;
import io.chipstream.phy.coding.TransportChannel;
import io.chipstream.scenario.document.Key;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.document.Shape;
import io.chipstream.scenario.document.Type;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.document.Unusable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads what a channel carries: raw bits, transport channels (TS 25.222), paging or SYNC-ULs. */
final class PayloadReader {
  private static final int MOST_TRANSPORT_CHANNELS = 32;
  private static final int FRAME_MS = 1000 / FrameStructure.FRAMES_PER_SECOND;

  private static final Key<Integer> BLOCK_BITS =
      Key.required("block_bits", Types.integer(1, 1 << 20), "The bits in each block.");
  private static final Key<Integer> TTI =
      Key.required("tti_ms", Types.oneOf(10, 20, 40, 80), "The transmission time interval.");
  private static final Key<TransportChannel.Coding> CODING =
      Key.required(
          "coding",
          Types.keyword(List.of(TransportChannel.Coding.values()), TransportChannel.Coding::key),
          "The channel code.");
  private static final Key<Integer> MAX_BLOCKS =
      Key.of("max_blocks", Types.integer(1, 1023), 1, "The most blocks in a TTI.");
  private static final Key<Integer> CRC =
      Key.of("crc_bits", Types.oneOf(0, 8, 12, 16, 24), 16, "The CRC on each block.");
  static final Key<Integer> RATE_MATCHING =
      Key.of("rate_matching", Types.integer(1, 256), 256, "Its weight in rate matching, RM.");

  static final Key<List<Section>> TRANSPORT =
      Key.optional(
          "transport",
          Shape.of(Ids.ID, BLOCK_BITS, TTI, CODING, MAX_BLOCKS, CRC, RATE_MATCHING)
              .type()
              .list(1, MOST_TRANSPORT_CHANNELS),
          "Its transport channels. With neither this nor service, it takes raw bits.");
  static final Type<Service> DEDICATED =
      Types.keyword(
          Stream.of(Service.values())
              .filter(s -> s != Service.BCH && s.fixedReference().isEmpty())
              .toList(),
          Service::key);
  static final Key<Service> SERVICE =
      Key.optional(
          "service",
          Types.keyword(
              Stream.of(Service.values()).filter(s -> s != Service.BCH).toList(), Service::key),
          "A reference channel, which sets transport and tfci_bits, or high_speed.");
  private static final Key<CodedPayload.Idle> IDLE =
      Key.of(
          "idle",
          Types.keyword(List.of(CodedPayload.Idle.values())),
          "silence",
          "What a DPCH with a TFCI sends while it has no block.");
  private static final Key<Integer> TFCI =
      Key.of("tfci_bits", Types.oneOf(0, 4, 8, 16, 32), 0, "The length of the TFCI word.");
  static final Key<Double> PUNCTURING =
      Key.of(
          "puncturing_limit",
          Types.number(0.01, 1),
          1,
          "The share of coded bits that must be kept before a further code is used.");
  static final Key<Interleaving> INTERLEAVING =
      Key.optional(
          "interleaving",
          Types.keyword(List.of(Interleaving.values())),
          "What the second interleaver spans. Left out: frame, or slot in a PRACH.");
  private static final Key<Command> TPC =
      Key.optional(
          "tpc",
          Types.keyword(List.of(Command.NONE, Command.UP, Command.DOWN)),
          "The power control command. Left out: none, or the service's.");
  private static final Key<Command> SS =
      Key.optional(
          "ss",
          Types.keyword(List.of(Command.values())),
          "The synchronisation shift, at low rate. Left out: none, or the service's.");
  private static final Key<Integer> INDICATOR =
      Key.of("indicator_symbols", Types.oneOf(2, 4, 8), 2, "In a PICH, an indicator's length.");
  private static final Key<Integer> PAGING_FRAMES =
      Key.of("paging_frames", Types.oneOf(1, 2, 4, 8), 1, "In a PICH, the frames of one block.");

  static final Shape SHAPE =
      Shape.of(
          TRANSPORT,
          SERVICE,
          TFCI,
          PUNCTURING,
          INTERLEAVING,
          TPC,
          SS,
          IDLE,
          HighSpeedReader.KEY,
          INDICATOR,
          PAGING_FRAMES);

  private final Section section;
  private final ChannelKind kind;
  private final CellSetup cell;
  private final boolean uplink;

  PayloadReader(Section section, ChannelKind kind, CellSetup cell, boolean uplink) {
    this.section = section;
    this.kind = kind;
    this.cell = cell;
    this.uplink = uplink;
  }

  static List<Section> transportSections(Section channel) {
    return channel.find(TRANSPORT).orElse(List.of());
  }

  /** With no {@code physical} channel, all is checked but whether the bits fit. */
  Payload read(String id, Optional<PhysicalChannel> physical) {
    if (kind != ChannelKind.PICH) {
      section.forbid("it is for a pich", INDICATOR, PAGING_FRAMES);
    }
    if (kind == ChannelKind.HS_PDSCH) {
      checkNotCoded();
      return HighSpeedReader.read(section, physical);
    }
    section.forbid("it is for kind: hs-pdsch", HighSpeedReader.KEY);
    if (kind == ChannelKind.PICH || kind == ChannelKind.UPPCH) {
      section.forbid("a " + kind.key() + " carries no transport channel", TRANSPORT, SERVICE);
    } else if (section.has(TRANSPORT) || section.has(SERVICE)) {
      CodedPayload coded = coded(id);
      physical.ifPresent(channel -> checkFit(coded, channel));
      return coded;
    }
    checkNotCoded();
    return switch (kind) {
      case PICH -> new PagingPayload(section.get(INDICATOR), section.get(PAGING_FRAMES));
      case UPPCH -> new SyncUlPayload();
      default -> new RawPayload();
    };
  }

  /** A key that only spells out its default does no harm. */
  private void checkNotCoded() {
    Map<Key<?>, Object> harmless =
        Map.of(
            TFCI,
            0,
            PUNCTURING,
            1.0,
            INTERLEAVING,
            Interleaving.FRAME,
            TPC,
            Command.NONE,
            SS,
            Command.NONE,
            IDLE,
            CodedPayload.Idle.SILENCE);
    for (Key<?> key : List.of(TFCI, PUNCTURING, INTERLEAVING, TPC, SS, IDLE)) {
      if (section.find(key).filter(value -> !value.equals(harmless.get(key))).isPresent()) {
        section.forbid(
            kind == ChannelKind.HS_PDSCH
                ? "an hs-pdsch has none"
                : "it is for a coded channel, which has transport or service",
            key);
      }
    }
  }

  private CodedPayload coded(String id) {
    CodedPayload base = section.has(SERVICE) ? service(id) : listed();
    Interleaving usual = kind == ChannelKind.PRACH ? Interleaving.SLOT : Interleaving.FRAME;
    CodedPayload payload =
        new CodedPayload(
            base.transport(),
            base.tfciBits(),
            section.get(PUNCTURING),
            section.find(INTERLEAVING).orElse(usual),
            section.find(TPC).orElse(base.tpc()),
            section.find(SS).orElse(base.ss()),
            section.get(IDLE));
    if (section.changes(IDLE) && (kind != ChannelKind.DPCH || payload.tfciBits() == 0)) {
      section.fault(IDLE, "only a dpch with a TFCI has special bursts; allowed: silence");
    }
    if (kind == ChannelKind.PRACH && payload.interleaving() != Interleaving.SLOT) {
      section.fault(INTERLEAVING, "the RACH is interleaved within the slot only; allowed: slot");
    }
    checkCommands(payload);
    return payload;
  }

  private CodedPayload service(String id) {
    section.forbid("service already sets the transport channels", TRANSPORT);
    if (HighSpeedReader.reference(section).isPresent()) {
      throw section.unusable(SERVICE, "this is an HS-DSCH, which goes on kind: hs-pdsch");
    }
    CodedPayload payload = section.get(SERVICE).payload(id, cell.air().frame());
    if (section.has(TFCI) && section.get(TFCI) != payload.tfciBits()) {
      section.forbid("the service has a TFCI of " + payload.tfciBits() + " bits", TFCI);
    }
    if (kind != ChannelKind.DPCH) {
      section.fault(SERVICE, "this is a DCH, which goes on a dpch; list transport for other kinds");
    }
    return payload;
  }

  private CodedPayload listed() {
    section.requireSound(TFCI);
    List<TransportChannel> transport =
        section.get(TRANSPORT).stream().map(PayloadReader::transportChannel).toList();
    return new CodedPayload(
        transport, section.get(TFCI), 1, Interleaving.FRAME, Command.NONE, Command.NONE);
  }

  private static TransportChannel transportChannel(Section listed) {
    listed.requireSound(MAX_BLOCKS, CRC, RATE_MATCHING);
    return new TransportChannel(
        listed.get(Ids.ID),
        listed.get(BLOCK_BITS),
        listed.get(MAX_BLOCKS),
        listed.get(TTI) / FRAME_MS,
        listed.get(CODING),
        listed.get(CRC),
        listed.get(RATE_MATCHING));
  }

  private void checkCommands(CodedPayload payload) {
    if (cell.air().frame().isLowRate()) {
      return;
    }
    boolean strayTpc = payload.tpc() != Command.NONE && !uplink;
    if (strayTpc) {
      section.fault(TPC, "away from low rate only the uplink has TPC; allowed: none");
    }
    if (payload.ss() != Command.NONE) {
      throw section.unusable(SS, "only the low rate has SS; allowed: none");
    }
    if (strayTpc) {
      throw new Unusable();
    }
  }

  private void checkFit(CodedPayload payload, PhysicalChannel physical) {
    Key<?> key = section.has(SERVICE) ? SERVICE : TRANSPORT;
    CodingCheck check = CodingCheck.of(payload, cell, physical);
    check.refusals().forEach(refusal -> section.fault(key, refusal));
    check.warnings().forEach(warning -> section.warn(key, warning));
  }
}
