package io.chipstream.scenario.spec;

import io.chipstream.phy.api.Offered;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Cells on a hexagonal grid, and receivers scattered over it.
 *
 * @param sites 1 to 4,096; 1, 7, 19, 37 and 61 are whole rings
 * @param siteDistanceM between neighbours, 1 to 100,000 m; 1,000 by default
 * @param sectors the cells at each site, 1 (the default) to 6
 * @param cellParameters one for each cell, site by site; left out, they are planned
 * @param cell what every cell has
 * @param receivers how many to scatter, 0 (the default) to 4,096
 * @param speedKmh how fast each receiver drives round its block; 0 by default
 * @param receiver what every receiver has
 * @param wrapAround whether every cell has whole rings of neighbours
 * @param carriersMhz handed out so that neighbours differ
 * @param users who makes the traffic
 * @param baseStation where the cells' receivers differ from {@code receiver}
 */
@Offered
public record LayoutSpec(
    int sites,
    Optional<Double> siteDistanceM,
    Optional<Integer> sectors,
    List<Integer> cellParameters,
    Optional<CellTemplate> cell,
    Optional<Integer> receivers,
    Optional<Double> speedKmh,
    Optional<ReceiverTemplate> receiver,
    Optional<Boolean> wrapAround,
    List<Double> carriersMhz,
    Optional<UsersSpec> users,
    Optional<ReceiverTemplate> baseStation) {
  /** Copies the lists. */
  public LayoutSpec {
    carriersMhz = List.copyOf(carriersMhz);
    cellParameters = List.copyOf(cellParameters);
  }

  /** One with every other key left out. */
  public static LayoutSpec of(int sites) {
    return Components.withOnly(LayoutSpec.class, sites);
  }

  public LayoutSpec withSites(int sites) {
    return Components.with(this, "sites", sites);
  }

  public LayoutSpec withSiteDistanceM(double siteDistanceM) {
    return Components.with(this, "siteDistanceM", siteDistanceM);
  }

  public LayoutSpec withSectors(int sectors) {
    return Components.with(this, "sectors", sectors);
  }

  public LayoutSpec withCellParameters(int... cellParameters) {
    return Components.with(this, "cellParameters", IntStream.of(cellParameters).boxed().toList());
  }

  public LayoutSpec withCell(CellTemplate cell) {
    return Components.with(this, "cell", cell);
  }

  public LayoutSpec withReceivers(int receivers) {
    return Components.with(this, "receivers", receivers);
  }

  public LayoutSpec withSpeedKmh(double speedKmh) {
    return Components.with(this, "speedKmh", speedKmh);
  }

  public LayoutSpec withReceiver(ReceiverTemplate receiver) {
    return Components.with(this, "receiver", receiver);
  }

  public LayoutSpec withWrapAround(boolean wrapAround) {
    return Components.with(this, "wrapAround", wrapAround);
  }

  public LayoutSpec withCarriersMhz(double... carriersMhz) {
    return Components.with(this, "carriersMhz", DoubleStream.of(carriersMhz).boxed().toList());
  }

  public LayoutSpec withUsers(UsersSpec users) {
    return Components.with(this, "users", users);
  }

  public LayoutSpec withBaseStation(ReceiverTemplate baseStation) {
    return Components.with(this, "baseStation", baseStation);
  }
}
