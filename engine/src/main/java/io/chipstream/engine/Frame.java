package io.chipstream.engine;

import io.chipstream.engine.shard.ReceiverOutput;
import io.chipstream.engine.shard.SearchWindow;
import io.chipstream.input.BadInputException;
import io.chipstream.phy.ComplexBuffer;
import io.chipstream.phy.api.Internal;
import io.chipstream.phy.api.Offered;
import io.chipstream.phy.receiver.Decoded;
import io.chipstream.scenario.Element;
import io.chipstream.scenario.Scenario;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Ten milliseconds of every receiver: its samples, and the results that came out with them. */
@Offered
public final class Frame {
  private final long number;
  private final Scenario scenario;
  private final Map<String, ReceiverOutput> outputs = new LinkedHashMap<>();

  Frame(long number, Scenario scenario, List<ReceiverOutput> outputs) {
    this.number = number;
    this.scenario = scenario;
    outputs.forEach(output -> this.outputs.put(output.frame().receiver().id(), output));
  }

  /** Counted from 0, on each receiver's own clock. */
  public long number() {
    return number;
  }

  /**
   * A receiver's samples as a recording would hold them. They are the caller's to keep.
   *
   * @param stream a receiver's id, or for an array one of {@code ID.0}, {@code ID.1} and so on
   * @throws BadInputException if there is no such stream, or its receiver has {@code samples:
   *     false}
   */
  public ComplexBuffer samples(String stream) {
    ReceiverOutput output = outputs.get(stream);
    Element element =
        output != null && output.frame().receiver().radio().array().isEmpty()
            ? new Element(output.frame().receiver(), 0)
            : Receivers.stream(scenario, stream);
    return elements(element.receiver().id())[element.number()];
  }

  /** The same for each element of a receiver, in order. One without an array has one. */
  public ComplexBuffer[] elements(String receiver) {
    return output(receiver)
        .filter(output -> output.frame().receiver().samples())
        .orElseThrow(() -> new BadInputException("receiver " + receiver + " has samples: false"))
        .frame()
        .asRecorded();
  }

  /** What a receiver's cell search found in the window that ends with this frame, if one does. */
  public Optional<SearchWindow> search(String receiver) {
    return output(receiver).flatMap(ReceiverOutput::window);
  }

  /** The blocks that a receiver finished decoding with this frame. Each says when it was sent. */
  public List<Decoded> decoded(String receiver) {
    return output(receiver).map(output -> output.decoded().blocks()).orElse(List.of());
  }

  /** Those of the receivers that record, decode or search this frame, in the scenario's order. */
  @Internal
  public Collection<ReceiverOutput> outputs() {
    return outputs.values();
  }

  private Optional<ReceiverOutput> output(String receiver) {
    ReceiverOutput output = outputs.get(receiver);
    return Optional.ofNullable(
        output != null ? output : outputs.get(Receivers.named(scenario, receiver).id()));
  }
}
