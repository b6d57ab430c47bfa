package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Users that a layout drops evenly, and attaches each to its best cell.
 *
 * @param perCell on average
 * @param service by default {@code rmc-12.2}
 * @param direction by default the downlink
 * @param speedKmh how fast their links fade; they keep their places
 * @param targetSinrDb what their powers are settled to meet
 * @param powerDbm of each code without a target; by default the beacon's
 * @param maxPowerDbm of each code; by default 33 down and 24 up
 * @param downSlots by default the later half
 * @param upSlots by default the earlier half
 * @param dropSeed picks their places and the shadowing; by default the scenario's seed
 */
@Offered
public record UsersSpec(
    double perCell,
    List<ServiceShare> service,
    Optional<Traffic> direction,
    Optional<Double> speedKmh,
    Optional<EachWay> targetSinrDb,
    Optional<EachWay> powerDbm,
    Optional<EachWay> maxPowerDbm,
    List<Integer> downSlots,
    List<Integer> upSlots,
    Optional<Long> dropSeed) {
  /** Copies the lists. */
  public UsersSpec {
    upSlots = List.copyOf(upSlots);
    downSlots = List.copyOf(downSlots);
    service = List.copyOf(service);
  }

  /** The directions in which users have traffic. */
  @Offered
  public enum Traffic {
    DOWN,
    UP,
    BOTH
  }

  /** One with every other key left out. */
  public static UsersSpec of(double perCell) {
    return Components.withOnly(UsersSpec.class, perCell);
  }

  public UsersSpec withService(ServiceShare... service) {
    return Components.with(this, "service", List.of(service));
  }

  public UsersSpec withDirection(Traffic direction) {
    return Components.with(this, "direction", direction);
  }

  public UsersSpec withSpeedKmh(double speedKmh) {
    return Components.with(this, "speedKmh", speedKmh);
  }

  public UsersSpec withTargetSinrDb(EachWay targetSinrDb) {
    return Components.with(this, "targetSinrDb", targetSinrDb);
  }

  public UsersSpec withPowerDbm(EachWay powerDbm) {
    return Components.with(this, "powerDbm", powerDbm);
  }

  public UsersSpec withMaxPowerDbm(EachWay maxPowerDbm) {
    return Components.with(this, "maxPowerDbm", maxPowerDbm);
  }

  public UsersSpec withDownSlots(int... downSlots) {
    return Components.with(this, "downSlots", IntStream.of(downSlots).boxed().toList());
  }

  public UsersSpec withUpSlots(int... upSlots) {
    return Components.with(this, "upSlots", IntStream.of(upSlots).boxed().toList());
  }

  public UsersSpec withDropSeed(long dropSeed) {
    return Components.with(this, "dropSeed", dropSeed);
  }
}
