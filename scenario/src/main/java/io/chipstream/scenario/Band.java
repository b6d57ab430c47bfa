package io.chipstream.scenario;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CodeTables;
import io.chipstream.phy.air.FrameStructure;

/** The air interface on its carrier, with the run's code tables: what every part is read for. */
record Band(AirInterface air, CodeTables tables, double carrierHz) {
  FrameStructure frame() {
    return air.frame();
  }
}
