package io.chipstream.scenario;

import static java.util.Objects.requireNonNull;

import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.CellSetup;
import io.chipstream.phy.air.CodeFamilies;
import io.chipstream.phy.air.FrameStructure;
import io.chipstream.phy.air.OvsfCode;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.document.Section;
import io.chipstream.scenario.geometry.Coverage;
import io.chipstream.scenario.geometry.Track;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Warns where cell parameters that the user chose keep a receiver from telling two cells apart. */
final class CodeClashes {
  private static final String TOPIC = "cell parameters";

  /** A signal this far under those that a receiver is after does them little harm. */
  private static final double HARMLESS_DB = 20;

  private static final int STOPS_ON_A_TRACK = 8;

  /** A cell or one of its terminals at a receiver, {@code framesLate} to the nearest frame. */
  private record Signal(Station cell, boolean downlink, double dbm, long framesLate) {}

  private final Map<String, Station> stations = new HashMap<>();
  private final Map<String, Double> peaksDbm = new HashMap<>();
  private final Set<Set<String>> named = new HashSet<>();
  private final Network network;
  private final String remedy;

  private CodeClashes(NetworkReader.Result read) {
    network = read.network();
    read.stations().forEach(station -> stations.put(station.id(), station));
    for (TransmitterSetup sender : read.network().transmitters()) {
      peaksDbm.put(sender.id(), TransmitPower.peakDbm(sender));
    }
    List<CellSetup> cells = read.stations().stream().map(Station::cell).distinct().toList();
    remedy =
        IntStream.range(0, CellSetup.CELL_PARAMETERS)
            .filter(parameter -> cells.stream().allMatch(cell -> isClear(parameter, cell)))
            .mapToObj(parameter -> "; " + parameter + " clashes with no cell")
            .findFirst()
            .orElse("");
  }

  /** Checks a layout's own plan, between the cells that share a mast or a border. */
  static void amongNeighbours(List<Station> cells, Coverage coverage, Section layout) {
    for (int i = 0; i < cells.size(); i++) {
      for (int j : coverage.within(i, 1)) {
        if (j < i
            && cells.get(i).carrierHz() == cells.get(j).carrierHz()
            && coverage.contact(i, j) == Coverage.Contact.BORDER) {
          String whose = "of '%s' ".formatted(cells.get(i).id());
          clash(cells.get(i), cells.get(j), 0, true, whose)
              .ifPresent(
                  cause ->
                      layout.warnEach(
                          TOPIC, LayoutReader.PARAMETERS, cause + ", and they are neighbours"));
        }
      }
    }
  }

  /** Checks each listed cell against the others that a receiver hears about as well. */
  static void atReceivers(NetworkReader.Result read) {
    if (read.stations().stream().noneMatch(s -> s.isCell() && !s.isOfLayout())) {
      return;
    }
    CodeClashes clashes = new CodeClashes(read);
    for (Receiver receiver : read.network().receivers()) {
      Track track = read.network().receiverTracks().get(receiver.id());
      for (double seconds : track == null ? new double[1] : track.times(STOPS_ON_A_TRACK)) {
        long frame = (long) (seconds * FrameStructure.FRAMES_PER_SECOND);
        clashes.check(receiver.id(), clashes.heard(receiver, frame));
      }
    }
  }

  /** Those that matter, strongest first. */
  private List<Signal> heard(Receiver receiver, long frame) {
    Set<String> decoded =
        receiver.decode().stream().map(d -> d.transmitter().id()).collect(Collectors.toSet());
    List<Signal> signals = new ArrayList<>();
    List<Double> wantedDbm = new ArrayList<>();
    PairGain.pairs(network.tunedLinks(receiver))
        .forEach(
            (id, pair) -> {
              Station sender = requireNonNull(stations.get(id));
              double dbm = requireNonNull(peaksDbm.get(id)) + PairGain.db(pair, frame);
              double late =
                  Outline.of(pair.get(0)).course().at(0).delayChips()
                      / sender.cell().air().frame().chips();
              if (Double.isFinite(dbm)) {
                Station cell = requireNonNull(stations.get(sender.cellId()));
                signals.add(new Signal(cell, sender.isCell(), dbm, Math.round(late)));
                if (decoded.contains(id)) {
                  wantedDbm.add(dbm);
                }
              }
            });
    signals.sort(Comparator.comparingDouble(Signal::dbm).reversed());
    signals.stream().findFirst().ifPresent(strongest -> wantedDbm.add(strongest.dbm()));
    double floorDbm = wantedDbm.stream().min(Double::compare).orElse(0.0) - HARMLESS_DB;
    return signals.stream().filter(signal -> signal.dbm() >= floorDbm).toList();
  }

