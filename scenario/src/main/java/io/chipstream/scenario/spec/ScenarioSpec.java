package io.chipstream.scenario.spec;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.api.Offered;
import java.util.List;
import java.util.Optional;

/**
 * All that a scenario file says, before any rule is checked.
 *
 * @param airInterface the version of UTRA TDD
 * @param seed picks the noise, fading, shadowing, random fill and scattered receivers; 0 by default
 * @param frames how many of 10 ms to run; left out, to the end of the last block's TTI, or 100
 * @param carrierMhz 1 to 100,000 MHz; 2017.4 by default
 * @param clock what time follows; the blocks by default
 * @param reorderFrames how far a block may lag before it is late, 0 to 1,000,000; 8 by default
 * @param maxGapFrames how far a block may lead before it is too far ahead, from 1; 6,000 by default
 * @param codeTables tables that replace the stand-ins
 * @param cells up to 4,096
 * @param terminals up to 16,384
 * @param emitters up to 1,024, of which 16 may be streams
 * @param receivers up to 4,096
 * @param links up to 262,144
 * @param traces makes links from a file
 * @param origin the place on the Earth of the point (0, 0)
 * @param propagation makes links from places
 * @param layout makes cells and receivers
 * @param blockedUsers those that an expanded layout had no code for
 * @param events up to 65,536, in any order
 * @param eventFile any number of them, in the place of that list
 */
@Offered
public record ScenarioSpec(
    AirInterface airInterface,
    Optional<Long> seed,
    Optional<Long> frames,
    Optional<Double> carrierMhz,
    Optional<Pace> clock,
    Optional<Integer> reorderFrames,
    Optional<Integer> maxGapFrames,
    Optional<CodeTablesSpec> codeTables,
    List<CellSpec> cells,
    List<TerminalSpec> terminals,
    List<EmitterSpec> emitters,
    List<ReceiverSpec> receivers,
    List<LinkSpec> links,
    Optional<TraceSpec> traces,
    Optional<LatLon> origin,
    Optional<PropagationSpec> propagation,
    Optional<LayoutSpec> layout,
    List<BlockedUser> blockedUsers,
    List<EventSpec> events,
    Optional<EventFileSpec> eventFile) {
  /** Copies the lists. */
  public ScenarioSpec {
    cells = List.copyOf(cells);
    terminals = List.copyOf(terminals);
    emitters = List.copyOf(emitters);
    receivers = List.copyOf(receivers);
    links = List.copyOf(links);
    events = List.copyOf(events);
    blockedUsers = List.copyOf(blockedUsers);
  }
}
