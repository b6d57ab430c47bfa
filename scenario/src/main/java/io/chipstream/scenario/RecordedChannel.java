package io.chipstream.scenario;

import io.chipstream.input.BadInputException;
import io.chipstream.input.Spelling;
import io.chipstream.phy.air.Allocation;
import io.chipstream.phy.receiver.Acquisition;
import io.chipstream.phy.receiver.DecodeSetup;
import io.chipstream.phy.transmit.ChannelSetup;
import io.chipstream.phy.transmit.TransmitterChanges;
import io.chipstream.phy.transmit.TransmitterSetup;
import java.util.List;

/**
 * What a scenario tells the decoder of a recording: a channel and its cell, and no time or link.
 */
public final class RecordedChannel {
  private RecordedChannel() {}

  /** {@code name} is {@code TRANSMITTER/CHANNEL}, by any of the channel's names. */
  public static DecodeSetup of(Scenario scenario, String name) {
    int slash = name.indexOf('/');
    BlockPort port =
        scenario.ports(name.substring(0, Math.max(0, slash)), name).stream()
            .filter(named -> DecodeSetup.canDecode(named.channel()))
            .findFirst()
            .orElseThrow(() -> unknown(scenario, name));
    String cell = scenario.wiring().stations().get(port.transmitter().id()).cellId();
    List<TransmitterSetup> sameCell =
        scenario.wiring().stations().values().stream()
            .filter(station -> station.cellId().equals(cell))
            .map(station -> always(station.setup()))
            .toList();
    return new DecodeSetup(
        always(port.transmitter()), always(port.channel()), sameCell, Acquisition.aligned(false));
  }

  private static BadInputException unknown(Scenario scenario, String name) {
    List<String> names =
        scenario.transmitters().stream()
            .flatMap(
                sender ->
                    sender.channels().stream()
                        .filter(DecodeSetup::canDecode)
                        .map(channel -> sender.id() + "/" + channel.id()))
            .toList();
    return new BadInputException(
        "--channel: the scenario has no raw or coded channel "
            + Spelling.quote(name)
            + Spelling.choices(name, names));
  }

  private static TransmitterSetup always(TransmitterSetup own) {
    return own.with(
        own.channels().stream().map(RecordedChannel::always).toList(), TransmitterChanges.NONE);
  }

  /** A recording does not number its frames, so a channel may be in any. */
  private static ChannelSetup always(ChannelSetup own) {
    return new ChannelSetup(
        own.id(),
        own.kind(),
        own.physical(),
        Allocation.ALWAYS,
        own.payload(),
        own.fill(),
        own.beams());
  }
}