  /** Each signal is held against the strongest that shares something with it. */
  private void check(String receiver, List<Signal> signals) {
    Map<String, Signal> strongest = new HashMap<>();
    for (Signal signal : signals) {
      CellSetup cell = signal.cell().cell();
      List<String> marks = new ArrayList<>();
      for (int frame = 0; frame < 2; frame++) {
        long sent = frame - signal.framesLate();
        marks.add(frame + ":" + CodeFamilies.of(cell.air(), cell.cellParameter(), sent));
      }
      if (signal.downlink() && cell.sync().isSent()) {
        marks.add("group " + cell.codeGroup());
      }
      for (String mark : marks) {
        Signal first = strongest.putIfAbsent(signal.cell().carrierHz() + " Hz " + mark, signal);
        if (first != null && !first.cell().id().equals(signal.cell().id())) {
          boolean listed = !signal.cell().isOfLayout();
          warn(listed ? signal : first, listed ? first : signal, receiver);
        }
      }
    }
  }

  private void warn(Signal own, Signal other, String receiver) {
    Optional<Section> section = own.cell().section();
    if (section.isEmpty() || !named.add(Set.of(own.cell().id(), other.cell().id()))) {
      return;
    }
    long framesLater = other.framesLate() - own.framesLate();
    clash(own.cell(), other.cell(), framesLater, own.downlink() && other.downlink(), "")
        .map(cause -> "%s, and '%s' hears both%s".formatted(cause, receiver, remedy))
        .ifPresent(cause -> section.get().warnEach(TOPIC, CellReader.PARAMETER, cause));
  }

  private static Optional<String> clash(
      Station own, Station other, long framesLater, boolean syncsMeet, String whose) {
    AirInterface air = own.cell().air();
    int parameter = own.cell().cellParameter();
    int taken = other.cell().cellParameter();
    String pair = "%s %sand %s of '%s'".formatted(parameter, whose, taken, other.id());
    if (parameter == taken) {
      return Optional.of(pair + " are one parameter, with the same codes, midambles and sync");
    }
    List<String> causes = new ArrayList<>();
    for (int frame = 0; frame < 2 && causes.isEmpty(); frame++) {
      Optional<OvsfCode> twin =
          CodeFamilies.twinOfFirstCode(
              air.codeNumber(parameter, frame), air.codeNumber(taken, frame - framesLater));
      String when =
          air.has(AirInterface.Trait.CELL_PARAMETER_CYCLING)
              ? (frame == 0 ? "in even frames " : "in odd frames ")
              : "";
      twin.ifPresent(
          code ->
              causes.add(
                  "have coinciding scrambled codes (%scode 1 of one is code %s of the other)"
                      .formatted(when, code.number())));
    }
    if (syncsMeet
        && own.cell().sync().isSent()
        && other.cell().sync().isSent()
        && own.cell().codeGroup() == other.cell().codeGroup()) {
      causes.add("share code group " + own.cell().codeGroup() + " and so their sync");
    }
    return causes.isEmpty()
        ? Optional.empty()
        : Optional.of(pair + " " + String.join(" and ", causes));
  }

  private static boolean isClear(int parameter, CellSetup cell) {
    AirInterface air = cell.air();
    return parameter / CellSetup.CELLS_PER_GROUP != cell.codeGroup()
        && IntStream.range(0, 4)
            .noneMatch(
                i ->
                    CodeFamilies.of(air, parameter, i / 2)
                        == CodeFamilies.of(air, cell.cellParameter(), i % 2));
  }
}
