package io.chipstream.scenario;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.chipstream.input.BadInputException;
import io.chipstream.phy.air.AirInterface;
import io.chipstream.phy.air.Modulation;
import io.chipstream.phy.antenna.ElementPlace;
import io.chipstream.phy.antenna.Weight;
import io.chipstream.phy.coding.Service;
import io.chipstream.phy.coding.TransportChannel;
import io.chipstream.phy.propagation.Profile;
import io.chipstream.scenario.document.Node;
import io.chipstream.scenario.document.Origin;
import io.chipstream.scenario.document.Types;
import io.chipstream.scenario.geometry.Position;
import io.chipstream.scenario.spec.Components;
import io.chipstream.scenario.spec.Components.Component;
import io.chipstream.scenario.spec.SearchSpec;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns typed values into a document, so that they meet the same rules as a file. Equal values give
 * the same document.
 */
final class SpecWriter {
  /** Reads as left out. */
  static final Node NOTHING = new Node.Scalar(Origin.BUILT, "", false);

  private SpecWriter() {}

  static Node.Mapping mapping(Record spec) {
    Map<String, Node.Entry> entries = new LinkedHashMap<>();
    addKeys(spec, false, entries);
    Node.Entry file = entries.remove(SpecReader.EVENT_FILE);
    if (file != null && entries.put(Events.KEY.name(), file) != null) {
      throw new BadInputException("events: give a list or a file, not both");
    }
    return new Node.Mapping(Origin.BUILT, entries);
  }

  /** An empty list is a key left out, except where that key was {@code chosen} over another. */
  private static void addKeys(Record spec, boolean chosen, Map<String, Node.Entry> entries) {
    for (Component component : Components.of(spec.getClass())) {
      Object value = component.in(spec).orElse(null);
      if (component.isInline() && value instanceof Record choice) {
        addKeys(choice, true, entries);
      } else if (value != null && (chosen || !List.of().equals(value))) {
        entries.put(component.key(), new Node.Entry(Origin.BUILT, node(value)));
      }
    }
  }

  static Node node(Object value) {
    if (value instanceof List<?> list) {
      return new Node.Sequence(Origin.BUILT, list.stream().map(SpecWriter::node).toList());
    }
    if (value instanceof Position position) {
      return node(List.of(position.x(), position.y()));
    }
    if (value instanceof ElementPlace place) {
      return node(List.of(place.east(), place.north()));
    }
    if (value instanceof Weight weight) {
      return node(List.of(weight.re(), weight.im()));
    }
    if (value instanceof SearchSpec.Off) {
      return node(false);
    }
    if (value instanceof Record spec && Components.isSpec(spec)) {
      return mapping(spec);
    }
    return new Node.Scalar(Origin.BUILT, text(value), true);
  }

  private static String text(Object value) {
    if (value instanceof Double number) {
      // The JDK's own digits differ between its versions, and a digest is made of these.
      String digits = NumberOutput.toString(number, true);
      return digits.endsWith(".0") ? digits.substring(0, digits.length() - 2) : digits;
    }
    if (value instanceof Modulation modulation) {
      return modulation.key();
    }
    if (value instanceof Service service) {
      return service.key();
    }
    if (value instanceof TransportChannel.Coding coding) {
      return coding.key();
    }
    if (value instanceof Enum<?> constant) {
      return Types.keywordOf(constant);
    }
    if (value instanceof AirInterface air) {
      return air.name();
    }
    if (value instanceof Profile profile) {
      return profile.name();
    }
    if (value instanceof String
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof Path) {
      return value.toString();
    }
    throw new BadInputException(
        "a scenario holds no %s; give a number, a word, true or false, a part such as a CellSpec, or a List of them"
            .formatted(value.getClass().getSimpleName()));
  }
}
