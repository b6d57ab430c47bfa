package io.chipstream.cli.search;

import io.chipstream.phy.search.SearchSetup;
import java.util.Optional;

/**
 * Where a recording comes from.
 *
 * @param runId empty unless Chipstream made it
 * @param search how the job searched it, or else the defaults
 */
record Origin(String runId, String receiver, Optional<String> airInterface, SearchSetup search) {
  static Origin unknown(String name) {
    return new Origin("", name, Optional.empty(), SearchSetup.DEFAULT);
  }
}
