package io.chipstream.scenario.spec;

import io.chipstream.phy.air.ChannelKind;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.api.Offered;
import io.chipstream.phy.coding.CodedPayload;
import io.chipstream.phy.coding.CodedPayload.Command;
import io.chipstream.phy.coding.CodedPayload.Interleaving;
import io.chipstream.phy.coding.Fill;
import io.chipstream.phy.coding.Service;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A physical channel and what it carries. With neither {@code transport} nor {@code service} it is
 * raw, and takes one block a frame.
 *
 * @param id unique within its transmitter
 * @param kind a DPCH by default
 * @param slots counted from 0; required, except in an UpPCH
 * @param codes OVSF code numbers, from 1 to the spreading factor; required, except in an UpPCH
 * @param spreadingFactor 1, 2, 4, 8 or 16 (the default)
 * @param burstType 1 (the default), 2 or 3 (the default of a PRACH); not at 1.28 Mcps
 * @param midamble one k for all its codes, or one for each; left out, by code or a free one
 * @param signalledByMidamble for a PDSCH with a midamble, which then has its slots to itself
 * @param powerDbm of each code, -300 to 100 dBm; 0 by default
 * @param fill what goes out when no block came; nothing by default
 * @param allocation the frames in which it exists; all by default
 * @param transport up to 32 transport channels
 * @param service a reference measurement channel, in place of {@code transport} and {@code
 *     tfciBits}
 * @param tfciBits 0 (the default), 4, 8, 16 or 32
 * @param puncturingLimit the share of coded bits that must be kept before a further code is used,
 *     0.01 to 1 (the default)
 * @param interleaving what the second interleaver spans; by default the frame, or in a PRACH the
 *     slot
 * @param tpc the power control command; by default none, or the service's
 * @param ss the synchronisation shift, at 1.28 Mcps; by default none, or the service's
 * @param indicatorSymbols in a PICH, an indicator's length: 2 (the default), 4 or 8
 * @param pagingFrames in a PICH, a block's length: 1 (the default), 2, 4 or 8
 * @param beam how its cell's array sends it; by default as the beacon
 * @param diversity in place of a beam
 * @param modulation of a raw channel of {@code tdd-1.28}; QPSK by default
 * @param highSpeed what an HS-PDSCH carries
 * @param idle what a DPCH with a TFCI sends while it has no block
 */
@Offered
public record ChannelSpec(
    String id,
    Optional<ChannelKind> kind,
    List<Integer> slots,
    List<Integer> codes,
    Optional<Integer> spreadingFactor,
    Optional<Integer> burstType,
    List<Integer> midamble,
    Optional<Boolean> signalledByMidamble,
    Optional<Double> powerDbm,
    Optional<Fill> fill,
    Optional<AllocationSpec> allocation,
    List<TransportSpec> transport,
    Optional<Service> service,
    Optional<Integer> tfciBits,
    Optional<Double> puncturingLimit,
    Optional<Interleaving> interleaving,
    Optional<Command> tpc,
    Optional<Command> ss,
    Optional<Integer> indicatorSymbols,
    Optional<Integer> pagingFrames,
    Optional<BeamSpec> beam,
    Optional<Diversity> diversity,
    Optional<Modulation> modulation,
    Optional<HighSpeedSpec> highSpeed,
    Optional<CodedPayload.Idle> idle) {
  /** Copies the lists. */
  public ChannelSpec {
    slots = List.copyOf(slots);
    codes = List.copyOf(codes);
    midamble = List.copyOf(midamble);
    transport = List.copyOf(transport);
  }

  /** One with every other key left out. */
  public static ChannelSpec of(String id) {
    return Components.withOnly(ChannelSpec.class, id);
  }

  public ChannelSpec withId(String id) {
    return Components.with(this, "id", id);
  }

  public ChannelSpec withKind(ChannelKind kind) {
    return Components.with(this, "kind", kind);
  }

  public ChannelSpec withSlots(int... slots) {
    return Components.with(this, "slots", IntStream.of(slots).boxed().toList());
  }

  public ChannelSpec withCodes(int... codes) {
    return Components.with(this, "codes", IntStream.of(codes).boxed().toList());
  }

  public ChannelSpec withSpreadingFactor(int spreadingFactor) {
    return Components.with(this, "spreadingFactor", spreadingFactor);
  }

  public ChannelSpec withBurstType(int burstType) {
    return Components.with(this, "burstType", burstType);
  }

  public ChannelSpec withMidamble(int... midamble) {
    return Components.with(this, "midamble", IntStream.of(midamble).boxed().toList());
  }

  public ChannelSpec withSignalledByMidamble(boolean signalledByMidamble) {
    return Components.with(this, "signalledByMidamble", signalledByMidamble);
  }

  public ChannelSpec withPowerDbm(double powerDbm) {
    return Components.with(this, "powerDbm", powerDbm);
  }

  public ChannelSpec withFill(Fill fill) {
    return Components.with(this, "fill", fill);
  }

  public ChannelSpec withAllocation(AllocationSpec allocation) {
    return Components.with(this, "allocation", allocation);
  }

  public ChannelSpec withTransport(TransportSpec... transport) {
    return Components.with(this, "transport", List.of(transport));
  }

  public ChannelSpec withService(Service service) {
    return Components.with(this, "service", service);
  }

  public ChannelSpec withTfciBits(int tfciBits) {
    return Components.with(this, "tfciBits", tfciBits);
  }

  public ChannelSpec withPuncturingLimit(double puncturingLimit) {
    return Components.with(this, "puncturingLimit", puncturingLimit);
  }

  public ChannelSpec withInterleaving(Interleaving interleaving) {
    return Components.with(this, "interleaving", interleaving);
  }

  public ChannelSpec withTpc(Command tpc) {
    return Components.with(this, "tpc", tpc);
  }

  public ChannelSpec withSs(Command ss) {
    return Components.with(this, "ss", ss);
  }

  public ChannelSpec withIndicatorSymbols(int indicatorSymbols) {
    return Components.with(this, "indicatorSymbols", indicatorSymbols);
  }

  public ChannelSpec withPagingFrames(int pagingFrames) {
    return Components.with(this, "pagingFrames", pagingFrames);
  }

  public ChannelSpec withBeam(BeamSpec beam) {
    return Components.with(this, "beam", beam);
  }

  public ChannelSpec withDiversity(Diversity diversity) {
    return Components.with(this, "diversity", diversity);
  }

  public ChannelSpec withModulation(Modulation modulation) {
    return Components.with(this, "modulation", modulation);
  }

  public ChannelSpec withHighSpeed(HighSpeedSpec highSpeed) {
    return Components.with(this, "highSpeed", highSpeed);
  }

  public ChannelSpec withIdle(CodedPayload.Idle idle) {
    return Components.with(this, "idle", idle);
  }
}
