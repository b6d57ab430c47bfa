package io.chipstream.engine.plan;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.propagation.EmitterSetup;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.Receiver;
import io.chipstream.scenario.Scenario;
import io.chipstream.scenario.SteeredNetwork;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The receivers of one thread or subtask, and all that it needs to make their frames.
 *
 * @param transmitters those that its receivers hear or decode
 * @param emitters those that they hear
 * @param secondsPerFrame a rough guess at the processor time that one frame takes
 * @param threads how many may divide its transmitters and its frames among them
 * @param searchThreads how many more search its windows; with none, its own thread does
 * @param scenario what it is a share of; without one it takes no events
 */
public record ShardPlan(
    AirInterface air,
    CodeTables tables,
    long seed,
    double carrierHz,
    List<TransmitterSetup> transmitters,
    List<EmitterSetup> emitters,
    List<Receiver> receivers,
    double secondsPerFrame,
    int threads,
    int searchThreads,
    Optional<Scenario> scenario) {

  public ShardPlan {
    transmitters = List.copyOf(transmitters);
    receivers = List.copyOf(receivers);
  }

  /** A shard of one receiver, with the built-in code tables. */
  public static ShardPlan of(
      AirInterface air,
      long seed,
      double carrierHz,
      List<TransmitterSetup> transmitters,
      Receiver receiver) {
    return new ShardPlan(
        air,
        CodeTables.BUILT_IN,
        seed,
        carrierHz,
        transmitters,
        List.of(),
        List.of(receiver),
        0,
        1,
        0,
        Optional.empty());
  }

  public ShardPlan steeredBy(SteeredNetwork network) {
    return new ShardPlan(
        air,
        tables,
        seed,
        carrierHz,
        transmitters.stream().map(network::transmitter).toList(),
        emitters.stream().map(network::emitter).toList(),
        receivers.stream().map(network::receiver).toList(),
        secondsPerFrame,
        threads,
        searchThreads,
        scenario);
  }

  /** Those of its transmitters whose chips it needs. */
  public List<TransmitterSetup> heard() {
    Set<String> ids = new HashSet<>();
    receivers.forEach(r -> r.radio().links().forEach(link -> ids.add(link.transmitter())));
    return transmitters.stream().filter(transmitter -> ids.contains(transmitter.id())).toList();
  }

  /** A rough guess at the processor time that one frame of a transmitter takes. */
  public double secondsOf(TransmitterSetup transmitter) {
    return Sharing.cost(transmitter) * air.frame().chips() / 1e9;
  }
}
