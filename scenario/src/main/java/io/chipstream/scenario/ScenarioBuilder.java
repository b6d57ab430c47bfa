package io.chipstream.scenario;

import io.chipstream.input.BadInputException;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.api.Offered;
import io.chipstream.scenario.spec.BlockedUser;
import io.chipstream.scenario.spec.CellSpec;
import io.chipstream.scenario.spec.CodeTablesSpec;
import io.chipstream.scenario.spec.EmitterSpec;
import io.chipstream.scenario.spec.EventFileSpec;
import io.chipstream.scenario.spec.EventSpec;
import io.chipstream.scenario.spec.LatLon;
import io.chipstream.scenario.spec.LayoutSpec;
import io.chipstream.scenario.spec.LinkSpec;
import io.chipstream.scenario.spec.Pace;
import io.chipstream.scenario.spec.PropagationSpec;
import io.chipstream.scenario.spec.ReceiverSpec;
import io.chipstream.scenario.spec.ScenarioSpec;
import io.chipstream.scenario.spec.TerminalSpec;
import io.chipstream.scenario.spec.TraceSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Collects a scenario's parts. {@link ScenarioSpec} gives each one's unit, range and default, and
 * {@link #build} checks them.
 */
@Offered
public final class ScenarioBuilder {
  private AirInterface airInterface;
  private Optional<Long> seed = Optional.empty();
  private Optional<Long> frames = Optional.empty();
  private Optional<Double> carrierMhz = Optional.empty();
  private Optional<Pace> clock = Optional.empty();
  private Optional<Integer> reorderFrames = Optional.empty();
  private Optional<Integer> maxGapFrames = Optional.empty();
  private Optional<CodeTablesSpec> codeTables = Optional.empty();
  private Optional<PropagationSpec> propagation = Optional.empty();
  private Optional<LayoutSpec> layout = Optional.empty();
  private Optional<TraceSpec> traces = Optional.empty();
  private Optional<LatLon> origin = Optional.empty();
  private List<EmitterSpec> emitters = new ArrayList<>();
  private List<CellSpec> cells = new ArrayList<>();
  private List<TerminalSpec> terminals = new ArrayList<>();
  private List<ReceiverSpec> receivers = new ArrayList<>();
  private List<LinkSpec> links = new ArrayList<>();
  private List<EventSpec> events = new ArrayList<>();
  private List<BlockedUser> blockedUsers = List.of();

  private Optional<EventFileSpec> eventFile = Optional.empty();

  ScenarioBuilder(AirInterface airInterface) {
    this.airInterface = airInterface;
  }

  ScenarioBuilder(ScenarioSpec spec) {
    this(spec.airInterface());
    seed = spec.seed();
    frames = spec.frames();
    carrierMhz = spec.carrierMhz();
    clock = spec.clock();
    reorderFrames = spec.reorderFrames();
    maxGapFrames = spec.maxGapFrames();
    codeTables = spec.codeTables();
    propagation = spec.propagation();
    layout = spec.layout();
    blockedUsers = spec.blockedUsers();
    traces = spec.traces();
    origin = spec.origin();
    emitters.addAll(spec.emitters());
    cells.addAll(spec.cells());
    terminals.addAll(spec.terminals());
    receivers.addAll(spec.receivers());
    links.addAll(spec.links());
    events.addAll(spec.events());
    eventFile = spec.eventFile();
  }

  public ScenarioBuilder airInterface(AirInterface airInterface) {
    this.airInterface = airInterface;
    return this;
  }

  public ScenarioBuilder seed(long seed) {
    this.seed = Optional.of(seed);
    return this;
  }

  public ScenarioBuilder frames(long frames) {
    this.frames = Optional.of(frames);
    return this;
  }

  public ScenarioBuilder carrierMhz(double carrierMhz) {
    this.carrierMhz = Optional.of(carrierMhz);
    return this;
  }

  public ScenarioBuilder clock(Pace clock) {
    this.clock = Optional.of(clock);
    return this;
  }

  public ScenarioBuilder reorderFrames(int reorderFrames) {
    this.reorderFrames = Optional.of(reorderFrames);
    return this;
  }

  public ScenarioBuilder maxGapFrames(int maxGapFrames) {
    this.maxGapFrames = Optional.of(maxGapFrames);
    return this;
  }

  public ScenarioBuilder codeTables(CodeTablesSpec codeTables) {
    this.codeTables = Optional.of(codeTables);
    return this;
  }

  public ScenarioBuilder propagation(PropagationSpec propagation) {
    this.propagation = Optional.of(propagation);
    return this;
  }

  public ScenarioBuilder layout(LayoutSpec layout) {
    this.layout = Optional.of(layout);
    return this;
  }

  public ScenarioBuilder traces(TraceSpec traces) {
    this.traces = Optional.of(traces);
    return this;
  }

  public ScenarioBuilder origin(LatLon origin) {
    this.origin = Optional.of(origin);
    return this;
  }

  ScenarioBuilder withoutLayout(List<BlockedUser> blocked) {
    blockedUsers = Stream.concat(blockedUsers.stream(), blocked.stream()).toList();
    layout = Optional.empty();
    return this;
  }

  /** Adds a cell. */
  public ScenarioBuilder cell(CellSpec cell) {
    cells.add(cell);
    return this;
  }

  /** Replaces every cell. */
  public ScenarioBuilder cells(List<CellSpec> cells) {
    this.cells = new ArrayList<>(cells);
    return this;
  }

  /** Adds a terminal. */
  public ScenarioBuilder terminal(TerminalSpec terminal) {
    terminals.add(terminal);
    return this;
  }

  /** Replaces every terminal. */
  public ScenarioBuilder terminals(List<TerminalSpec> terminals) {
    this.terminals = new ArrayList<>(terminals);
    return this;
  }

  /** Adds an emitter. */
  public ScenarioBuilder emitter(EmitterSpec emitter) {
    emitters.add(emitter);
    return this;
  }

  /** Replaces every emitter. */
  public ScenarioBuilder emitters(List<EmitterSpec> emitters) {
    this.emitters = new ArrayList<>(emitters);
    return this;
  }

  /** Adds a receiver. */
  public ScenarioBuilder receiver(ReceiverSpec receiver) {
    receivers.add(receiver);
    return this;
  }

  /** Replaces every receiver. */
  public ScenarioBuilder receivers(List<ReceiverSpec> receivers) {
    this.receivers = new ArrayList<>(receivers);
    return this;
  }

  /** Adds a link. */
  public ScenarioBuilder link(LinkSpec link) {
    links.add(link);
    return this;
  }

  /** Replaces every link. */
  public ScenarioBuilder links(List<LinkSpec> links) {
    this.links = new ArrayList<>(links);
    return this;
  }

  /** Adds an event. */
  public ScenarioBuilder event(EventSpec event) {
    events.add(event);
    return this;
  }

  /** Replaces every event. */
  public ScenarioBuilder events(List<EventSpec> events) {
    this.events = new ArrayList<>(events);
    eventFile = Optional.empty();
    return this;
  }

  /** Replaces every event by those of a file. */
  public ScenarioBuilder events(EventFileSpec file) {
    events.clear();
    eventFile = Optional.of(file);
    return this;
  }

  /**
   * Checks every rule.
   *
   * @throws BadInputException that lists each fault with its path, such as {@code
   *     cells.north.channels.alice.codes}
   */
  public Scenario build() {
    return Scenario.of(spec());
  }

  ScenarioSpec spec() {
    return new ScenarioSpec(
        airInterface,
        seed,
        frames,
        carrierMhz,
        clock,
        reorderFrames,
        maxGapFrames,
        codeTables,
        cells,
        terminals,
        emitters,
        receivers,
        links,
        traces,
        origin,
        propagation,
        layout,
        blockedUsers,
        events,
        eventFile);
  }
}
