package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.util.Optional;

/**
 * A level for each direction.
 *
 * @param down from the cell
 * @param up to it
 */
@Offered
public record EachWay(Optional<Double> down, Optional<Double> up) {
  /** The same both ways. */
  public static EachWay of(double both) {
    return of(both, both);
  }

  /** One for each. */
  public static EachWay of(double down, double up) {
    return new EachWay(Optional.of(down), Optional.of(up));
  }

  public EachWay withDown(double down) {
    return Components.with(this, "down", down);
  }

  public EachWay withUp(double up) {
    return Components.with(this, "up", up);
  }
}
