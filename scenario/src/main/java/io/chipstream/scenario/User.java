package io.chipstream.scenario;

import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.spec.ChannelSpec;
import java.util.Optional;

/**
 * One of a layout's users. One that is blocked has neither channel.
 *
 * @param advanceChips what makes its uplink arrive on time
 */
record User(
    String id,
    Position position,
    String cell,
    Optional<Call> down,
    Optional<Call> up,
    double advanceChips) {
  /**
   * Its channel in one direction.
   *
   * @param maxPowerDbm the most that a target may give each code
   */
  record Call(ChannelSpec channel, Optional<Double> targetSinrDb, double maxPowerDbm) {
    Call withPowerDbm(double powerDbm) {
      return new Call(channel.withPowerDbm(powerDbm), targetSinrDb, maxPowerDbm);
    }
  }

  boolean isBlocked() {
    return down.isEmpty() && up.isEmpty();
  }

  User with(Optional<Call> otherDown, Optional<Call> otherUp) {
    return new User(id, position, cell, otherDown, otherUp, advanceChips);
  }
}
