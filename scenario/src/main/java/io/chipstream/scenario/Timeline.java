package io.chipstream.scenario;

import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.propagation.Link;
import io.chipstream.phy.search.SearchSetup;
import io.chipstream.scenario.events.Dials;
import io.chipstream.scenario.events.Knob.Kind;
import io.chipstream.scenario.geometry.Placement;
import io.chipstream.scenario.geometry.Track;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** A scenario as its events make it, for what is worked out without a run. */
public final class Timeline implements AutoCloseable {
  private final Scenario scenario;
  private final boolean isLong;
  private final Schedule.Cursor cursor;
  private final Dials dials = new Dials();
  private final Controls controls;
  private final SteeredNetwork network;
  private final double driftShare;
  private final int lookBackFrames;
  private final NavigableMap<Long, List<Event>> added = new TreeMap<>();
  private Scenario steered;
  private int knobs;

  /** {@code live} has the events that came during a run. */
  public Timeline(Scenario scenario, Schedule live) {
    this(scenario, scenario.schedule().and(live), false);
  }

  /** One that is told of a run's events as they come, and asked for its frames in order. */
  public static Timeline following(Scenario scenario) {
    return new Timeline(scenario, scenario.schedule(), true);
  }

  private Timeline(Scenario scenario, Schedule all, boolean following) {
    this.scenario = scenario;
    isLong = following || all.size() > Limits.EVENTS;
    cursor = all.open();
    controls = new Controls(scenario, dials);
    network = new SteeredNetwork(scenario, dials);
    steered = scenario;
    driftShare =
        scenario.receivers().stream()
            .mapToDouble(r -> Math.abs(r.radio().faults().clockPpm()) / 1e6)
            .max()
            .orElse(0);
    double delayChips =
        isLong
            ? scenario.receivers().stream()
                .flatMap(r -> r.radio().links().stream())
                .mapToDouble(Link::maxDelayChips)
                .max()
                .orElse(0)
            : 0;
    int window =
        scenario.receivers().stream()
            .flatMap(r -> r.search().stream())
            .mapToInt(SearchSetup::windowFrames)
            .max()
            .orElse(0);
    lookBackFrames =
        (int) (delayChips / scenario.air().frame().chips())
            + SteeredNetwork.MOST_LATER_FRAMES
            + window
            + 2;
  }

  /** Whether it has too many events to hold, so that frames must be asked for in order. */
  public boolean isLong() {
    return isLong;
  }

  /**
   * The scenario, right for what receivers get in those of their frames. It may spoil what an
   * earlier call gave.
   */
  public Scenario covering(long firstFrame, long lastFrame) {
    long drift = (long) Math.ceil(driftShare * (double) lastFrame) + 2;
    long oldest = firstFrame - drift - lookBackFrames;
    long forgotten = 0;
    for (long frame = nextFrame();
        frame <= (isLong ? lastFrame + drift : Limits.FRAMES);
        frame = nextFrame()) {
      List<Event> due = new ArrayList<>(cursor.frame() == frame ? cursor.take() : List.of());
      due.addAll(Objects.requireNonNullElse(added.remove(frame), List.of()));
      controls.apply(due);
      if (isLong && Math.min(frame, oldest) >= forgotten + BlockFormat.LONGEST_TTI_FRAMES) {
        forgotten = Math.min(frame, oldest);
        dials.forgetBefore(forgotten);
      }
    }
    if (knobs != dials.size()) {
      knobs = dials.size();
      steered = scenario.with(wired(scenario.network()));
    }
    return steered;
  }

  /** Takes an event that came during the run that it follows. */
  public void add(Event event) {
    added.computeIfAbsent(event.frame(), first -> new ArrayList<>()).add(event);
  }

  private long nextFrame() {
    return Math.min(cursor.frame(), added.isEmpty() ? Long.MAX_VALUE : added.firstKey());
  }

  /** As {@link Truth#cells}. */
  public List<Truth.Cell> cells(String receiver, long firstFrame, int frames) {
    Scenario now = covering(firstFrame, firstFrame + frames);
    return Truth.cells(now, now.receiver(receiver), firstFrame, frames);
  }

  private Network wired(Network own) {
    Map<String, Placement> places = new HashMap<>(own.transmitterPlaces());
    places.replaceAll(network::placement);
    Map<String, Track> tracks = new HashMap<>(own.receiverTracks());
    tracks.replaceAll((id, track) -> network.track(Kind.RECEIVER_PLACE, id, track));
    return new Network(
        own.transmitters().stream().map(network::transmitter).toList(),
        own.emitters().stream().map(network::emitter).toList(),
        own.receivers().stream().map(network::receiver).toList(),
        own.carriersHz(),
        own.timingsChips(),
        places,
        tracks,
        own.dropped(),
        own.blocked(),
        own.frame());
  }

  @Override
  public void close() {
    cursor.close();
  }
}
