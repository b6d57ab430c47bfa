package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import io.chipstream.phy.coding.Service;
import java.util.Optional;

/**
 * One of the services that a layout's users have.
 *
 * @param service a reference measurement channel
 * @param share its weight against the others; 1 by default
 * @param targetSinrDb in place of that of all users
 */
@Offered
public record ServiceShare(
    Service service, Optional<Double> share, Optional<EachWay> targetSinrDb) {
  /** One with every other key left out. */
  public static ServiceShare of(Service service) {
    return Components.withOnly(ServiceShare.class, service);
  }

  public ServiceShare withShare(double share) {
    return Components.with(this, "share", share);
  }

  public ServiceShare withTargetSinrDb(EachWay targetSinrDb) {
    return Components.with(this, "targetSinrDb", targetSinrDb);
  }
}
