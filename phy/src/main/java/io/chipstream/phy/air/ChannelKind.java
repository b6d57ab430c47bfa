package io.chipstream.phy.air;

import io.chipstream.phy.api.Offered;
import java.util.Locale;

/** The physical channels (TS 25.221, clause 6.3 of the 1.28 Mcps change request). */
@Offered
public enum ChannelKind {
  P_CCPCH(true, false),
  DPCH(true, true),
  S_CCPCH(true, false),
  PDSCH(true, false),
  HS_PDSCH(true, false),
  FPACH(true, false),
  PICH(true, false),
  PUSCH(false, true),
  PRACH(false, true),
  UPPCH(false, true);

  private final boolean downlink;
  private final boolean uplink;

  ChannelKind(boolean downlink, boolean uplink) {
    this.downlink = downlink;
    this.uplink = uplink;
  }

  /** Its name in a scenario. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean sentByCells() {
    return downlink;
  }

  public boolean sentByTerminals() {
    return uplink;
  }
}
